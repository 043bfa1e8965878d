import { FerulaError } from './errors';
import { putLabel, type Labels } from './labels';
import { formatDecimal, formatValue, parseValue } from './numbers';
import type { HistogramPoint, Result, ResultSeries } from './result';

type FloatJson = [seconds: number, value: string];
type BucketJson = [rule: number, lower: string, upper: string, count: string];
type HistogramJson = [seconds: number, { count: string; sum: string; buckets?: BucketJson[] }];

interface SeriesJson {
  metric: Labels;
  value?: FloatJson;
  histogram?: HistogramJson;
  values?: FloatJson[];
  histograms?: HistogramJson[];
}

type QueryData =
  | { resultType: 'vector' | 'matrix'; result: SeriesJson[] }
  | { resultType: 'scalar' | 'string'; result: FloatJson };

/** A successful answer of Prometheus's HTTP API. */
export interface Envelope<Data = unknown> {
  status: 'success';
  data: Data;
  warnings?: string[];
  infos?: string[];
}

/** Ready for `JSON.stringify`, with numbers spelled as Prometheus spells them. */
export function toEnvelope(result: Result): Envelope<QueryData> {
  const { warnings, infos } = result;
  return {
    status: 'success',
    data: writeData(result),
    ...(warnings.length > 0 && { warnings }),
    ...(infos.length > 0 && { infos }),
  };
}

function writeData({ type, series, text }: Result): QueryData {
  if (type === 'string') {
    return { resultType: type, result: [(text?.time ?? 0) / 1000, text?.value ?? ''] };
  }
  if (type === 'scalar') {
    const [{ times, values }] = series;
    return { resultType: type, result: [times[0] / 1000, formatDecimal(values[0])] };
  }
  return { resultType: type, result: series.map((one) => writeSeries(one, type)) };
}

function writeSeries(series: ResultSeries, type: 'vector' | 'matrix'): SeriesJson {
  const metric = series.labels;
  const values: FloatJson[] = [];
  series.times.forEach((time, i) => values.push([time / 1000, formatValue(series.values[i])]));
  const histograms = (series.histograms ?? []).map(writeHistogram);
  if (type === 'vector') {
    return values.length > 0 ? { metric, value: values[0] } : { metric, histogram: histograms[0] };
  }
  return {
    metric,
    ...(values.length > 0 && { values }),
    ...(histograms.length > 0 && { histograms }),
  };
}

function writeHistogram(point: HistogramPoint): HistogramJson {
  const buckets = point.buckets.map(({ rule, lower, upper, count }): BucketJson => [
    rule,
    formatValue(lower),
    formatValue(upper),
    formatValue(count),
  ]);
  const totals = { count: formatValue(point.count), sum: formatValue(point.sum) };
  return [point.time / 1000, buckets.length > 0 ? { ...totals, buckets } : totals];
}

/** Reads a query's answer, checking its shape: a `remote` error says which part is wrong. */
export function fromEnvelope(envelope: Envelope): Result {
  const { resultType: type, result } = expectObject(envelope.data, 'data');
  const rest = {
    warnings: expectTexts(envelope.warnings, 'warnings'),
    infos: expectTexts(envelope.infos, 'infos'),
    stats: { fragmentsRead: 0, fragmentsTotal: 0, milliseconds: 0, samplesRead: 0 },
  };
  if (type === 'vector' || type === 'matrix') {
    return { type, series: expectList(result, 'result').map(readSeries), ...rest };
  }
  if (type === 'scalar') return { type, series: [readSeries({ value: result })], ...rest };
  if (type !== 'string') throw unexpected('resultType');
  const [seconds, value] = expectList(result, 'result');
  return { type, series: [], text: { time: readTime(seconds), value: String(value) }, ...rest };
}

export function readSeries(json: unknown): ResultSeries {
  const { metric, value, values, histogram, histograms } = expectObject(json, 'series');
  const points = value ? [value] : expectList(values, 'values');
  const series: ResultSeries = {
    labels: readLabels(metric ?? {}),
    times: new Float64Array(points.length),
    values: new Float64Array(points.length),
  };
  points.forEach((point, i) => {
    const pair = expectList(point, 'point');
    series.times[i] = readTime(pair[0]);
    series.values[i] = readValue(pair[1]);
  });
  const natives = histogram ? [histogram] : expectList(histograms, 'histograms');
  if (natives.length > 0) series.histograms = natives.map(readHistogram);
  return series;
}

function readHistogram(json: unknown): HistogramPoint {
  const [seconds, body] = expectList(json, 'histogram');
  const { count, sum, buckets } = expectObject(body, 'histogram');
  return {
    time: readTime(seconds),
    count: readValue(count),
    sum: readValue(sum),
    buckets: expectList(buckets, 'buckets').map((bucket) => {
      const [rule, lower, upper, size] = expectList(bucket, 'bucket');
      return {
        rule: readValue(rule),
        lower: readValue(lower),
        upper: readValue(upper),
        count: readValue(size),
      };
    }),
  };
}

export function readLabels(json: unknown): Labels {
  const labels: Record<string, string> = {};
  for (const [name, value] of Object.entries(expectObject(json, 'label set'))) {
    if (typeof value !== 'string') throw unexpected('label value');
    putLabel(labels, name, value);
  }
  return labels;
}

function readTime(seconds: unknown): number {
  if (typeof seconds !== 'number') throw unexpected('timestamp');
  return Math.round(seconds * 1000);
}

function readValue(json: unknown): number {
  const value = typeof json === 'string' ? parseValue(json) : json;
  if (typeof value !== 'number') throw unexpected('value');
  return value;
}

export function expectObject(json: unknown, part: string): Record<string, unknown> {
  if (typeof json !== 'object' || json === null || Array.isArray(json)) throw unexpected(part);
  return json as Record<string, unknown>;
}

/** Go writes an empty list as `null`, or leaves it out. */
export function expectList(json: unknown, part: string): unknown[] {
  if (json === null || json === undefined) return [];
  if (!Array.isArray(json)) throw unexpected(part);
  return json;
}

export function expectTexts(json: unknown, part: string): string[] {
  return expectList(json, part).map(String);
}

function unexpected(part: string): FerulaError {
  return new FerulaError(
    'remote',
    `The answer has an unreadable ${part}, so it does not follow the Prometheus API. Check that the URL is that of a Prometheus-compatible server.`,
    { code: 'bad-answer' },
  );
}
