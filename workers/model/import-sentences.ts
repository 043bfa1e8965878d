import { formatCount, plural } from './counts';
import {
  LISTED_LINES,
  PRECISIONS,
  type BadLine,
  type FileReport,
  type ImportFormat,
  type ImportReport,
  type NameCollision,
  type NamingRule,
  type Notice,
  type NoticeKind,
  type Precision,
} from './import-report';
import type { TableReport } from './table-report';

/** The words of a report, so that the page and the command say the same. */

const FORMAT_NAMES: Record<ImportFormat, string> = {
  'line-protocol': 'line protocol',
  'prometheus-text': 'Prometheus text',
  openmetrics: 'OpenMetrics',
  'query-json': 'a saved query answer',
  'json-lines': 'JSON lines',
  'json-records': 'JSON records',
  'influxql-json': 'an InfluxQL answer',
  'telegraf-json': "Telegraf's JSON",
  'grafana-json': "Grafana's data frames",
  'k6-json': "k6's JSON",
  'otlp-json': 'OTLP JSON',
  'annotated-csv': 'annotated CSV',
  csv: 'CSV',
  promqltest: 'promqltest load blocks',
  'prometheus-data': 'a Prometheus data folder',
  archive: 'an archive',
};

const PRECISION_NAMES: Record<Precision, string> = {
  ns: 'nanoseconds',
  us: 'microseconds',
  ms: 'milliseconds',
  s: 'seconds',
  m: 'minutes',
  h: 'hours',
};

export const RULE_NAMES: Record<NamingRule, string> = {
  'measurement-field': 'measurement and field',
  'value-field': 'measurement alone',
  'name-tag': '__name__ tag',
  'telegraf-v2': 'Telegraf version 2',
  'telegraf-v1': 'Telegraf version 1',
  'as-written': 'as written',
  text: 'text, not a metric',
};

const NOTICES: Record<NoticeKind, (count: number) => string> = {
  rounded: (n) => `Rounded ${plural(n, 'integer')} above 2^53 to the nearest float`,
  untimed: (n) => `Gave the import's time to ${plural(n, 'row')} without a timestamp`,
  'stray-time': (n) =>
    `Stored ${plural(n, 'row')} with an unlikely time: zero, before 1900 or from 2200 on`,
  'empty-value': (n) => `Skipped ${plural(n, 'empty value')}`,
  'unreadable-value': (n) => `Skipped ${plural(n, 'cell')} of text in columns of numbers`,
  unit: (n) => `Dropped the unit or currency sign from ${plural(n, 'number')}, without scaling`,
  'mixed-units': (n) =>
    `Skipped ${plural(n, 'cell')} in columns that mix units; save them unformatted`,
  'serial-date': (n) => `Read ${plural(n, 'time')} as a spreadsheet's count of days since 1900`,
  'no-zone': (n) => `Read ${plural(n, 'time')} without a zone as UTC`,
  'unclear-zone': (n) =>
    `Read ${plural(n, 'time')} as UTC, because CST, IST and AST each name several zones; give the zone`,
  'time-from-name': (n) => `Gave the time in the file's name to ${plural(n, 'row')}`,
  'http-header': (n) => `Skipped ${plural(n, 'line')} of HTTP headers`,
  scaled: (n) => `Scaled ${plural(n, 'number')} to a base unit, such as bytes or seconds`,
  'no-header': () => 'The table has no header, so its columns are named by position',
  'unsupported-type': (n) => `Skipped ${plural(n, 'point')} of histograms and summaries`,
  'repeated-field': (n) => `Kept the last value of ${plural(n, 'field')} named twice in one row`,
  exemplar: (n) => `Skipped ${plural(n, 'exemplar')}`,
  'native-histogram': (n) =>
    `Skipped ${plural(n, 'native histogram')}, which this format does not hold in full`,
  unnamed: (n) => `Named ${plural(n, 'series', 'series')} without a metric name after the file`,
  'short-time': () =>
    'The last row is decades older than the one before, so the file may be cut off in its timestamp',
  'cut-short': () => 'The data stops before its end, so the rest of the file is missing',
  'non-data-line': (n) => `Skipped ${plural(n, 'line')} of titles, totals, prompts or messages`,
  recoded: () =>
    'Read text that is not UTF-8 as Windows-1252; if names look wrong, save the file as UTF-8',
};

/** These lose and change nothing. */
const isQuiet = ({ kind }: Notice): boolean => kind === 'time-from-name';

/** `Skipped 2 empty values (lines 4, 9).` */
function describeNotice({ kind, count, lines }: Notice): string {
  if (lines.length === 0) return `${NOTICES[kind](count)}.`;
  const more = count > lines.length && lines.length > 1 ? ', …' : '';
  const where = `${lines.length > 1 ? 'lines' : 'line'} ${lines.join(', ')}${more}`;
  return `${NOTICES[kind](count)} (${where}).`;
}

/** `line 3, column 7: A tag has no value. …` */
export function describeBadLine({ line, column, cause }: BadLine): string {
  return `line ${line}, column ${column}: ${cause}`;
}

/** `seconds`, or `nanoseconds (20 rows), seconds (1 row)`; '' where no timestamp was a number. */
function describePrecisions({ precisions }: Pick<FileReport, 'precisions'>): string {
  const used = PRECISIONS.filter((unit) => precisions[unit]);
  const share = (unit: Precision) =>
    used.length > 1 ? ` (${plural(precisions[unit] ?? 0, 'row')})` : '';
  return used.map((unit) => PRECISION_NAMES[unit] + share(unit)).join(', ');
}

/** `line protocol, gzip, UTF-8, timestamps in seconds, 24 rows` */
export function describeFile(file: FileReport): string {
  if (!file.format) return 'not read';
  if (file.format === 'archive') return FORMAT_NAMES.archive;
  const precisions = describePrecisions(file);
  const facts = [
    FORMAT_NAMES[file.format],
    file.gzip && 'gzip',
    file.zstd && 'zstd',
    file.encoding,
  ];
  return [...facts, precisions && `timestamps in ${precisions}`, plural(file.rows, 'row')]
    .filter(Boolean)
    .join(', ');
}

/** `Imported 24 rows into prom: 24 samples in 12 series of 3 metrics.` */
export function describeTotals(report: ImportReport): string {
  const { rows, databases, samples, series, metricCount } = report;
  const held = `${plural(samples, 'sample')} in ${formatCount(series)} series of ${plural(metricCount, 'metric')}`;
  return `Imported ${plural(rows, 'row')} into ${databases.join(', ')}: ${held}.`;
}

/** `Columns of a.csv and 2 more files` */
export function describeTable({ file, fileCount }: TableReport): string {
  return `Columns of ${file}${fileCount > 1 ? ` and ${plural(fileCount - 1, 'more file')}` : ''}`;
}

export function describeOverwrite(overwrite: ImportReport['overwrites'][number]): string {
  const { measurement, field, file, line, byFile, byLine } = overwrite;
  const [from, by] = file === byFile ? ['', ''] : [` of ${file}`, ` of ${byFile}`];
  return `${measurement} ${field} on line ${line}${from}, replaced by line ${byLine}${by}`;
}

function describeCollision({ selector, sources }: NameCollision): string {
  const fields = sources.map(({ measurement, field }) => `field "${field}" of "${measurement}"`);
  return `${selector} comes from ${fields.join(' and ')}. Where their tags agree, they make one series.`;
}

/** What was refused, skipped or changed in one file, a sentence each. */
export function fileWarnings(file: FileReport): string[] {
  const { refusal, badLineCount, notices, precisions } = file;
  if (refusal) return [`Not imported. ${refusal}`];
  const skipped = badLineCount > 0 ? [`Skipped ${plural(badLineCount, 'bad line')}.`] : [];
  const units = `Read timestamps in several units: ${describePrecisions(file)}. If one unit was meant, look for a line that is cut short.`;
  const mixed = Object.keys(precisions).length > 1 ? [units] : [];
  return [
    ...(file.warnings ?? []),
    ...skipped,
    ...mixed,
    ...notices.filter((one) => !isQuiet(one)).map(describeNotice),
  ];
}

/** What is worth knowing of one file, though it is no warning. */
export function fileNotes({ notices, notes = [] }: FileReport): string[] {
  return [...notes, ...notices.filter(isQuiet).map(describeNotice)];
}

/** What happened between rows, and so belongs to no one file. */
export function importWarnings(report: ImportReport): string[] {
  const { overwritten, overwrites, hidden, collisions } = report;
  const example = overwrites.length > 0 ? ` (first: ${describeOverwrite(overwrites[0])})` : '';
  return [
    overwritten > 0 &&
      `Overwrote ${plural(overwritten, 'value')} with a later one of the same series and time${example}.`,
    hidden > 0 &&
      `PromQL sees only the last sample in each millisecond, which hides ${plural(hidden, 'stored value')}.`,
    ...unknownColumns(report).map(
      (name) => `No table has the column "${name}", which was given a role.`,
    ),
    // Tables with one header come to the same metrics by design.
    ...collisions.filter(({ sources }) => !isOneColumn(sources, report)).map(describeCollision),
  ].filter((warning) => warning !== false);
}

function unknownColumns({ options, tables = [] }: ImportReport): string[] {
  const known = new Set(tables.flatMap(({ columns }) => columns.map(({ name }) => name)));
  const isComplete = tables.length < LISTED_LINES;
  return Object.keys(options.columns ?? {}).filter((name) => isComplete && !known.has(name));
}

function isOneColumn(sources: NameCollision['sources'], { tables = [] }: ImportReport): boolean {
  const isShared = tables.some(({ fileCount }) => fileCount > 1);
  return isShared && sources.every(({ field }) => field === sources[0].field);
}

/** What is worth knowing, though nothing was lost. */
export function importNotes({ repeated = 0, passedOver }: ImportReport): string[] {
  const note = `Kept once ${plural(repeated, 'value')} that another row gave again, for the same series and time.`;
  return [...(repeated > 0 ? [note] : []), ...(passedOver ? [describePassedOver(passedOver)] : [])];
}

const NAMED_FILES = 5;

export function describePassedOver({ count, names }: Required<ImportReport>['passedOver']): string {
  const named = `${names.slice(0, NAMED_FILES).join(', ')}${count > NAMED_FILES ? ', …' : ''}`;
  return `Passed over ${plural(count, 'file')} without metrics: ${named}.`;
}
