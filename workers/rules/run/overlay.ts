import {
  compareLabels,
  compareText,
  labelsKey,
  labelValue,
  METRIC_NAME,
  type Labels,
} from '../../model/labels';
import type { ScanStats } from '../../model/result';
import type { Samples, SeriesReader, SeriesSet } from '../../model/scan';
import type { Runner } from './runner';
import { Track } from './track';

/** A series, with the samples that each of its writers gave it. */
interface Entry {
  labels: Labels;
  layers: (() => Samples)[];
}

/** Shows what rules have written so far on top of stored data, as a commit of it would. */
export function overlay(stored: SeriesReader, runners: readonly Runner[]): SeriesReader {
  return {
    metricNames() {
      const written = runners.flatMap(({ tracks }) =>
        [...tracks.values()].map(({ labels }) => labelValue(labels, METRIC_NAME)),
      );
      return [...new Set([...stored.metricNames(), ...written])].sort(compareText);
    },
    async select(filters, range, pacer) {
      const base = await stored.select(filters, range, pacer);
      const entries = new Map<string, Entry>();
      const add = (key: string, labels: Labels, samples: () => Samples) => {
        const entry = entries.get(key) ?? { labels, layers: [] };
        entry.layers.push(samples);
        entries.set(key, entry);
      };
      const byName = filters.toSorted(
        (a, b) => +(b.name === METRIC_NAME) - +(a.name === METRIC_NAME),
      );
      const tracks = runners
        .flatMap((runner) => [...runner.tracks])
        .filter(
          ([, { labels, lastTime, length }]) =>
            length > 0 &&
            lastTime >= range.start &&
            byName.every(({ name, matches }) => matches(labelValue(labels, name))),
        );
      if (tracks.length === 0) return base;
      for (let series = 0; series < base.count; series++) {
        const labels = base.labels(series);
        add(labelsKey(labels), labels, () => base.samples(series));
        if (series % 256 === 0 && pacer.due()) await pacer.pause();
      }
      for (const [key, track] of tracks) add(key, track.labels, () => track.samples());
      return setOf([...entries.values()], base.stats);
    },
  };
}

function setOf(entries: Entry[], stats: ScanStats): SeriesSet {
  entries.sort((a, b) => compareLabels(a.labels, b.labels));
  return {
    count: entries.length,
    labelNames: [...new Set(entries.flatMap(({ labels }) => Object.keys(labels)))].sort(
      compareText,
    ),
    stats,
    labels: (series) => ({ ...entries[series].labels }),
    samples: (series) => entries[series].layers.map((read) => read()).reduce(mergeSamples),
    column(name) {
      const texts = entries.map(({ labels }) => labelValue(labels, name));
      const values = [...new Set(['', ...texts])].sort(compareText);
      const codes = new Map(values.map((value, code) => [value, code]));
      return { values, codes: Uint32Array.from(texts, (text) => codes.get(text) ?? 0) };
    },
  };
}

/** At a time that both have, the later wins, unless it is only a staleness marker. */
export function mergeSamples(earlier: Samples, later: Samples): Samples {
  const merged = new Track({});
  const copy = ({ times, values, stale, histograms }: Samples, i: number) =>
    stale?.[i] ? merged.addStale(times[i]) : merged.add(times[i], values[i], histograms?.[i]);
  for (let a = 0, b = 0; a < earlier.times.length || b < later.times.length;) {
    const lead = (earlier.times[a] ?? Infinity) - (later.times[b] ?? Infinity);
    if (lead < 0 || (lead === 0 && later.stale?.[b])) copy(earlier, a);
    else copy(later, b);
    if (lead <= 0) a++;
    if (lead >= 0) b++;
  }
  return merged.samples();
}
