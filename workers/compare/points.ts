import type { HistogramPoint, ResultSeries } from '../model/result';
import type { Both, PointValue, Criteria } from './comparison';

export interface Judging extends Criteria {
  /** The points are stored samples, and a side rounds them as VictoriaMetrics does. */
  lossy?: boolean;
}

type Tolerance = Omit<Judging, 'ignore'>;

/** VictoriaMetrics stores decimals: 64-bit integers, under one exponent for a block of a series. */
const DECIMALS = { ofFraction: 2e-12, ofInteger: 1e-15, ofLargest: 1e-17 };

export function toleranceFor(pair: Partial<Both<ResultSeries>>, judging: Judging): Tolerance {
  if (!judging.lossy) return judging;
  let largest = 0;
  for (const value of pair.left?.values ?? []) {
    if (Number.isFinite(value)) largest = Math.max(largest, Math.abs(value));
  }
  return { ...judging, absolute: Math.max(judging.absolute, largest * DECIMALS.ofLargest) };
}

export const NO_TOLERANCE: Tolerance = { absolute: 0, relative: 0 };

/** Bounds are powers that two programs may round differently. */
const BOUNDS: Tolerance = { absolute: 0, relative: 1e-12 };

/** Calls `visit` for every time at which either series has a point, in order. */
export function forEachPair(
  left: ResultSeries | undefined,
  right: ResultSeries | undefined,
  visit: (time: number, left: PointValue, right: PointValue) => void,
): void {
  const [a, b] = [pointsOf(left), pointsOf(right)];
  for (let i = 0, j = 0; i < a.times.length || j < b.times.length;) {
    const time = Math.min(a.times[i] ?? Infinity, b.times[j] ?? Infinity);
    visit(
      time,
      a.times[i] === time ? a.values[i++] : undefined,
      b.times[j] === time ? b.values[j++] : undefined,
    );
  }
}

function pointsOf(series?: ResultSeries): {
  times: ArrayLike<number>;
  values: ArrayLike<number | HistogramPoint>;
} {
  if (!series?.histograms?.length) return series ?? { times: [], values: [] };
  const all = [
    ...Array.from(series.times, (time, i) => ({ time, value: series.values[i] })),
    ...series.histograms.map((point) => ({ time: point.time, value: point })),
  ].sort((a, b) => a.time - b.time);
  return { times: all.map(({ time }) => time), values: all.map(({ value }) => value) };
}

/** 0 when two points agree; otherwise their difference as a share of the larger, or else 1. */
export function disagreement(left: PointValue, right: PointValue, tolerance: Tolerance): number {
  if (typeof left === 'number' && typeof right === 'number')
    return ofNumbers(left, right, tolerance);
  if (typeof left === 'object' && typeof right === 'object')
    return ofHistograms(left, right, tolerance);
  return 1;
}

function ofNumbers(a: number, b: number, { absolute, relative, lossy }: Tolerance): number {
  if (a === b || (Number.isNaN(a) && Number.isNaN(b))) return 0;
  if (!Number.isFinite(a) || !Number.isFinite(b)) return 1;
  const gap = Math.abs(a - b);
  const share = Math.min(2, gap / Math.max(Math.abs(a), Math.abs(b)));
  if (gap <= absolute || share <= relative) return 0;
  const isWhole = Number.isSafeInteger(a) && Number.isSafeInteger(b);
  return lossy && share <= (isWhole ? DECIMALS.ofInteger : DECIMALS.ofFraction) ? 0 : share;
}

/** A bucket that one side leaves out is empty there. */
function ofHistograms(a: HistogramPoint, b: HistogramPoint, tolerance: Tolerance): number {
  let worst = Math.max(ofNumbers(a.count, b.count, tolerance), ofNumbers(a.sum, b.sum, tolerance));
  for (let i = 0, j = 0; i < a.buckets.length || j < b.buckets.length;) {
    const [x, y] = [a.buckets.at(i), b.buckets.at(j)];
    const isShared =
      x && y && ofNumbers(x.lower, y.lower, BOUNDS) + ofNumbers(x.upper, y.upper, BOUNDS) === 0;
    const takesLeft = isShared || (x !== undefined && (!y || x.upper < y.upper));
    const leftCount = takesLeft ? a.buckets[i++].count : 0;
    const rightCount = isShared || !takesLeft ? b.buckets[j++].count : 0;
    worst = Math.max(worst, ofNumbers(leftCount, rightCount, tolerance));
  }
  return worst;
}

export type Plotted = Omit<ResultSeries, 'labels'>;

/** On a plot, a histogram stands as its count. */
export const sizeOf = (value: number | HistogramPoint): number =>
  typeof value === 'number' ? value : value.count;

export function sizesOf(series: ResultSeries): Plotted {
  if (!series.histograms?.length) return series;
  const { times, values } = pointsOf(series);
  return { times: Float64Array.from(times), values: Float64Array.from(values, sizeOf) };
}

/** Right minus left, wherever both have a point. */
export function differenceOf(left: ResultSeries, right: ResultSeries): Plotted {
  const [times, values]: number[][] = [[], []];
  forEachPair(left, right, (time, a, b) => {
    if (a === undefined || b === undefined) return;
    times.push(time);
    values.push(Object.is(sizeOf(a), sizeOf(b)) ? 0 : sizeOf(b) - sizeOf(a));
  });
  return { times: new Float64Array(times), values: new Float64Array(values) };
}
