import type { TimeRange } from '../../model/time';
import { lastTime, type Grid } from '../runtime/grid';
import type { Query } from '../runtime/scope';
import type { Selector } from '../syntax/ast';

/** How far a window reaches around its time T: it is (T − before, T + after]. */
export interface Reach {
  before: number;
  after: number;
}

/** The reach of a range, or with a range of 0 that of an instant selector. */
export function reachOf(query: Query, range: number, extend?: Selector['extend']): Reach {
  const lookback = range === 0 || extend ? query.lookback : 0;
  return {
    // Times are whole milliseconds, so a closed edge is an open one a millisecond earlier.
    before: range + lookback + (query.dialect.leftOpenWindows ? 0 : 1),
    after: extend === 'smoothed' ? lookback : 0,
  };
}

/** All that the windows at these times cover. */
export function coveredBy(grid: Grid, { before, after }: Reach): TimeRange {
  return { start: grid.start - before + 1, end: lastTime(grid) + after };
}

/**
 * Which samples of a series lie in each step's window, found by two cursors that only move
 * forward.
 */
export class Windows {
  /** At step s the window holds the samples from `firsts[s]` up to `ends[s]`. */
  readonly firsts: Int32Array;
  readonly ends: Int32Array;
  /** The steps from `from` up to `to` are located. The others' windows are empty. */
  from = 0;
  to = 0;
  /** The most samples in one window. */
  widest = 0;
  times: Float64Array = new Float64Array(0);

  constructor(
    readonly grid: Grid,
    private readonly reach: Reach,
  ) {
    this.firsts = new Int32Array(grid.count);
    this.ends = new Int32Array(grid.count);
  }

  locate(times: Float64Array): void {
    if (times === this.times) return;
    this.times = times;
    const { firsts, ends } = this;
    const { start, step: interval } = this.grid;
    const { before, after } = this.reach;
    const { length } = times;
    const from = (this.from = length === 0 ? 0 : this.stepsBefore(times[0] - after));
    const to = (this.to = length === 0 ? 0 : this.stepsBefore(times[length - 1] + before));

    let time = start + from * interval;
    let first = countUpTo(times, time - before);
    let end = countUpTo(times, time + after);
    let widest = 0;
    for (let step = from; step < to; step++, time += interval) {
      const left = time - before;
      const right = time + after;
      while (first < length && times[first] <= left) first++;
      while (end < length && times[end] <= right) end++;
      firsts[step] = first;
      ends[step] = end;
      if (end - first > widest) widest = end - first;
    }
    this.widest = widest;
  }

  /** How many samples the located windows span together. */
  get spanned(): number {
    return this.from < this.to ? this.ends[this.to - 1] - this.firsts[this.from] : 0;
  }

  private stepsBefore(time: number): number {
    const { start, step, count } = this.grid;
    if (time <= start) return 0;
    return step === 0 ? count : Math.min(count, Math.ceil((time - start) / step)) | 0;
  }
}

/** Bounds on what is remembered: distinct arrays of times, and the steps of all kept windows. */
const MOST_SEEN = 4096;
const MOST_KEPT_STEPS = 1 << 19;

/**
 * Finds the windows of one series after another. The series of a target share their `times` array,
 * and come mixed with those of other targets, so windows are kept once their times come again.
 */
export class WindowFinder {
  private readonly passing: Windows;
  private readonly seen = new WeakMap<Float64Array, Windows>();
  private seenCount = 0;
  private keptSteps = 0;

  constructor(
    readonly grid: Grid,
    private readonly reach: Reach,
  ) {
    this.passing = new Windows(grid, reach);
  }

  /** Lent until the next call. */
  find(times: Float64Array): Windows {
    const { passing } = this;
    if (times === passing.times) return passing;
    let windows = this.seen.get(times);
    if (!windows && this.seenCount++ < MOST_SEEN) this.seen.set(times, passing);
    else if (windows === passing && this.keptSteps < MOST_KEPT_STEPS) {
      this.keptSteps += this.grid.count;
      this.seen.set(times, (windows = new Windows(this.grid, this.reach)));
    }
    windows ??= passing;
    windows.locate(times);
    return windows;
  }
}

/** How many of the ascending `times` are at or before `time`. */
export function countUpTo(times: Float64Array, time: number): number {
  let low = 0;
  let high = times.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}
