import type { Histogram } from '../../model/histogram/histogram';
import type { Samples } from '../../model/scan';
import { timeAt, type Grid } from '../runtime/grid';
import { ABSENT, HISTOGRAM, type Row } from '../runtime/row';

/** Turns rows into samples, in arrays that are used again for each series. */
export class SampleBuffer {
  private readonly times: Float64Array;
  private readonly values: Float64Array;
  private histograms: (Histogram | undefined)[] | undefined;
  private count = 0;

  constructor(capacity: number) {
    this.times = new Float64Array(capacity);
    this.values = new Float64Array(capacity);
  }

  append(row: Row, grid: Grid): this {
    for (let step = row.from; step < row.to; step++) {
      if (row.kinds[step] === ABSENT) continue;
      if (row.kinds[step] === HISTOGRAM) {
        // Steps skip and repeat samples, so a hint about the sample before no longer holds.
        const histogram = row.histograms[step];
        const hint = histogram.hint === 'gauge' ? 'gauge' : 'unknown';
        (this.histograms ??= [])[this.count] = { ...histogram, hint };
      }
      this.times[this.count] = timeAt(grid, step);
      this.values[this.count++] = row.values[step];
    }
    return this;
  }

  take(): Samples {
    const { count, histograms } = this;
    this.count = 0;
    this.histograms = undefined;
    const samples = {
      times: this.times.subarray(0, count),
      values: this.values.subarray(0, count),
    };
    if (!histograms) return samples;
    histograms.length = count;
    return { ...samples, histograms };
  }
}
