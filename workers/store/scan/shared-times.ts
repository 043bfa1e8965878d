import { stepOf, type SampleBlock } from './run-source';

/**
 * The timestamps of the series that was read last. The next series gets the very same array if it
 * has equal ones, which lets the evaluator keep its window positions.
 */
export class SharedTimes {
  times: Float64Array = new Float64Array(0);
  private step = NaN;

  /** Whether a run's `times[from…to)` stand in these from `at` on. Regular ones are told by their first. */
  holds({ times, steps }: SampleBlock, run: number, from: number, to: number, at: number): boolean {
    if (at + to - from > this.times.length) return false;
    const compared = steps[run] === this.step ? from + 1 : to;
    for (let i = from; i < compared; i++) if (times[i] !== this.times[at++]) return false;
    return true;
  }

  ofRun(block: SampleBlock, run: number, from: number, to: number): Float64Array {
    if (to - from !== this.times.length || !this.holds(block, run, from, to, 0)) {
      this.times = block.times.subarray(from, to);
      this.step = block.steps[run];
    }
    return this.times;
  }

  of(times: Float64Array): Float64Array {
    const last = this.times;
    if (times === last) return last;
    if (times.length === last.length && times.every((time, i) => time === last[i])) return last;
    this.step = stepOf(times, 0, times.length);
    return (this.times = times);
  }
}
