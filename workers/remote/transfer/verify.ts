import { labelsKey, type Labels } from '../../model/labels';
import type { ResultSeries } from '../../model/result';
import type { RawSeries } from '../../model/scan';

/** What a query found of the samples that were sent. Staleness markers cannot be asked for. */
export interface Arrival {
  found: number;
  /** Among those found: the value came back different, as it does from lossy storage. */
  changed: number;
  missing: number;
  firstMissing?: { labels: Labels; time: number };
}

export const NOTHING_CHECKED: Arrival = { found: 0, changed: 0, missing: 0 };

export function addArrivals(a: Arrival, b: Arrival): Arrival {
  return {
    found: a.found + b.found,
    changed: a.changed + b.changed,
    missing: a.missing + b.missing,
    firstMissing: a.firstMissing ?? b.firstMissing,
  };
}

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

  const arrival = { ...NOTHING_CHECKED };
  for (const series of sent) {
    const { labels, samples } = series;
    const there = valuesByTime(copies.get(labelsKey(labels)) ?? []);
    const isSent = wasSent(series);
    samples.times.forEach((time, i) => {
      if (samples.stale?.[i] || !isSent(i)) return;
      const [value, expected] = [
        there.get(time),
        samples.histograms?.[i]?.count ?? samples.values[i],
      ];
      if (value === undefined) {
        arrival.missing++;
        if (time < (arrival.firstMissing?.time ?? Infinity))
          arrival.firstMissing = { labels, time };
      } else {
        arrival.found++;
        if (value !== expected && !Object.is(value, expected)) arrival.changed++;
      }
    });
  }
  return arrival;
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
