import { EMPTY_HISTOGRAM } from '../../model/histogram/buckets';
import { withoutEmptyBuckets } from '../../model/histogram/fields';
import { CUSTOM_SCHEMA, type Histogram } from '../../model/histogram/histogram';
import { formatLabels, labelsKey, labelValue, METRIC_NAME, type Labels } from '../../model/labels';
import { parseValue } from '../../model/numbers';
import { refuse } from './refuse';
import type { Sequence, Value } from './sequence';

export interface WrittenSeries {
  labels: Labels;
  values: Sequence<Value>;
}

/** A classic histogram at one step. `buckets` has the cumulative count for each bound. */
interface Classic {
  buckets: Map<number, number>;
  count?: number;
  sum?: number;
  stale?: true;
}

/** Merges `x_bucket`, `x_count` and `x_sum` into a native histogram `x` with custom buckets. */
export function nativeSeriesOf(written: Iterable<WrittenSeries>): WrittenSeries[] {
  const families = new Map<string, { labels: Labels; steps: Sequence<Classic> }>();
  for (const series of written) {
    const name = labelValue(series.labels, METRIC_NAME);
    const [, base, part] = /^(.+)_(bucket|count|sum)$/.exec(name) ?? [];
    const bound = parseValue(labelValue(series.labels, 'le')) ?? NaN;
    if (!base || (part === 'bucket' && Number.isNaN(bound))) continue;
    const labels: Record<string, string> = { ...series.labels, [METRIC_NAME]: base };
    delete labels.le;
    const family = families.get(labelsKey(labels)) ?? { labels, steps: [] };
    families.set(labelsKey(labels), family);

    series.values.forEach((value, step) => {
      if (value === undefined || typeof value === 'object') return;
      const classic: Classic = (family.steps[step] ??= { buckets: new Map() });
      if (value === 'stale') classic.stale = true;
      else if (part === 'count' || part === 'sum') classic[part] = value;
      else if (!classic.buckets.has(bound)) classic.buckets.set(bound, value);
    });
  }
  return [...families.values()].map(({ labels, steps }) => ({
    labels,
    values: Array.from(steps, (classic) => {
      if (!classic) return undefined;
      return classic.stale ? 'stale' : { histogram: toNative(classic, labels), hinted: false };
    }),
  }));
}

function toNative(classic: Classic, labels: Labels): Histogram {
  const buckets = [...classic.buckets].sort(([a], [b]) => a - b);
  const count = classic.count ?? buckets.at(-1)?.[1] ?? 0;
  if (!classic.buckets.has(Infinity)) buckets.push([Infinity, count]);
  const counts = buckets.map(([, below], i) => below - (i > 0 ? buckets[i - 1][1] : 0));
  if (counts.some((inBucket) => inBucket < 0) || buckets[buckets.length - 1][1] !== count) {
    refuse(formatLabels(labels), 'its buckets must rise with le, and end at its count');
  }
  return withoutEmptyBuckets({
    ...EMPTY_HISTOGRAM,
    schema: CUSTOM_SCHEMA,
    count,
    sum: classic.sum ?? 0,
    positive: { indexes: counts.map((_, i) => i), counts },
    customValues: buckets.slice(0, -1).map(([bound]) => bound),
  });
}
