import type { HistogramPoint, ResultBucket } from '../result';
import { CUSTOM_SCHEMA, type Buckets, type Histogram } from './histogram';

export const NO_BUCKETS: Buckets = { indexes: [], counts: [] };

export const EMPTY_HISTOGRAM: Histogram = {
  schema: 0,
  count: 0,
  sum: 0,
  zeroThreshold: 0,
  zeroCount: 0,
  positive: NO_BUCKETS,
  negative: NO_BUCKETS,
  customValues: [],
  hint: 'unknown',
};

export type Layout = Pick<Histogram, 'schema' | 'zeroThreshold' | 'customValues'>;

export const isCustom = ({ schema }: Layout): boolean => schema === CUSTOM_SCHEMA;

/** Where positive bucket `index` ends, which is also where the next begins. */
export function upperBound(layout: Layout, index: number): number {
  if (isCustom(layout)) return index < 0 ? -Infinity : (layout.customValues[index] ?? Infinity);
  const exponent = index * 2 ** -layout.schema;
  // The last finite bucket ends at the largest float, so that infinity has a bucket of its own.
  if (exponent === 1024) return Number.MAX_VALUE;
  const whole = Math.floor(exponent);
  return 2 ** (exponent - whole) * 2 ** whole;
}

const RULES = { upperIncluded: 0, lowerIncluded: 1, bothIncluded: 3 };

/** The buckets that are not empty, in ascending order. The zero bucket clips its neighbours. */
export function bucketsOf(histogram: Histogram): ResultBucket[] {
  const { zeroThreshold, zeroCount } = histogram;
  const side = ({ indexes, counts }: Buckets) =>
    indexes.map((index, i) => {
      const edge = upperBound(histogram, index - 1);
      const upper = upperBound(histogram, index);
      const lower = isCustom(histogram) ? edge : Math.max(edge, Math.min(zeroThreshold, upper));
      const rule = lower === -Infinity ? RULES.bothIncluded : RULES.upperIncluded;
      return { rule, lower, upper, count: counts[i] };
    });
  const negative = side(histogram.negative).map(({ lower, upper, count }) => ({
    rule: RULES.lowerIncluded,
    lower: -upper,
    upper: -lower,
    count,
  }));
  const zero = { rule: RULES.bothIncluded, lower: -zeroThreshold, upper: zeroThreshold };
  return [
    ...negative.reverse(),
    ...(isCustom(histogram) ? [] : [{ ...zero, count: zeroCount }]),
    ...side(histogram.positive),
  ].filter(({ count }) => count !== 0);
}

export function toHistogramPoint(time: number, histogram: Histogram): HistogramPoint {
  const { count, sum } = histogram;
  return { time, count, sum, buckets: bucketsOf(histogram), native: histogram };
}
