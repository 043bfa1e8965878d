import type { Buckets, Histogram } from './histogram';

type Combine = (a: number, b: number) => number;

/** Gives every bucket a new count, and leaves out those that become empty. */
export function mapBuckets(
  { indexes, counts }: Buckets,
  countOf: (count: number, index: number) => number,
): Buckets {
  const mapped = counts.map((count, i) => countOf(count, indexes[i]));
  return {
    indexes: indexes.filter((_, i) => mapped[i] !== 0),
    counts: mapped.filter((count) => count !== 0),
  };
}

/** Applies `change` to the sum and to every count. */
export function mapFields(histogram: Histogram, change: (value: number) => number): Histogram {
  return {
    ...histogram,
    count: change(histogram.count),
    sum: change(histogram.sum),
    zeroCount: change(histogram.zeroCount),
    positive: mapBuckets(histogram.positive, change),
    negative: mapBuckets(histogram.negative, change),
  };
}

export const withoutEmptyBuckets = (histogram: Histogram): Histogram =>
  mapFields(histogram, (value) => value);

/** Combines two histograms of one layout, field by field. The result has the hint of `a`. */
export function zipFields(a: Histogram, b: Histogram, combine: Combine): Histogram {
  return {
    ...a,
    count: combine(a.count, b.count),
    sum: combine(a.sum, b.sum),
    zeroCount: combine(a.zeroCount, b.zeroCount),
    positive: zipBuckets(a.positive, b.positive, combine),
    negative: zipBuckets(a.negative, b.negative, combine),
  };
}

/** Whether `test` holds for any bucket of two histograms of one layout, the zero bucket included. */
export function someBucket(
  a: Histogram,
  b: Histogram,
  test: (a: number, b: number) => boolean,
): boolean {
  const { zeroCount, positive, negative } = zipFields(a, b, (x, y) => Number(test(x, y)));
  return zeroCount + positive.counts.length + negative.counts.length > 0;
}

/** A bucket that one side lacks counts as 0, and one that comes to 0 is left out. */
function zipBuckets(a: Buckets, b: Buckets, combine: Combine): Buckets {
  const indexes: number[] = [];
  const counts: number[] = [];
  for (let i = 0, j = 0; i < a.indexes.length || j < b.indexes.length;) {
    const left = i < a.indexes.length ? a.indexes[i] : Infinity;
    const right = j < b.indexes.length ? b.indexes[j] : Infinity;
    const count = combine(left <= right ? a.counts[i++] : 0, right <= left ? b.counts[j++] : 0);
    if (count === 0) continue;
    indexes.push(Math.min(left, right));
    counts.push(count);
  }
  return { indexes, counts };
}
