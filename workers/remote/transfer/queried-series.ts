import { isCustom } from '../../model/histogram/buckets';
import type { Histogram } from '../../model/histogram/histogram';
import { rebuildHistogram, withCustomBounds } from '../../model/histogram/rebuild';
import { labelValue, METRIC_NAME } from '../../model/labels';
import type { HistogramPoint, ResultSeries } from '../../model/result';
import type { RawSeries, Samples } from '../../model/scan';
import type { Server } from '../../model/server';
import type { TimeRange } from '../../model/time';
import { attempt } from '../identify';
import { traitsOf } from '../products';
import { rangeSelector } from '../raw-samples';
import { createRemoteSource } from '../source';
import type { ReadMatcher } from '../wire/read';

/** All that one pull copies. */
export interface Selection extends TimeRange {
  server: Server;
  matchers: readonly ReadMatcher[];
  signal?: AbortSignal;
}

const boundsOf = (points: readonly HistogramPoint[]) =>
  new Set(points.flatMap(({ buckets }) => buckets.flatMap(({ lower, upper }) => [lower, upper])));
const looksCustom = (point: HistogramPoint) => isCustom(rebuildHistogram(point));

/**
 * Turns the series of a query's answers back into stored ones. An answer leaves out a histogram's
 * empty buckets, and `rate` or `sum` over custom buckets needs the same bounds throughout. So each
 * such metric is asked once for every bucket that it fills in the whole selection.
 */
export function createRestorer(selection: Selection) {
  const { server, matchers, end, signal } = selection;
  const totals = new Map<string, HistogramPoint[]>();

  async function totalsOf(metric: string): Promise<HistogramPoint[]> {
    const known = totals.get(metric);
    if (known) return known;
    const own = [...matchers, { name: METRIC_NAME, op: '=', value: metric } as const];
    const query = `sum_over_time(${rangeSelector(own, selection)})`;
    const answer = await attempt(
      createRemoteSource(server).query({ query, time: end }, { signal }),
    );
    const points = answer?.series.flatMap(({ histograms = [] }) => histograms) ?? [];
    const layouts = new Map(points.map((point) => [[...boundsOf([point])].join(), point]));
    totals.set(metric, [...layouts.values()]);
    return [...layouts.values()];
  }

  /** Custom bounds such as 0.5 and 1 can pass for exponential ones, unless the caller knows better. */
  async function rebuilder({ labels, histograms = [] }: ResultSeries, knownCustom: boolean) {
    const all = await totalsOf(labelValue(labels, METRIC_NAME));
    const shared = boundsOf(knownCustom ? all : all.filter(looksCustom));
    const own = boundsOf(histograms);
    const fitsShared = shared.size > 0 && [...own].every((bound) => shared.has(bound));
    if (!knownCustom && !fitsShared && !histograms.some(looksCustom)) return rebuildHistogram;
    // Another series of the metric may have a bound within one of this one's buckets.
    const ends = new Map(
      histograms.flatMap(({ buckets }) => buckets.map(({ lower, upper }) => [lower, upper])),
    );
    const splits = (bound: number) => [...ends].some(([from, to]) => from < bound && bound < to);
    const bounds = [...new Set([...own, ...shared])]
      .filter((bound) => Number.isFinite(bound) && (own.has(bound) || !splits(bound)))
      .sort((a, b) => a - b);
    return (point: HistogramPoint) => withCustomBounds(point, bounds);
  }

  /** `markers` are the times of staleness markers that are known from elsewhere. */
  return async function restore(
    series: ResultSeries,
    { markers = [] as number[], knownCustom = false } = {},
  ): Promise<RawSeries> {
    const { labels, times, values, histograms = [] } = series;
    if (histograms.length + markers.length === 0) {
      const hasMarkers = traitsOf(server).lossy && values.includes(NaN);
      const stale = hasMarkers
        ? Uint8Array.from(values, (v) => Number(Number.isNaN(v)))
        : undefined;
      return { labels, samples: { times, values, stale } };
    }
    const rebuild = await rebuilder(series, knownCustom);
    const all: Sample[] = [
      ...Array.from(times, (time, i) => ({ time, value: values[i] })),
      ...histograms.map((point) => ({ time: point.time, histogram: rebuild(point) })),
      ...markers.map((time) => ({ time, stale: 1 })),
    ];
    return { labels, samples: inColumns(all.sort((a, b) => a.time - b.time)) };
  };
}

interface Sample {
  time: number;
  value?: number;
  stale?: number;
  histogram?: Histogram;
}

function inColumns(all: readonly Sample[]): Samples {
  return {
    times: Float64Array.from(all, ({ time }) => time),
    values: Float64Array.from(all, ({ value = 0 }) => value),
    stale: Uint8Array.from(all, ({ stale = 0 }) => stale),
    histograms: all.map(({ histogram }) => histogram),
  };
}
