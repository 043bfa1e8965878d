import type { HistogramPoint, ResultBucket } from '../result';
import { EMPTY_HISTOGRAM } from './buckets';
import { CUSTOM_SCHEMA, type Buckets, type Histogram } from './histogram';

/** Finest first: a point without buckets takes the schema that coarsens no other. */
const SCHEMAS = [8, 7, 6, 5, 4, 3, 2, 1, 0, -1, -2, -3, -4];

/** The JSON API gives a histogram's bounds but not its schema, so that is worked out from them. */
export function rebuildHistogram(point: HistogramPoint): Histogram {
  const { count, sum, buckets } = point;
  const zero = buckets.find(
    ({ rule, lower, upper }) => rule === 3 && lower === -upper && upper < Infinity,
  );
  const zeroThreshold = Math.abs(zero?.upper ?? 0);
  const others = buckets.filter((bucket) => bucket !== zero);
  const schema = SCHEMAS.find((one) => others.every((bucket) => fits(bucket, one, zeroThreshold)));
  const shared = {
    count,
    sum,
    zeroThreshold,
    zeroCount: zero?.count ?? 0,
    hint: 'unknown' as const,
  };
  if (schema === undefined) {
    const bounds = new Set(buckets.flatMap(({ lower, upper }) => [lower, upper]));
    return withCustomBounds(point, [...bounds].filter(Number.isFinite));
  }
  const side = (some: ResultBucket[]): Buckets => ({
    indexes: some.map((bucket) => Math.round(indexOf(outerBound(bucket), schema)) + 0),
    counts: some.map((bucket) => bucket.count),
  });
  return {
    ...shared,
    schema,
    positive: side(others.filter(({ upper }) => upper > 0)),
    negative: side(others.filter(({ upper }) => upper <= 0).reverse()),
    customValues: [],
  };
}

const indexOf = (bound: number, schema: number) => Math.log2(bound) * 2 ** schema;
const outerBound = ({ lower, upper }: ResultBucket) => Math.max(-lower, upper);
const isClose = (a: number, b: number) => Math.abs(a - b) < 1e-6;

function fits(bucket: ResultBucket, schema: number, zeroThreshold: number): boolean {
  const index = indexOf(outerBound(bucket), schema);
  const inner = Math.max(bucket.lower, -bucket.upper);
  // The zero bucket may cut into its neighbours.
  const isClipped = inner > 0 && inner === zeroThreshold && indexOf(inner, schema) > index - 1;
  return (
    isClose(index, Math.round(index)) && (isClipped || isClose(indexOf(inner, schema), index - 1))
  );
}

/** `customValues` ascend, and hold every finite bound of the point. */
export function withCustomBounds(
  point: HistogramPoint,
  customValues: readonly number[],
): Histogram {
  const { count, sum, buckets } = point;
  const indexes = buckets.map(({ upper }) =>
    upper === Infinity ? customValues.length : customValues.indexOf(upper),
  );
  const positive = { indexes, counts: buckets.map(({ count }) => count) };
  return { ...EMPTY_HISTOGRAM, schema: CUSTOM_SCHEMA, count, sum, positive, customValues };
}
