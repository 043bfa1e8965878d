import { bucketsOf, isCustom } from '../../model/histogram/buckets';
import type { Histogram } from '../../model/histogram/histogram';
import type { Dialect } from '../dialect';

/** A bucket, and how its observations are taken to be spread. */
export interface Interval {
  lower: number;
  upper: number;
  count: number;
  /** Evenly on a log scale, instead of evenly. */
  logarithmic: boolean;
}

/** The populated buckets in ascending order, narrowed to where observations are taken to lie. */
export function intervalsOf(histogram: Histogram, dialect: Dialect): Interval[] {
  const custom = isCustom(histogram);
  const hasPositive = histogram.positive.indexes.length > 0;
  const hasNegative = histogram.negative.indexes.length > 0;
  return bucketsOf(histogram).map(({ lower, upper, count }) => {
    const aroundZero = lower <= 0 && upper >= 0;
    if (custom) {
      if (lower === -Infinity && upper > 0) lower = 0;
    } else if (aroundZero && hasPositive !== hasNegative) {
      if (hasPositive) lower = 0;
      else upper = 0;
    }
    const logarithmic = !custom && !aroundZero && dialect.exponentialInterpolation;
    return { lower, upper, count, logarithmic };
  });
}

const log = (value: number) => Math.log2(Math.abs(value));

/** The value that has `share` of the interval's observations below it. */
export function valueAt({ lower, upper, logarithmic }: Interval, share: number): number {
  if (!logarithmic) return lower + (upper - lower) * share;
  if (lower > 0) return 2 ** (log(lower) + (log(upper) - log(lower)) * share);
  return -(2 ** (log(upper) + (log(lower) - log(upper)) * (1 - share)));
}

/** The inverse of `valueAt`. An unbounded interval has its observations at its unbounded end. */
export function shareBelow({ lower, upper, logarithmic }: Interval, value: number): number {
  if (value <= lower) return 0;
  if (value >= upper || lower === -Infinity) return 1;
  if (!logarithmic) return (value - lower) / (upper - lower);
  if (lower > 0) return (log(value) - log(lower)) / (log(upper) - log(lower));
  return 1 - (log(value) - log(upper)) / (log(lower) - log(upper));
}

/** The signed geometric mean of two bounds on one side of zero. */
export function geometricMiddle(lower: number, upper: number): number {
  return Math.sign(upper) * Math.sqrt(lower * upper);
}
