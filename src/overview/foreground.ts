import { sleep } from '../../workers/model/task';

const POLL = 40;
/** Graphs that keep coming, as while scrolling, hold other work back for no longer than this. */
const LONGEST_WAIT = 2000;

let running = 0;
let lastEnded = 0;

/** Marks work that the first screenful waits for. */
export function inForeground<T>(work: Promise<T>): Promise<T> {
  running++;
  return work.finally(() => {
    running--;
    lastEnded = performance.now();
  });
}

/** Resolves once such work has stopped. The engine shares its time out evenly, so a pass over all series waits here. */
export async function afterForeground(): Promise<void> {
  const deadline = performance.now() + LONGEST_WAIT;
  // One answer leads to the next requests only a frame or two later.
  const isBusy = () => running > 0 || performance.now() - lastEnded < 2 * POLL;
  do await sleep(POLL);
  while (isBusy() && performance.now() < deadline);
}
