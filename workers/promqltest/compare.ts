import { formatHistogram } from '../ingest/series-notation/histogram-literal';
import type { Sequence, Value, WrittenHistogram } from '../ingest/series-notation/sequence';
import { someBucket } from '../model/histogram/fields';
import { sameLayout } from '../model/histogram/layout';
import { compareLabels, formatLabels, labelsKey } from '../model/labels';
import { formatValue } from '../model/numbers';
import { quote } from '../model/quoting';
import type { Result, ResultSeries } from '../model/result';
import { formatDuration, type Steps } from '../model/time';
import { almostEqual } from '../promql/numeric/tolerance';
import type { Evaluation, Level, Message } from './evaluation';

const agree = (a: number, b: number) => almostEqual(a, b, 1e-6);

/** The lines of a diff: `-` for what was expected, `+` for what came instead. Empty when all is well. */
export function compareResult(expected: Evaluation, result: Result): string[] {
  if (result.type !== expected.type) {
    const actual = result.series.map((series) => `+ ${formatLabels(series.labels)}`);
    return [`expected a ${expected.type}, got a ${result.type}`, ...actual];
  }
  if (result.type === 'string') {
    const [wanted, actual] = [expected.text ?? '', result.text?.value ?? ''];
    return wanted === actual ? [] : [`- ${quote(wanted)}`, `+ ${quote(actual)}`];
  }
  const diff = compareSeries(expected, result.series);
  return diff.length > 0 ? diff : compareOrder(expected, result.series);
}

function compareSeries({ series: expected, grid }: Evaluation, actual: ResultSeries[]): string[] {
  const diff: string[] = [];
  const unseen = new Map(expected);
  for (const series of actual) {
    const name = formatLabels(series.labels);
    const wanted = unseen.get(labelsKey(series.labels))?.values;
    unseen.delete(labelsKey(series.labels));
    const values = valuesOnGrid(series, grid);
    if (typeof values === 'string') diff.push(`${name} ${values}`);
    else if (!wanted || !sameValues(wanted, values)) {
      if (wanted) diff.push(`- ${name} ${formatValues(wanted)}`);
      diff.push(`+ ${name} ${formatValues(values)}`);
    }
  }
  for (const { labels, values } of unseen.values()) {
    diff.push(`- ${formatLabels(labels)} ${formatValues(values)}`);
  }
  return diff;
}

function compareOrder(expected: Evaluation, series: ResultSeries[]): string[] {
  const actual = series.map(({ labels }) => labels);
  let wanted = actual;
  if (expected.ordered) wanted = [...expected.series.values()].map(({ labels }) => labels);
  else if (expected.type === 'matrix') wanted = actual.toSorted(compareLabels);
  const [want, got] = [wanted, actual].map((order) => order.map(formatLabels).join(', '));
  return want === got ? [] : ['the order differs', `- ${want}`, `+ ${got}`];
}

/** A series' points, one for each step, or a complaint about one that fits no step. */
function valuesOnGrid(series: ResultSeries, { start, end, step }: Steps): Sequence<Value> | string {
  const points: [time: number, value: Value | undefined][] = [
    ...Array.from(series.times, (time, i): [number, Value] => [time, series.values[i]]),
    ...(series.histograms ?? []).map(({ time, native }): [number, Value | undefined] => [
      time,
      native && { histogram: native, hinted: true },
    ]),
  ];
  const values: Sequence<Value> = [];
  for (const [time, value] of points) {
    const position = (time - start) / step;
    if (!Number.isInteger(position) || position < 0 || time > end || position in values) {
      return `has a point too many, at ${formatDuration(time)}`;
    }
    values[position] = value;
  }
  return Array.from(values);
}

function sameValues(expected: Sequence<Value>, actual: Sequence<Value>): boolean {
  const longer = expected.length > actual.length ? expected : actual;
  return longer.every((_, i) => {
    const [a, b] = [expected[i], actual[i]];
    if (typeof a === 'number' && typeof b === 'number') return agree(a, b);
    return typeof a === 'object' && typeof b === 'object' ? sameHistogram(a, b) : a === b;
  });
}

function sameHistogram({ histogram: a, hinted }: WrittenHistogram, actual: WrittenHistogram) {
  const b = actual.histogram;
  return (
    sameLayout(a, b) &&
    (!hinted || a.hint === b.hint) &&
    agree(a.count, b.count) &&
    agree(a.sum, b.sum) &&
    !someBucket(a, b, (x, y) => !agree(x, y))
  );
}

function formatValues(values: Sequence<Value>): string {
  const spell = (value: Value | undefined) => {
    if (typeof value === 'object') return formatHistogram(value.histogram);
    return typeof value === 'number' ? formatValue(value) : (value ?? '_');
  };
  return values.map(spell).join(' ');
}

/** Every expectation must match a message, and every message an expectation. */
export function compareMessages(
  level: Level,
  expected: Message[] | undefined,
  actual: string[],
): string[] {
  if (!expected) return [];
  const missing = expected.filter(({ matches }) => !actual.some((message) => matches(message)));
  const extra = actual.filter((message) => !expected.some(({ matches }) => matches(message)));
  return [
    ...missing.map(({ description }) => `- ${level} ${description}`),
    ...extra.map((message) => `+ ${level} msg: ${message}`),
  ];
}
