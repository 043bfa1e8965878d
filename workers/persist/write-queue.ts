import { throwIfCanceled } from '../model/task';

/** Runs work one piece at a time, in the order asked: `exclusive` for a store with one owner. */
export function createWriteQueue(): <T>(
  work: () => Promise<T>,
  signal?: AbortSignal,
) => Promise<T> {
  let last: Promise<unknown> = Promise.resolve();
  return (work, signal) => {
    const result = last.then(() => {
      throwIfCanceled(signal);
      return work();
    });
    last = result.catch(() => undefined);
    return result;
  };
}
