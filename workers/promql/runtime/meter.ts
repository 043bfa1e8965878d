import { formatCount } from '../../model/counts';
import { FerulaError } from '../../model/errors';
import { Pacer } from '../../model/task';
import { formatDuration } from '../../model/time';

/** Keeps one query within its time and memory, and lets a cancel in. */
export class Meter extends Pacer {
  private readonly deadline: number;
  private held = 0;

  constructor(
    private readonly limits: { timeout: number; maxSamples: number },
    signal?: AbortSignal,
  ) {
    super(signal);
    this.deadline = performance.now() + limits.timeout;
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

  /** Counts samples as held in memory, until they are released. */
  hold(samples: number): void {
    this.held += samples;
    if (this.held <= this.limits.maxSamples) return;
    throw new FerulaError(
      'limit',
      `query processing would load too many samples into memory: over ${formatCount(this.limits.maxSamples)}. Select fewer series, aggregate them, shorten the range, or use a larger step.`,
      { code: 'too-many-samples' },
    );
  }

  release(samples: number): void {
    this.held -= samples;
  }
}
