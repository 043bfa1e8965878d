import { isCustom } from '../../model/histogram/buckets';
import { mapBuckets, withoutEmptyBuckets } from '../../model/histogram/fields';
import type { Histogram } from '../../model/histogram/histogram';
import { DEFAULT_DIALECT } from '../dialect';
import { geometricMiddle, intervalsOf, shareBelow, type Interval } from './interpolation';

type Side = 'below' | 'above';

/**
 * The observations on one side of `cut`: `</` keeps those below, `>/` those above. Once anything
 * is cut away, the count and the sum are estimated afresh from what is left.
 */
export function trim(histogram: Histogram, keep: Side, cut: number): Histogram {
  const whole = withoutEmptyBuckets(histogram);
  const intervals = intervalsOf(whole, DEFAULT_DIALECT);
  const counts = intervals.map(({ count }, i) =>
    isUnknowable(whole, i, keep, cut) ? 0 : count * shareKept(intervals[i], keep, cut),
  );
  if (counts.every((count, i) => count === intervals[i].count)) return histogram;

  let count = 0;
  let sum = 0;
  intervals.forEach((interval, i) => {
    if (counts[i] === 0) return;
    count += counts[i];
    sum += counts[i] * middleOfKept(interval, keep, cut);
  });

  // `counts` ascends by value: negative buckets from the outermost in, zero, then positive ones.
  const negative = counts.splice(0, whole.negative.counts.length).reverse();
  const positive = counts.splice(counts.length - whole.positive.counts.length);
  return {
    ...whole,
    count,
    sum,
    zeroCount: counts[0] ?? 0,
    negative: mapBuckets({ ...whole.negative, counts: negative }, (kept) => kept),
    positive: mapBuckets({ ...whole.positive, counts: positive }, (kept) => kept),
  };
}

/**
 * Prometheus drops a first custom bucket that it cannot place: when the bucket has no finite bound,
 * or when the cut shows that negative values are expected in one that is taken to start at 0.
 */
function isUnknowable(histogram: Histogram, position: number, keep: Side, cut: number): boolean {
  const isFirst = isCustom(histogram) && histogram.positive.indexes[position] === 0;
  if (!isFirst || !Number.isFinite(cut)) return false;
  return histogram.customValues.length === 0 || (keep === 'above' && cut < 0);
}

function shareKept(interval: Interval, keep: Side, cut: number): number {
  if (Number.isNaN(cut)) return 0;
  return keep === 'below' ? shareBelow(interval, cut) : 1 - shareBelow(interval, cut);
}

function middleOfKept(interval: Interval, keep: Side, cut: number): number {
  const lower = keep === 'above' ? Math.max(interval.lower, cut) : interval.lower;
  const upper = keep === 'below' ? Math.min(interval.upper, cut) : interval.upper;
  if (lower === -Infinity) return upper;
  if (upper === Infinity) return lower;
  return interval.logarithmic ? geometricMiddle(lower, upper) : (lower + upper) / 2;
}
