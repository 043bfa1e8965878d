import { labelsKey, labelValue, METRIC_NAME, type Labels } from '../../model/labels';
import type { ResultSeries } from '../../model/result';
import type { RawSeries } from '../../model/scan';

/** VictoriaMetrics takes 40 labels by default, and older versions 30. */
const MANY_LABELS = 30;

/** What sets a sample apart that a server did not keep. */
export type Loss = 'nan' | 'histogram' | 'labels' | 'other';

/** What a query found of the samples that were sent. Staleness markers cannot be asked for. */
export interface Arrival {
  found: number;
  /** Among those found: the value came back different, as it does from lossy storage. */
  changed: number;
  /** Among those found: native histograms that the server keeps as classic series. */
  converted: number;
  missing: number;
  losses: Loss[];
  firstMissing?: { labels: Labels; time: number };
}

export const NOTHING_CHECKED: Arrival = {
  ...{ found: 0, changed: 0, converted: 0, missing: 0 },
  losses: [],
};

export function addArrivals(a: Arrival, b: Arrival): Arrival {
  return {
    found: a.found + b.found,
    changed: a.changed + b.changed,
    converted: a.converted + b.converted,
    missing: a.missing + b.missing,
    losses: [...new Set([...a.losses, ...b.losses])],
    firstMissing: a.firstMissing ?? b.firstMissing,
  };
}

/** Where a server that converts a native histogram keeps its count. */
export const countName = (labels: Labels): string => `${labelValue(labels, METRIC_NAME)}_count`;

/** Looks for each sent sample among a server's. Labels that the server adds do not count. */
export function checkArrival(
  sent: readonly RawSeries[],
  stored: readonly ResultSeries[],
  wasSent: (series: RawSeries) => (sample: number) => boolean,
): Arrival {
  const names = new Set(sent.flatMap(({ labels }) => Object.keys(labels)));
  const copies = new Map<string, ResultSeries[]>();
  for (const series of stored) {
    const key = labelsKey(
      Object.fromEntries(Object.entries(series.labels).filter(([name]) => names.has(name))),
    );
    copies.set(key, [...(copies.get(key) ?? []), series]);
  }
  const valuesOf = (labels: Labels) => valuesByTime(copies.get(labelsKey(labels)) ?? []);

  const arrival = { ...NOTHING_CHECKED };
  const losses = new Set<Loss>();
  for (const series of sent) {
    const { labels, samples } = series;
    const there = valuesOf(labels);
    const counts = samples.histograms && valuesOf({ ...labels, [METRIC_NAME]: countName(labels) });
    const isSent = wasSent(series);
    const isWide = Object.keys(labels).length > MANY_LABELS;
    samples.times.forEach((time, i) => {
      if (samples.stale?.[i] || !isSent(i)) return;
      const histogram = samples.histograms?.[i];
      const expected = histogram?.count ?? samples.values[i];
      const value = there.get(time) ?? (histogram && counts?.get(time));
      if (value === undefined) {
        arrival.missing++;
        losses.add(
          isWide ? 'labels' : histogram ? 'histogram' : Number.isNaN(expected) ? 'nan' : 'other',
        );
        if (time < (arrival.firstMissing?.time ?? Infinity))
          arrival.firstMissing = { labels, time };
      } else {
        arrival.found++;
        if (!there.has(time)) arrival.converted++;
        if (value !== expected && !Object.is(value, expected)) arrival.changed++;
      }
    });
  }
  return { ...arrival, losses: [...losses] };
}

/** A histogram is known by its count. */
function valuesByTime(copies: readonly ResultSeries[]): Map<number, number> {
  const byTime = new Map<number, number>();
  for (const { times, values, histograms = [] } of copies) {
    times.forEach((time, i) => byTime.set(time, values[i]));
    for (const { time, count } of histograms) byTime.set(time, count);
  }
  return byTime;
}
