import { readLabels, readSeries } from '../../model/envelope';
import { isKind } from '../../model/errors';
import { rebuildHistogram } from '../../model/histogram/rebuild';
import type { Labels } from '../../model/labels';
import { parseValue } from '../../model/numbers';
import type { Samples } from '../../model/scan';
import { LineFault } from '../text/line-reader';

/** Some VictoriaMetrics versions write these bare, which JSON does not allow. */
const BARE_NON_FINITE = /("(?:[^"\\]|\\.)*"?)|[+-]?(?:NaN|Inf(?:inity)?)/g;

interface JsonSeries {
  labels: Labels;
  /** Numbers and native histograms come in lists of their own. */
  lists: Samples[];
  /** Whether times were written in seconds, as the query API does, or in milliseconds. */
  unit: 's' | 'ms';
  /** How many values were `null`. */
  empty: number;
}

/** Reads one series of a query's answer, or one line of an export. Throws a `LineFault`. */
export function readJsonSeries(text: string): JsonSeries {
  const json = parse(text);
  if (json.status === 'error') {
    throw new LineFault(0, `It is a server's error, not data: ${String(json.error).slice(0, 200)}`);
  }
  if (
    !('metric' in json) ||
    !['value', 'values', 'histogram', 'histograms'].some((key) => key in json)
  ) {
    throw new LineFault(
      0,
      'This JSON is no series. Save the answer of /api/v1/query, /api/v1/query_range or /api/v1/export.',
    );
  }
  try {
    return 'timestamps' in json ? fromExport(json) : fromAnswer(json);
  } catch (error) {
    if (!isKind(error, 'remote')) throw error;
    throw new LineFault(0, 'A label, time or value of this series is not as a server writes it.');
  }
}

function parse(text: string): Record<string, unknown> {
  const quoted = () => text.replace(BARE_NON_FINITE, (word, string) => string ?? `"${word}"`);
  for (const spell of [() => text, quoted]) {
    try {
      return Object(JSON.parse(spell()));
    } catch {
      continue;
    }
  }
  throw new LineFault(0, 'The JSON is damaged or cut short. Save it again.');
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

function fromExport({ metric, values, timestamps }: Record<string, unknown>): JsonSeries {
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
