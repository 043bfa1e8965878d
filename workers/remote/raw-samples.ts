import { firstWhere } from '../model/bisect';
import { isPlainLabelName } from '../model/labels';
import type { ResultSeries } from '../model/result';
import type { Samples } from '../model/scan';
import type { Source } from '../model/source';
import type { TimeRange } from '../model/time';
import type { ReadMatcher } from './wire/read';

export function formatSelector(matchers: readonly ReadMatcher[]): string {
  const spell = ({ name, op, value }: ReadMatcher) =>
    `${isPlainLabelName(name) ? name : JSON.stringify(name)}${op}${JSON.stringify(value)}`;
  return `{${matchers.map(spell).join(',')}}`;
}

/** Asked at the range's end, it covers the range. Versions differ on the left edge, so it takes more. */
export function rangeSelector(matchers: readonly ReadMatcher[], range: TimeRange): string {
  return `${formatSelector(matchers)}[${Math.ceil((range.end - range.start + 1) / 1000)}s]`;
}

/**
 * The stored samples in a range, both ends included, by a query that every source answers. Only a
 * `lossy` server shows staleness markers, as NaN. `warnings` are the source's, and may say that data is missing.
 */
export async function queryRawSamples(
  source: Source,
  matchers: readonly ReadMatcher[],
  range: TimeRange,
  signal?: AbortSignal,
): Promise<{ series: ResultSeries[]; warnings: string[] }> {
  const query = rangeSelector(matchers, range);
  const { series, warnings } = await source.query({ query, time: range.end }, { signal });
  const trimmed = series.map((one) => within(one, range));
  return {
    series: trimmed.filter((one) => one.times.length + (one.histograms?.length ?? 0) > 0),
    warnings,
  };
}

/** The positions [from, to) of ascending times that lie in a range. */
export function positionsWithin(times: Float64Array, range: TimeRange): [number, number] {
  const from = firstWhere(0, times.length, (i) => times[i] >= range.start);
  return [from, firstWhere(from, times.length, (i) => times[i] > range.end)];
}

export function samplesWithin(samples: Samples, range: TimeRange): Samples {
  return sliceSamples(samples, ...positionsWithin(samples.times, range));
}

/** Views, but for the list of histograms. */
export function sliceSamples(samples: Samples, from: number, to: number): Samples {
  const { times, values, stale, histograms } = samples;
  return {
    times: times.subarray(from, to),
    values: values.subarray(from, to),
    stale: stale?.subarray(from, to),
    histograms: histograms?.slice(from, to),
  };
}

/** VictoriaMetrics keeps two samples that share a time; the later one stands for both. */
function within(
  { labels, times, values, histograms }: ResultSeries,
  range: TimeRange,
): ResultSeries {
  const [from, to] = positionsWithin(times, range);
  const isKept = (_: number, i: number) => i >= from && i < to && times[i] !== times[i + 1];
  // Fast path: no time repeats, as in nearly every series.
  let repeats = false;
  for (let i = from + 1; i < to && !repeats; i++) repeats = times[i] === times[i - 1];
  const kept = (all: Float64Array) => (repeats ? all.filter(isKept) : all.slice(from, to));
  return {
    labels,
    times: kept(times),
    values: kept(values),
    histograms: histograms?.filter(({ time }) => time >= range.start && time <= range.end),
  };
}
