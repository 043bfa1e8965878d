import { throwIfCanceled } from '../model/task';

export type Release = () => Promise<void>;

/** Named locks, each with one holder at a time, among all who share a store. */
export interface Locks {
  /** Granted in the order asked. An abort while waiting is `canceled`. */
  lock(name: string, signal?: AbortSignal): Promise<Release>;
  heldLocks(): Promise<string[]>;
}

/** Held to swap the manifest or to append to a log. Earlier releases take it under this name too. */
export const COMMIT_LOCK = 'ferula';
/** Held by whoever replaces, brings back or removes stored blobs. Taken before `COMMIT_LOCK`. */
export const REWRITE_LOCK = 'ferula-rewrite';

export async function withLock<T>(
  locks: Locks,
  name: string,
  work: () => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const release = await locks.lock(name, signal);
  try {
    return await work();
  } finally {
    await release();
  }
}

/** For a store that one process owns. */
export function createLocalLocks(): Locks {
  /** For each lock that is held, those who wait for it. */
  const queues = new Map<string, (() => void)[]>();

  async function lock(name: string, signal?: AbortSignal): Promise<Release> {
    throwIfCanceled(signal);
    const queue = queues.get(name);
    if (!queue) queues.set(name, []);
    else if (!(await waitIn(queue, signal))) throwIfCanceled(signal);
    return async () => {
      const next = queues.get(name)?.shift();
      if (next) next();
      else queues.delete(name);
    };
  }

  return { lock, heldLocks: async () => [...queues.keys()] };
}

/** Resolves to whether the turn came before an abort. */
function waitIn(queue: (() => void)[], signal: AbortSignal | undefined): Promise<boolean> {
  return new Promise((resolve) => {
    const leave = () => {
      queue.splice(queue.indexOf(enter), 1);
      resolve(false);
    };
    const enter = () => {
      signal?.removeEventListener('abort', leave);
      resolve(true);
    };
    queue.push(enter);
    signal?.addEventListener('abort', leave, { once: true });
  });
}

/** For every tab of an origin. The browser frees the locks of a tab that dies. */
export function createWebLocks(manager: LockManager): Locks {
  return {
    lock: (name, signal) =>
      new Promise<Release>((granted, refused) => {
        const hold = () =>
          new Promise<void>((end) =>
            granted(async () => {
              end();
              await ended;
            }),
          );
        const ended: Promise<unknown> = manager.request(name, { signal }, hold).catch(refused);
      }).catch((error) => {
        throwIfCanceled(signal);
        throw error;
      }),
    heldLocks: async () => ((await manager.query()).held ?? []).flatMap(({ name }) => name ?? []),
  };
}
