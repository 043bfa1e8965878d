import { bucketsOf, isCustom } from '../../model/histogram/buckets';
import type { Histogram } from '../../model/histogram/histogram';
import { DEFAULT_DIALECT, type Dialect } from '../dialect';
import { geometricMiddle, intervalsOf, shareBelow, valueAt, type Interval } from './interpolation';

export interface Estimate {
  value: number;
  /** What observations of NaN, which are counted but lie in no bucket, did to the value. */
  nanObservations?: 'result is NaN' | 'result is skewed higher' | 'excluded';
}

const totalOf = (intervals: readonly Interval[]) =>
  intervals.reduce((total, { count }) => total + count, 0);

/** A `quantile` outside 0 to 1 gives an infinity; the warning for that is the caller's. */
export function quantileOf(
  histogram: Histogram,
  quantile: number,
  dialect: Dialect = DEFAULT_DIALECT,
): Estimate {
  if (quantile < 0 || quantile > 1) return { value: Math.sign(quantile) * Infinity };
  if (histogram.count === 0 || Number.isNaN(quantile)) return { value: NaN };
  const sumIsNaN = Number.isNaN(histogram.sum);
  const upward = quantile < 0.5 || sumIsNaN;
  const rank = (upward ? quantile : 1 - quantile) * histogram.count;
  const intervals = intervalsOf(histogram, dialect);

  let interval: Interval = { lower: 0, upper: 0, count: 0, logarithmic: false };
  let reached = 0;
  for (interval of upward ? intervals : intervals.toReversed()) {
    reached += interval.count;
    if (reached >= rank) break;
  }
  if (isCustom(histogram) && interval.lower === -Infinity) return { value: interval.upper };
  if (histogram.customValues.length > 0 && interval.upper === Infinity) {
    return { value: interval.lower };
  }

  const allowsForNaN = sumIsNaN && dialect.nanObservations;
  reached = Math.min(reached, histogram.count);
  if (reached < rank) {
    return allowsForNaN
      ? { value: NaN, nanObservations: 'result is NaN' }
      : { value: interval.upper };
  }
  const below = upward ? rank - (reached - interval.count) : reached - rank;
  const value = valueAt(interval, below / interval.count);
  const skewed = allowsForNaN && totalOf(intervals) < histogram.count;
  return skewed ? { value, nanObservations: 'result is skewed higher' } : { value };
}

/** The share of observations between two values. */
export function fractionOf(
  histogram: Histogram,
  lower: number,
  upper: number,
  dialect: Dialect = DEFAULT_DIALECT,
): Estimate {
  if (histogram.count === 0 || Number.isNaN(lower) || Number.isNaN(upper)) return { value: NaN };
  if (lower >= upper) return { value: 0 };
  const intervals = intervalsOf(histogram, dialect);
  const allowsForNaN = Number.isNaN(histogram.sum) && dialect.nanObservations;
  const total = allowsForNaN ? totalOf(intervals) : histogram.count;
  const between = countBelow(intervals, upper, total) - countBelow(intervals, lower, total);
  const value = between / histogram.count;
  return total < histogram.count ? { value, nanObservations: 'excluded' } : { value };
}

function countBelow(intervals: readonly Interval[], value: number, total: number): number {
  let below = 0;
  for (const interval of intervals) {
    if (value < interval.upper || value <= interval.lower) {
      return Math.min(total, below + interval.count * shareBelow(interval, value));
    }
    below += interval.count;
  }
  return total;
}

/** The variance, with each bucket's observations taken to lie at its middle. */
export function varianceOf(histogram: Histogram, dialect: Dialect = DEFAULT_DIALECT): number {
  const arithmetic = isCustom(histogram) && dialect.arithmeticCustomMidpoints;
  const middleOf = (lower: number, upper: number) => {
    if (arithmetic) return (lower + upper) / 2;
    if (lower <= 0 && upper >= 0) return 0;
    const middle = geometricMiddle(lower, upper);
    return dialect.signedMidpoints ? middle : Math.abs(middle);
  };
  const mean = histogram.sum / histogram.count;
  let squares = 0;
  for (const { lower, upper, count } of bucketsOf(histogram)) {
    const distance = middleOf(lower, upper) - mean;
    squares += count * distance * distance;
  }
  return squares / histogram.count;
}
