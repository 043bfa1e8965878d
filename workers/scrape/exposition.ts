import { MetadataComments } from '../ingest/exposition/metadata';
import { readSeriesText } from '../ingest/exposition/series-text';
import { LineFault } from '../ingest/text/line-reader';
import { labelValue, METRIC_NAME, type Labels } from '../model/labels';
import { formatOpenMetrics, parseValue } from '../model/numbers';
import type { MetricMetadata } from '../model/source';
import type { Pacer } from '../model/task';

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const SAMPLE = new RegExp(
  String.raw`^[ \t]*(?![ \t])([^\s{]*[ \t]*\{[^"}]*(?:${STRING}[^"}]*)*\}|[^\s{]+(?=[ \t]))[ \t]*([^ \t]+)(?:[ \t]+([^ \t#]+))?[ \t]*(#.*)?$`,
  's',
);
const STRINGS = new RegExp(STRING, 'gs');
/** What may stand outside the quotes of a series. */
const UNQUOTED = /^(?:[a-zA-Z_:][\w:]*)?\s*(?:\{(?:[\s,=]|[a-zA-Z_]\w*\b)*\})?$/;
const TYPE = /^#[ \t]+TYPE[ \t]/;
const TYPES = {
  text: ['counter', 'gauge', 'histogram', 'summary', 'untyped'],
  openmetrics: 'counter gauge histogram gaugehistogram summary info stateset unknown'.split(' '),
};
const LONGEST_LINE = 1 << 20;

export type Format = keyof typeof TYPES;

export interface SampleVisitor {
  /** `series` is as written, and `type` the one declared last. `time` is the line's own. */
  (series: string, type: string, value: number, time: number | undefined): void;
}

/**
 * Reads a scrape as strictly as Prometheus does, where a dropped file is read forgivingly. It
 * throws at the first fault, and at a `LineFault` from the visitor, naming the line.
 */
export async function readExposition(
  body: string,
  format: Format,
  visit: SampleVisitor,
  pacer: Pacer,
): Promise<MetricMetadata[]> {
  const isOpenMetrics = format === 'openmetrics';
  const metadata = new MetadataComments();
  let type = '';
  let ended = false;

  function readLine(line: string): void {
    if (ended) refuse('Text follows "# EOF".');
    if (line.length > LONGEST_LINE) refuse('The line is longer than 1 MiB.');
    const first = line[0] > ' ' ? line[0] : line.trimStart().at(0);
    if (first === '#') {
      ended = isOpenMetrics && line === '# EOF';
      metadata.read(line.trimStart());
      if (TYPE.test(line)) readType(line);
    } else if (first) readSample(line);
    else if (isOpenMetrics) refuse('OpenMetrics allows no blank line.');
  }

  function readType(line: string): void {
    const words = line.trimEnd().split(/[ \t]/);
    type = words[words.length - 1];
    if (!TYPES[format].includes(type))
      refuse(`The type must be one of ${TYPES[format].join(', ')}.`);
  }

  function readSample(line: string): void {
    if (line.endsWith('\r')) refuse('The line ends in CR LF. End it in LF alone.');
    const [, series, value, stamp, exemplar] =
      SAMPLE.exec(line) ?? refuse('This is not a series and a value, such as up{job="a"} 1.');
    if (exemplar && !isOpenMetrics) refuse('Only OpenMetrics has exemplars.');
    if (stamp && !(isOpenMetrics ? Number.isFinite(parseValue(stamp)) : /^-?\d+$/.test(stamp))) {
      refuse(`The timestamp is not a count of ${isOpenMetrics ? 'seconds' : 'milliseconds'}.`);
    }
    const time = stamp ? Math.trunc(Number(stamp) * (isOpenMetrics ? 1000 : 1)) : undefined;
    visit(series, type, parseValue(value) ?? refuse('The value is not a number.'), time);
  }

  for (let at = 0, line = 1; at < body.length; line++) {
    const found = body.indexOf('\n', at);
    const end = found < 0 ? body.length : found;
    try {
      readLine(body.slice(at, end));
    } catch (error) {
      throw error instanceof LineFault ? new Error(`Line ${line}: ${error.cause}`) : error;
    }
    if (pacer.spend(end - at + 1)) await pacer.pause();
    at = end + 1;
  }
  if (isOpenMetrics && !ended && body !== '')
    throw new Error('The answer does not end in "# EOF".');
  return [...metadata.entries.values()];
}

function refuse(cause: string): never {
  throw new LineFault(0, cause);
}

/** The labels of a series as written, empty ones too, with `le` and `quantile` spelled as Prometheus 3 does. */
export function exposedLabels(series: string, type: string): Labels {
  const empty: string[] = [];
  const filled = readSeriesText(series, empty);
  const labels = { ...filled, ...Object.fromEntries(empty.map((name) => [name, ''])) };
  if (!UNQUOTED.test(series.replace(STRINGS, ''))) {
    refuse('A name of other than letters, digits and underscores must be in quotes.');
  }
  if (!labelValue(labels, METRIC_NAME)) refuse('The series has no metric name.');
  const bound = { histogram: 'le', summary: 'quantile' }[type];
  const number = bound === undefined ? undefined : parseValue(labelValue(labels, bound));
  return bound && number !== undefined ? { ...labels, [bound]: formatOpenMetrics(number) } : labels;
}
