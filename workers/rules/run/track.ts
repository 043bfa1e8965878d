import type { Histogram } from '../../model/histogram/histogram';
import type { Labels } from '../../model/labels';
import type { Samples } from '../../model/scan';

/** A series that a rule writes. It only grows, so the views that it has given out stay true. */
export class Track {
  length = 0;
  private times = new Float64Array(8);
  private values = new Float64Array(8);
  private stale?: Uint8Array;
  private histograms?: (Histogram | undefined)[];

  constructor(readonly labels: Labels) {}

  get lastTime(): number {
    return this.length > 0 ? this.times[this.length - 1] : -Infinity;
  }

  add(time: number, value: number, histogram?: Histogram): void {
    if (this.length === this.times.length) this.grow();
    if (histogram) (this.histograms ??= [])[this.length] = histogram;
    this.times[this.length] = time;
    this.values[this.length++] = value;
  }

  addStale(time: number): void {
    this.add(time, NaN);
    (this.stale ??= new Uint8Array(this.times.length))[this.length - 1] = 1;
  }

  samples(): Samples {
    const { length, stale, histograms } = this;
    if (histograms) histograms.length = length;
    return {
      times: this.times.subarray(0, length),
      values: this.values.subarray(0, length),
      ...(stale && { stale: stale.subarray(0, length) }),
      ...(histograms && { histograms: histograms.slice() }),
    };
  }

  private grow(): void {
    const size = this.length * 2;
    this.times = filled(new Float64Array(size), this.times);
    this.values = filled(new Float64Array(size), this.values);
    this.stale &&= filled(new Uint8Array(size), this.stale);
  }
}

function filled<T extends Float64Array | Uint8Array>(larger: T, old: ArrayLike<number>): T {
  larger.set(old);
  return larger;
}
