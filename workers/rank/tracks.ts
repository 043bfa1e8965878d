import { firstWhere } from '../model/bisect';
import { subtract } from '../model/histogram/arithmetic';
import type { Histogram } from '../model/histogram/histogram';
import { isReset } from '../model/histogram/reset';
import { isCumulative, type Metric } from '../model/metric-kind';
import { parseValue } from '../model/numbers';
import { intervalOf } from '../model/sample-interval';
import type { Samples, SeriesSet } from '../model/scan';
import type { TimeRange } from '../model/time';
import { ClassicHistogram } from '../promql/histogram/classic';
import { quantileOf } from '../promql/histogram/estimates';
import { withoutStale } from '../promql/selection/select';
import { QUANTILES, type Reading } from './queries';

/** One reading of a series, sample by sample. Every value is finite. */
export interface Track {
  reading: Reading;
  quantile?: number;
  times: Float64Array;
  values: Float64Array;
  /** What a change in the samples' last digit amounts to. */
  grain: number;
}

/** What is ranked: a series, or all the buckets of one histogram. */
export interface Subject {
  /** In its set. For a histogram, the last bucket. */
  series: number;
  /** When it reported. */
  times: Float64Array;
  reading: Reading;
  /** None if it never moves. */
  tracks: Track[];
  /** Of a float that never moves. */
  value?: number;
}

/** A metric's subjects within a range, made one at a time. */
export function* subjectsOf(metric: Metric, set: SeriesSet, range: TimeRange): Generator<Subject> {
  const read = (series: number) => withoutStale(within(set.samples(series), range));
  const histograms = metric.name.endsWith('_bucket') ? groupBuckets(set) : undefined;
  for (const buckets of histograms ?? []) {
    const samples = buckets.map(({ series }) => read(series));
    const { times } = samples[samples.length - 1];
    const bounds = buckets.map(({ bound }) => bound);
    const tracks = isStill(samples[samples.length - 1]) ? [] : bucketTracks(bounds, samples);
    yield { series: buckets[buckets.length - 1].series, times, reading: 'buckets', tracks };
  }
  const counts = isCumulative(metric);
  for (let series = 0; !histograms && series < set.count; series++) {
    const samples = read(series);
    const { times } = samples;
    if (samples.histograms) {
      yield { series, times, reading: 'native', tracks: nativeTracks(times, samples.histograms) };
    } else if (isStill(samples)) {
      yield {
        series,
        times,
        reading: counts ? 'rate' : 'value',
        tracks: [],
        value: samples.values[0],
      };
    } else {
      const track = floatTrack(finite(samples), counts);
      yield { series, times, reading: track.reading, tracks: [track] };
    }
  }
}

/** The positions `[from, to)` of the times that lie in a range. */
export function positionsIn(times: Float64Array, { start, end }: TimeRange): [number, number] {
  const from = firstWhere(0, times.length, (i) => times[i] >= start);
  return [from, firstWhere(from, times.length, (i) => times[i] > end)];
}

function within(samples: Samples, range: TimeRange): Samples {
  const [from, to] = positionsIn(samples.times, range);
  if (to - from === samples.times.length) return samples;
  return {
    times: samples.times.subarray(from, to),
    values: samples.values.subarray(from, to),
    stale: samples.stale?.subarray(from, to),
    histograms: samples.histograms?.slice(from, to),
    constant: samples.constant,
  };
}

function isStill({ values, constant }: Samples): boolean {
  for (let i = 1; !constant && i < values.length; i++) {
    if (!Object.is(values[i], values[0])) return false;
  }
  return true;
}

/** Drops the samples whose value is not finite. Copies only if there are any. */
function finite<T extends Pick<Track, 'times' | 'values'>>(samples: T): T {
  const { times, values } = samples;
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  if (Number.isFinite(sum)) return samples;
  const keep = (_: number, i: number) => Number.isFinite(values[i]);
  return { ...samples, times: times.filter(keep), values: values.filter(keep) };
}

function floatTrack({ times, values }: Samples, counts: boolean): Track {
  const reading = readingOf(values, counts);
  const grain = lastDigit(values);
  if (reading === 'value') return { reading, times, values, grain };
  const rates = new Float64Array(values.length - 1);
  for (let i = 0; i < rates.length; i++) {
    const rise = values[i + 1] - values[i];
    // How much was counted around a restart is not known.
    rates[i] = rise < 0 && reading === 'rate' ? NaN : (1000 * rise) / (times[i + 1] - times[i]);
  }
  const perSecond = (1000 * grain * rates.length) / (times[rates.length] - times[0]);
  return finite({ reading, times: times.subarray(1), values: rates, grain: perSecond });
}

/** Fewer steps than this may all go one way by chance. */
export const FEWEST_STEPS = 8;
const MOST_RESTARTS = 2;

/**
 * Goes by what the values do, as many counters are not declared, some gauges are named like
 * counters, and a gauge that counts time says nothing but in its pace.
 */
function readingOf(values: Float64Array, counts: boolean): Reading {
  let [rises, falls, restarts] = [0, 0, 0];
  for (let i = 1; i < values.length; i++) {
    if (values[i] > values[i - 1]) rises++;
    else if (values[i] < values[i - 1]) falls++;
    if (values[i] >= 0 && values[i] < values[i - 1] / 2) restarts++;
  }
  if (counts && values.length > 1) {
    return falls - restarts > Math.max(MOST_RESTARTS, rises / 2) ? 'value' : 'rate';
  }
  const most = Math.max(FEWEST_STEPS, values.length / 4);
  if (rises >= most && falls === restarts && restarts <= MOST_RESTARTS) return 'rate';
  return falls >= most && rises === 0 ? 'slope' : 'value';
}

/** 1 for whole numbers, 0.1 for those with one decimal, and so on; 0 when there are many. */
function lastDigit(values: Float64Array): number {
  let scale = 1;
  for (let i = 0; i < values.length; i++) {
    while (Math.round(values[i] * scale) / scale !== values[i]) if ((scale *= 10) > 1e9) return 0;
  }
  return 1 / scale;
}

/** The ascending buckets of each histogram. Undefined unless all have some, up to +Inf. */
function groupBuckets(set: SeriesSet) {
  if (!set.labelNames.includes('le')) return undefined;
  const le = set.column('le');
  const bounds = le.values.map((text) => parseValue(text) ?? NaN);
  const others = set.labelNames.filter((name) => name !== 'le').map((name) => set.column(name));
  const groups = new Map<string, { series: number; bound: number }[]>();
  for (let series = 0; series < set.count; series++) {
    const bound = bounds[le.codes[series]];
    if (Number.isNaN(bound)) return undefined;
    const key = others.map(({ codes }) => codes[series]).join();
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push({ series, bound });
  }
  const all = [...groups.values()].map((group) => group.sort((a, b) => a.bound - b.bound));
  return all.every((group) => group.length > 1 && group.at(-1)?.bound === Infinity)
    ? all
    : undefined;
}

/** The quantiles of what was observed between each sample and the one before. */
function bucketTracks(bounds: readonly number[], buckets: readonly Samples[]): Track[] {
  const { times, values: totals } = buckets[buckets.length - 1];
  const rows = QUANTILES.map(() => new Float64Array(times.length).fill(NaN));
  const histogram = new ClassicHistogram(false);
  histogram.reserve(buckets.length);
  const places = new Uint32Array(buckets.length);
  for (let i = 1; i < times.length; i++) {
    if (!(totals[i] > totals[i - 1])) continue;
    histogram.size = 0;
    for (let b = 0; b < buckets.length; b++) {
      const { times: own, values } = buckets[b];
      while (own[places[b]] < times[i]) places[b]++;
      const at = places[b];
      if (at > 0 && own[at] === times[i]) histogram.push(bounds[b], values[at] - values[at - 1]);
    }
    for (let q = 0; q < rows.length; q++) rows[q][i] = histogram.quantile(QUANTILES[q]);
  }
  return quantileTracks('buckets', times, rows);
}

function nativeTracks(times: Float64Array, all: readonly (Histogram | undefined)[]): Track[] {
  const [rates, ...rows] = [0, ...QUANTILES].map(() => new Float64Array(times.length).fill(NaN));
  for (let i = 1; i < times.length; i++) {
    const [before, now] = [all[i - 1], all[i]];
    if (!before || !now || isReset(before, now)) continue;
    rates[i] = (1000 * (now.count - before.count)) / (times[i] - times[i - 1]);
    const observed = rates[i] > 0 ? subtract(now, before)?.histogram : undefined;
    if (observed) rows.forEach((row, q) => (row[i] = quantileOf(observed, QUANTILES[q]).value));
  }
  if (!rates.some((rate) => rate > 0)) return [];
  const observations: Track = { reading: 'observations', times, values: rates, grain: 0 };
  return [...quantileTracks('native', times, rows), finite(observations)];
}

function quantileTracks(reading: Reading, times: Float64Array, rows: Float64Array[]): Track[] {
  return rows.map((values, q) =>
    finite({ reading, quantile: QUANTILES[q], times, values, grain: 0 }),
  );
}

/** The time between samples, judged by the first few; undefined if there is only one. */
export const firstInterval = (times: Float64Array) => intervalOf(times.subarray(0, 32));
