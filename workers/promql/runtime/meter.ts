import { FerulaError } from '../../model/errors';
import { Pacer } from '../../model/task';
import { formatDuration } from '../../model/time';

/** Work between two looks at the clock. A unit is about one turn of a tight loop. */
const WORK_PER_CHECK = 16_384;

/**
 * Keeps one query within its time and memory, and lets a cancel in. Long loops write
 * `if (meter.spend(work)) await meter.pause()`.
 */
export class Meter extends Pacer {
  private readonly deadline: number;
  private work = 0;
  private held = 0;

  constructor(
    private readonly limits: { timeout: number; maxSamples: number },
    signal?: AbortSignal,
  ) {
    super(signal);
    this.deadline = performance.now() + limits.timeout;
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

  override async pause(): Promise<void> {
    await super.pause();
    this.checkDeadline();
  }

  checkDeadline(): void {
    if (performance.now() <= this.deadline) return;
    throw new FerulaError(
      'timeout',
      `query timed out after ${formatDuration(this.limits.timeout)}. Select fewer series, shorten the range, or give a longer timeout.`,
    );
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

  /** Counts samples as held in memory, until they are released. */
  hold(samples: number): void {
    this.held += samples;
    if (this.held <= this.limits.maxSamples) return;
    throw new FerulaError(
      'limit',
      `query processing would load too many samples into memory: over ${this.limits.maxSamples.toLocaleString('en')}. Select fewer series, aggregate them, shorten the range, or use a larger step.`,
      { code: 'too-many-samples' },
    );
  }

  release(samples: number): void {
    this.held -= samples;
  }
}
