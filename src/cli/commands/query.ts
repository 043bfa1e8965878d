import { failureEnvelope } from '../../../workers/api/failures';
import { formatLabels } from '../../../workers/model/labels';
import { formatValue } from '../../../workers/model/numbers';
import {
  bucketTexts,
  type HistogramPoint,
  type Result,
  type ResultSeries,
} from '../../../workers/model/result';
import { resultJson } from '../../../workers/model/result-json';
import { dialectOf } from '../../../workers/promql/dialect';
import { parse } from '../../../workers/promql/syntax/parse';
import { usageError } from '../arguments';
import { defineCommand, type Options, type Values } from '../command';
import { loadFiles } from '../load';
import { DIALECT_OPTION, LOAD_OPTIONS, RANGE_OPTIONS, readRange, readTime } from '../options';
import { note, print, printAll } from '../output';
import { describeSpan } from '../report-text';
import { applyRules, readRuleFiles } from '../rules';

/** A result for people, laid out as `promtool query` lays it out. One piece for each series. */
function* resultText({ type, series, text }: Result): Generator<string> {
  if (text) yield `string: ${pointText(text.value, text.time)}\n`;
  for (const one of series) {
    const head = type === 'scalar' ? 'scalar:' : `${formatLabels(one.labels)} =>`;
    yield `${[head, ...pointTexts(one)].join(type === 'matrix' ? '\n' : ' ')}\n`;
  }
}

function pointTexts({ times, values, histograms = [] }: ResultSeries): string[] {
  const floats = Array.from(times, (time, i) => ({ time, text: formatValue(values[i]) }));
  return [...floats, ...histograms.map((point) => ({ ...point, text: histogramText(point) }))]
    .sort((a, b) => a.time - b.time)
    .map(({ text, time }) => pointText(text, time));
}

const pointText = (value: string, time: number) => `${value} @[${time / 1000}]`;

function histogramText(point: HistogramPoint): string {
  const parts = [
    `count: ${formatValue(point.count)}`,
    `sum: ${formatValue(point.sum)}`,
    ...bucketTexts(point).map(({ interval, count }) => `${interval}: ${formatValue(count)}`),
  ];
  return `{${parts.join(', ')}}`;
}

const OPTIONS = {
  time: { value: 'T', help: "Unix seconds or RFC 3339 (default: the newest sample's time)." },
  ...RANGE_OPTIONS,
  rules: {
    value: 'YAML',
    multiple: true,
    help: 'Apply a Prometheus rule file first. May be repeated.',
  },
  json: { help: "Print the HTTP API's envelope." },
  ...DIALECT_OPTION,
  ...LOAD_OPTIONS,
} as const satisfies Options;

export const query = defineCommand({
  usage: 'query EXPR FILE… [--time T | --start T --end T --step D] [OPTIONS]',
  summary: 'Answer a PromQL expression from files.',
  details:
    'A FILE is a dump or a Prometheus snapshot, plain or in an archive, a backup, a folder, or - for standard input.',
  options: OPTIONS,
  examples: [
    "ferula query 'avg by (host) (cpu_usage_idle)' telegraf.lp",
    "ferula query 'rate(http_requests_total[5m])' dumps/ --time 2024-03-01T12:00:00Z",
    'ferula query up export.lp.gz --start 1709258312 --end 1709261912 --step 1m --json',
    'ferula query ALERTS incident.lp --rules alerts.yml',
  ],

  async run([expression, ...paths], values) {
    if (paths.length === 0) {
      throw usageError("Give an expression and at least one file: ferula query 'up' dump.lp");
    }
    const result = await answer(expression, paths, values).catch(async (error) => {
      if (values.json) await print(JSON.stringify(failureEnvelope(error)));
      throw error;
    });
    for (const warning of result.warnings) note(warning);
    for (const info of result.infos) note(info);
    await printAll(values.json ? resultJson(result) : resultText(result));
    if (values.json) await print('');
    return 0;
  },
});

async function answer(query: string, paths: string[], values: Values<typeof OPTIONS>) {
  const isRange = (values.start ?? values.end ?? values.step) !== undefined;
  if (isRange && values.time !== undefined) {
    throw usageError('Give --time for an instant, or --start, --end and --step for a range.');
  }
  const range = isRange ? readRange(values) : undefined;
  const time = values.time === undefined ? undefined : readTime('time', values.time);
  // A mistake in the expression is not worth the wait for a large file.
  parse(query, dialectOf(values.dialect));
  const ruleFiles = values.rules && (await readRuleFiles(values.rules));

  const { engine, source } = await loadFiles(paths, values);
  if (ruleFiles) await applyRules({ engine, source }, ruleFiles);
  const span = await engine.timeSpan(source);
  const result = range
    ? await engine.queryRange(source, { query, ...range })
    : await engine.query(source, { query, time: time ?? span?.end ?? Date.now() });
  if (result.series.length === 0 && !result.text && span && !values.json) {
    note(`The result is empty. The data runs ${describeSpan(span)}.`);
  }
  return result;
}
