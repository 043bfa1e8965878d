import { FerulaError } from './errors';

export interface Progress {
  /** Work done and work in all, in one unit: bytes for a file. `total` is 0 when unknown. */
  done: number;
  total: number;
  rows?: number;
  /** What is being worked on, such as a file's name. */
  subject?: string;
}

/** The last argument of every call that can take long. */
export interface Task {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

const SLICE_MS = 10;

/**
 * Lets long work give way to messages, so that a cancel or another query can arrive. Write
 * `if (pacer.due()) await pacer.pause()` in the loop; `due` reads the clock, so a tight loop asks
 * only every few hundred turns.
 */
export class Pacer {
  private sliceEnd = performance.now() + SLICE_MS;

  constructor(private readonly signal?: AbortSignal) {}

  due(): boolean {
    return performance.now() >= this.sliceEnd;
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
