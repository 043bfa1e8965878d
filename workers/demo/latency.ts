import type { Histogram } from '../model/histogram/histogram';
import { METRIC_NAME, type Labels } from '../model/labels';
import { whileUp, type Moment, type Pod } from './fleet';
import { counter, everyScrape, type DemoSeries } from './recording';

const CLASSIC_BOUNDS = [0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, Infinity];

/** Two buckets to each doubling, from 4 ms to 16 s. */
const NATIVE_SCHEMA = 1;
const NATIVE_INDEXES = Array.from({ length: 25 }, (_, i) => i - 16);
const NATIVE_BOUNDS = NATIVE_INDEXES.map((index) => 2 ** (index / 2 ** NATIVE_SCHEMA));

/** Durations are log-logistic, which has a long tail and a closed form. */
const SHAPE = 3;
const MEAN_OVER_MEDIAN = Math.PI / SHAPE / Math.sin(Math.PI / SHAPE);
const shareUpTo = (bound: number, median: number) => 1 / (1 + (median / bound) ** SHAPE);

/** Running totals of the requests between each bound and the one before, and of their durations. */
function observe(pod: Pod, bounds: number[]) {
  const within = ({ requests, latency }: Moment, i: number) =>
    requests * (shareUpTo(bounds[i], latency) - shareUpTo(bounds[i - 1] ?? 0, latency));
  const buckets = bounds.map((_, i) => counter(whileUp(pod, (moment) => within(moment, i))));
  const spent = whileUp(pod, ({ requests, latency }) => requests * latency * MEAN_OVER_MEDIAN);
  return { buckets, sums: counter(spent, 3) };
}

export function classicHistogram(name: string, labels: Labels, pod: Pod): DemoSeries[] {
  const { buckets, sums } = observe(pod, CLASSIC_BOUNDS);
  let below: (number | undefined)[] = [];
  const upTo = buckets.map(
    (bucket) =>
      (below = bucket.map((count, i) => (count === undefined ? count : count + (below[i] ?? 0)))),
  );
  const named = (suffix: string) => ({ ...labels, [METRIC_NAME]: `${name}_${suffix}` });
  return [
    ...CLASSIC_BOUNDS.map((bound, i) => ({
      labels: { ...named('bucket'), le: bound === Infinity ? '+Inf' : String(bound) },
      readings: upTo[i],
    })),
    { labels: named('count'), readings: upTo[CLASSIC_BOUNDS.length - 1] },
    { labels: named('sum'), readings: sums },
  ];
}

export function nativeHistogram(labels: Labels, pod: Pod): DemoSeries {
  const { buckets, sums } = observe(pod, NATIVE_BOUNDS);
  const readings = everyScrape((scrape): Histogram | undefined => {
    const sum = sums[scrape];
    if (sum === undefined) return undefined;
    const counts = buckets.map((bucket) => bucket[scrape] ?? 0);
    return {
      schema: NATIVE_SCHEMA,
      count: counts.reduce((total, count) => total + count),
      sum,
      zeroThreshold: 0,
      zeroCount: 0,
      positive: {
        indexes: NATIVE_INDEXES.filter((_, i) => counts[i] > 0),
        counts: counts.filter((count) => count > 0),
      },
      negative: { indexes: [], counts: [] },
      customValues: [],
      hint: 'unknown',
    };
  });
  return { labels, readings };
}
