import { isCustom, upperBound, type Layout } from './buckets';
import { mapBuckets } from './fields';
import type { Buckets, Histogram } from './histogram';

export function sameBounds({ customValues: a }: Layout, { customValues: b }: Layout): boolean {
  return a === b || (a.length === b.length && a.every((bound, i) => bound === b[i]));
}

export function sameLayout(a: Layout, b: Layout): boolean {
  return a.schema === b.schema && a.zeroThreshold === b.zeroThreshold && sameBounds(a, b);
}

/** The finest layout that can hold both. Undefined when only one has custom buckets. */
export function commonLayout(a: Histogram, b: Histogram): Layout | undefined {
  if (sameLayout(a, b)) return a;
  if (isCustom(a) !== isCustom(b)) return undefined;
  let zeroThreshold = Math.max(a.zeroThreshold, b.zeroThreshold);
  for (let before = -1; before < zeroThreshold;) {
    before = zeroThreshold;
    zeroThreshold = clearThreshold(b, clearThreshold(a, zeroThreshold));
  }
  const bounds = new Set(b.customValues);
  const customValues = a.customValues.filter((bound) => bounds.has(bound));
  return { schema: Math.min(a.schema, b.schema), zeroThreshold, customValues };
}

/** `threshold`, or the outer edge of a populated bucket that it would cut. */
export function clearThreshold(histogram: Histogram, threshold: number): number {
  if (threshold === histogram.zeroThreshold || isCustom(histogram)) return threshold;
  for (const { indexes, counts } of [histogram.positive, histogram.negative]) {
    const i = indexes.findIndex((index) => upperBound(histogram, index) > threshold);
    if (i >= 0 && counts[i] !== 0 && upperBound(histogram, indexes[i] - 1) < threshold) {
      return upperBound(histogram, indexes[i]);
    }
  }
  return threshold;
}

/** Converts to a layout that is no finer, such as `commonLayout` gives. */
export function toLayout(histogram: Histogram, layout: Layout): Histogram {
  if (sameLayout(histogram, layout)) return histogram;
  if (isCustom(histogram)) return keepBounds(histogram, layout.customValues);
  return reduceSchema(widenZeroBucket(histogram, layout.zeroThreshold), layout.schema);
}

/** Merges exponential buckets down to `schema`. One that is no finer already comes back as it is. */
export function reduceSchema(histogram: Histogram, schema: number): Histogram {
  const steps = histogram.schema - schema;
  if (steps <= 0) return histogram;
  const coarser = (index: number) => ((index - 1) >> steps) + 1;
  const positive = regroup(histogram.positive, coarser);
  return { ...histogram, schema, positive, negative: regroup(histogram.negative, coarser) };
}

function widenZeroBucket(histogram: Histogram, zeroThreshold: number): Histogram {
  if (zeroThreshold === histogram.zeroThreshold) return histogram;
  let { zeroCount } = histogram;
  const absorb = (count: number, index: number) => {
    if (upperBound(histogram, index - 1) >= zeroThreshold) return count;
    zeroCount += count;
    return 0;
  };
  const positive = mapBuckets(histogram.positive, absorb);
  const negative = mapBuckets(histogram.negative, absorb);
  return { ...histogram, zeroThreshold, zeroCount, positive, negative };
}

/** Moves each custom bucket to the next bound that survives. */
function keepBounds(histogram: Histogram, customValues: readonly number[]): Histogram {
  let target = 0;
  const positive = regroup(histogram.positive, (index) => {
    const bound = upperBound(histogram, index);
    while (target < customValues.length && customValues[target] < bound) target++;
    return target;
  });
  return { ...histogram, customValues, positive };
}

/** `targetOf` is asked in ascending order, and must never descend. */
function regroup(buckets: Buckets, targetOf: (index: number) => number): Buckets {
  const indexes: number[] = [];
  const counts: number[] = [];
  buckets.indexes.forEach((index, i) => {
    const target = targetOf(index);
    if (indexes.at(-1) === target) counts[counts.length - 1] += buckets.counts[i];
    else {
      indexes.push(target);
      counts.push(buckets.counts[i]);
    }
  });
  return { indexes, counts };
}
