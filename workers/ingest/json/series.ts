import { readLabels, readSeries } from '../../model/envelope';
import { isKind } from '../../model/errors';
import { rebuildHistogram } from '../../model/histogram/rebuild';
import { PRECISIONS } from '../../model/import-report';
import type { Labels } from '../../model/labels';
import { parseValue } from '../../model/numbers';
import type { Samples } from '../../model/scan';
import { MAX_TAGS, TAG_LIMIT_CAUSE } from '../limits';
import { withName } from '../naming/file-names';
import { MAX_TIME, TIME_RANGE_CAUSE } from '../scan/timestamp';
import { LineFault } from '../text/line-reader';
import { objectOf, objectsOf, type JsonDialect, type JsonObject, type JsonRows } from './rows';

interface JsonSeries {
  labels: Labels;
  /** Numbers and native histograms come in lists of their own. */
  lists: Samples[];
  /** Whether times were written in seconds, as the query API does, or in milliseconds. */
  unit: 's' | 'ms';
  /** How many values were `null`. */
  empty: number;
}

const isSeries = (json: JsonObject): boolean =>
  typeof json.metric === 'object' &&
  ['value', 'values', 'histogram', 'histograms'].some((key) => key in json);
const seriesIn = (json: JsonObject): JsonObject[] =>
  (isSeries(json) ? [json] : objectsOf(objectOf(json.data).result)).filter(isSeries);

/** One series of a query's answer, or a whole answer that lay too deep to be cut into them. */
export const prometheusAnswer: JsonDialect = {
  format: 'query-json',
  fits: (json) => seriesIn(json).length > 0,
  read(json, rows) {
    for (const series of seriesIn(json)) addSeries(() => fromAnswer(series), rows);
  },
};

export const victoriaMetricsExport: JsonDialect = {
  format: 'json-lines',
  fits: (json) => isSeries(json) && 'timestamps' in json,
  read: (json, rows) => addSeries(() => fromExport(json), rows),
};

function addSeries(read: () => JsonSeries, { reading, line }: JsonRows): void {
  const { batcher, database, log, lineBase } = reading;
  const { labels, lists, unit, empty } = asServerWrites(read);
  if (Object.keys(labels).length > MAX_TAGS) throw new LineFault(0, TAG_LIMIT_CAUSE);
  if (!lists.every(({ times }) => times.every((time) => Math.abs(time) <= MAX_TIME))) {
    throw new LineFault(0, TIME_RANGE_CAUSE);
  }
  const named = withName(labels, reading, line);
  const stamp = { time: 0, unit: PRECISIONS.indexOf(unit) };
  for (const samples of lists) {
    batcher.addSeries(database, named, samples, line + lineBase);
    for (stamp.time of samples.times) log.row(line, stamp);
  }
  if (empty > 0) log.notice('empty-value', line, empty);
}

function asServerWrites(read: () => JsonSeries): JsonSeries {
  try {
    return read();
  } catch (error) {
    if (!isKind(error, 'remote')) throw error;
    throw new LineFault(0, 'A label, time or value of this series is not as a server writes it.');
  }
}

function fromAnswer(json: unknown): JsonSeries {
  const { labels, times, values, histograms = [] } = readSeries(json);
  const natives = {
    times: Float64Array.from(histograms, ({ time }) => time),
    values: new Float64Array(histograms.length),
    histograms: histograms.map(rebuildHistogram),
  };
  return { labels, lists: [{ times, values }, natives], unit: 's', empty: 0 };
}

function fromExport({ metric, values, timestamps }: JsonObject): JsonSeries {
  if (!Array.isArray(values) || !Array.isArray(timestamps) || values.length !== timestamps.length) {
    throw new LineFault(0, '"values" and "timestamps" are not two lists of the same length.');
  }
  const present = [...values.keys()].filter((i) => values[i] !== null);
  const samples = {
    times: Float64Array.from(present, (i) => Math.floor(numberOf(timestamps[i]))),
    values: Float64Array.from(present, (i) => numberOf(values[i])),
  };
  const empty = values.length - present.length;
  return { labels: readLabels(metric), lists: [samples], unit: 'ms', empty };
}

function numberOf(json: unknown): number {
  const value = typeof json === 'string' ? parseValue(json) : json;
  if (typeof value === 'number') return value;
  throw new LineFault(0, 'A time or value of this series is not a number.');
}
