import type { Histogram } from '../../model/histogram/histogram';
import type { Samples } from '../../model/scan';
import type { TimeRange } from '../../model/time';
import { DAMAGE, isStaleMarker } from './bytes';

/** As far from 1970 as the store's nanoseconds reach: the years 1677 to 2262. */
const FURTHEST_TIME = 9_223_372_036_854;

export function checkTime(time: number): number {
  if (!(Math.abs(time) <= FURTHEST_TIME)) throw DAMAGE;
  return time;
}

export const isWithin = (time: number, ranges: readonly TimeRange[]): boolean =>
  ranges.some(({ start, end }) => time >= start && time <= end);

/** Samples in any order, in columns that are used again for each series. */
export class SampleBuffer {
  length = 0;
  times = new Float64Array(1024);
  /** Each value as two halves, low first. */
  halves = new Int32Array(2048);
  /** By position. */
  readonly histograms = new Map<number, Histogram>();

  /** Makes room for `count` more. It may replace the columns. */
  reserve(count: number): void {
    if (this.length + count <= this.times.length) return;
    const { times, halves } = this;
    this.times = new Float64Array(Math.max(this.length + count, 2 * times.length));
    this.halves = new Int32Array(2 * this.times.length);
    this.times.set(times);
    this.halves.set(halves);
  }

  push(time: number, low: number, high: number, histogram?: Histogram): void {
    this.reserve(1);
    const at = this.length++;
    this.times[at] = time;
    this.halves[2 * at] = low;
    this.halves[2 * at + 1] = high;
    if (histogram) this.histograms.set(at, histogram);
  }

  pushFrom({ times, halves, histograms }: SampleBuffer, i: number): void {
    const histogram = histograms.size > 0 ? histograms.get(i) : undefined;
    this.push(times[i], halves[2 * i], halves[2 * i + 1], histogram);
  }

  truncate(length: number): void {
    if (length === 0 && this.histograms.size > 0) this.histograms.clear();
    for (let i = length; i < this.length && this.histograms.size > 0; i++)
      this.histograms.delete(i);
    this.length = length;
  }

  /** Drops the samples from position `from` on that lie in any of the ranges. */
  remove(ranges: readonly TimeRange[], from: number): void {
    const { times, halves, histograms } = this;
    let kept = from;
    for (let i = from; i < this.length; i++) {
      if (isWithin(times[i], ranges)) continue;
      times[kept] = times[i];
      halves[2 * kept] = halves[2 * i];
      halves[2 * kept + 1] = halves[2 * i + 1];
      const histogram = histograms.get(i);
      if (histogram) histograms.set(kept, histogram);
      else histograms.delete(kept);
      kept++;
    }
    this.truncate(kept);
  }

  /** In order of time, the first of each time winning. Valid until the buffer changes. */
  samples(): Samples {
    const { length, times, halves } = this;
    let stale: Uint8Array | undefined;
    for (let i = 0; i < length; i++) {
      if (i > 0 && times[i] <= times[i - 1]) return this.sorted().samples();
      if (isStaleMarker(halves[2 * i], halves[2 * i + 1]))
        (stale ??= new Uint8Array(length))[i] = 1;
    }
    const values = new Float64Array(halves.buffer, 0, length);
    const samples: Samples = { times: times.subarray(0, length), values };
    if (stale) samples.stale = stale;
    if (this.histograms.size > 0) {
      samples.histograms = Array.from({ length }, (_, i) => this.histograms.get(i));
    }
    return samples;
  }

  private sorted(): SampleBuffer {
    const { times } = this;
    // A stable sort that merges runs, which is what overlapping chunks are.
    const order = Array.from({ length: this.length }, (_, i) => i).sort(
      (a, b) => times[a] - times[b],
    );
    const sorted = new SampleBuffer();
    order.forEach((i, place) => {
      if (place === 0 || times[i] > times[order[place - 1]]) sorted.pushFrom(this, i);
    });
    // "No reset" spoke of the sample before it in its chunk, and another may now lie between.
    for (const [i, histogram] of sorted.histograms) {
      if (histogram.hint === 'not_reset')
        sorted.histograms.set(i, { ...histogram, hint: 'unknown' });
    }
    return sorted;
  }
}
