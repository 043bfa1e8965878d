import type { HistogramPoint, ResultSeries } from '../model/result';
import type { PointValue, Criteria } from './comparison';

type Tolerance = Pick<Criteria, 'absolute' | 'relative'>;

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

function ofNumbers(a: number, b: number, { absolute, relative }: Tolerance): number {
  if (a === b || (Number.isNaN(a) && Number.isNaN(b))) return 0;
  if (!Number.isFinite(a) || !Number.isFinite(b)) return 1;
  const gap = Math.abs(a - b);
  const share = Math.min(2, gap / Math.max(Math.abs(a), Math.abs(b)));
  return gap <= absolute || share <= relative ? 0 : share;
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

type Plotted = Omit<ResultSeries, 'labels'>;

/** On a plot, a histogram stands as its count. */
const size = (value: number | HistogramPoint) => (typeof value === 'number' ? value : value.count);

export function sizesOf(series: ResultSeries): Plotted {
  if (!series.histograms?.length) return series;
  const { times, values } = pointsOf(series);
  return { times: Float64Array.from(times), values: Float64Array.from(values, size) };
}

/** Right minus left, wherever both have a point. */
export function differenceOf(left: ResultSeries, right: ResultSeries): Plotted {
  const [times, values]: number[][] = [[], []];
  forEachPair(left, right, (time, a, b) => {
    if (a === undefined || b === undefined) return;
    times.push(time);
    values.push(Object.is(size(a), size(b)) ? 0 : size(b) - size(a));
  });
  return { times: new Float64Array(times), values: new Float64Array(values) };
}
