import { FerulaError } from './errors';

export interface Progress {
  /** Work done and work in all, in one unit: bytes for a file. `total` is 0 when unknown. */
  done: number;
  total: number;
  rows?: number;
  /** What is being worked on, such as a file's name. */
  subject?: string;
  /** Of work that comes before a file is read. Each stage counts from 0 again. */
  stage?: 'fetching' | 'unpacking';
}

/** The last argument of every call that can take long. */
export interface Task {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

const SLICE_MS = 10;
/** Work between two looks at the clock. A unit is about one turn of a tight loop. */
const WORK_PER_CHECK = 16_384;

/**
 * Lets long work give way to messages, so that a cancel or another query can arrive. Write
 * `if (pacer.due()) await pacer.pause()` in the loop; `due` reads the clock, so a tight loop asks
 * `spend` instead, or runs `inChunks`.
 */
export class Pacer {
  private sliceEnd = performance.now() + SLICE_MS;
  private work = 0;

  constructor(private readonly signal?: AbortSignal) {}

  due(): boolean {
    return performance.now() >= this.sliceEnd;
  }

  /** Counts work done where no pause is possible, so that the next chance is taken. */
  count(work: number): void {
    this.work += work;
  }

  /** Counts work done, and tells whether it is time to pause. */
  spend(work: number): boolean {
    this.work += work;
    if (this.work < WORK_PER_CHECK) return false;
    this.work = 0;
    return this.due();
  }

  /** Runs `body` over 0 to `count` in pieces, pausing between them. `work` is that of one item. */
  async inChunks(count: number, work: number, body: (from: number, to: number) => void) {
    const size = Math.ceil(WORK_PER_CHECK / work);
    for (let from = 0; from < count; from += size) {
      const to = Math.min(count, from + size);
      body(from, to);
      if (this.spend((to - from) * work)) await this.pause();
    }
  }

  /** Calls `body` for each of 0 to `count`, where a call is too costly to need a tight loop. */
  each(count: number, body: (index: number) => void): Promise<void> {
    return this.inChunks(count, 256, (from, to) => {
      for (let index = from; index < to; index++) body(index);
    });
  }

  /** Throws a `canceled` error once the signal is aborted. */
  async pause(): Promise<void> {
    await nextTurn();
    throwIfCanceled(this.signal);
    this.sliceEnd = performance.now() + SLICE_MS;
  }
}

export function throwIfCanceled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new FerulaError('canceled', 'Canceled.');
}

/** A longer delay would overflow, and fire at once. */
export const LONGEST_TIMER = 2 ** 31 - 1;

/** Resolves after that long, or as soon as the signal is aborted. */
export function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = () => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, signal?.aborted ? 0 : Math.min(ms, LONGEST_TIMER));
    signal?.addEventListener('abort', wake);
  });
}

/** `setTimeout` is clamped to 4 ms and `scheduler.yield` starves messages, so neither serves. */
function nextTurn(): Promise<void> {
  const { setImmediate } = globalThis as { setImmediate?: (callback: () => void) => unknown };
  if (setImmediate) return new Promise((resolve) => setImmediate(resolve));
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}

/** From 0 to 1; undefined while the total is unknown. */
export function fractionDone(progress: Progress | undefined): number | undefined {
  return progress?.total ? progress.done / progress.total : undefined;
}
