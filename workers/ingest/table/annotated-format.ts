import { labelsKey } from '../../model/labels';
import { VALUE_FIELD } from '../../model/rows';
import { FileLog } from '../file-log';
import type { Format, Reading } from '../format';
import { stemOf } from '../naming/file-names';
import { TextLineReader } from '../text/line-reader';
import type { TextSource } from '../text/source';
import { AnnotatedReader, type AnnotatedLayout, type AnnotatedRow } from './annotated';
import { isTypedName } from './annotated-columns';
import { isRounded } from './numbers';
import { cellsOf } from './layout';
import { logRow } from './times';

const ANNOTATION_LINE = /^\s*"?#(?:datatype|group|default)\b[^,;\t]*([,;\t])/;
const MOVED_ANNOTATION = /([,;\t]) *"?#(datatype|group|default)"? *(?:\1|$)/;
const HEADER_LINE =
  /^(?:"")?([,;\t])"?result"?\1"?table"?\1|^(?=.*\b_field\b)(?=.*\b_value\b).*([,;\t])"?_(?:value|field)\b|^(?=.*\bresult\b)(?=.*\btable\b)(?=.*\b_time\b).*([,;\t])"?(?:result|table)\b/;
const FIRST_DELIMITER = /^(?:"[^"]*"|[^#,;\t"][^,;\t"]*)([,;\t])/;
const RESULT_HEADER = /(?:^|[,;\t])[ "]*result[ "]*(?:[,;\t]|$)/;
const RESULT_NAME = /^[ "]*(?:#default)?[ "]*[,;\t][ "]*([^,;\t" ][^,;\t"]*)/;

/** Reads InfluxDB's annotated CSV: a query's tables, with or without their annotations, or a file for `influx write`. */
export const annotatedTable: Format = ({ lines }) => {
  const layout = layoutOf(lines.slice(0, 20));
  if (!layout) return undefined;
  return async (source, reading) => {
    const pass = (text: TextSource, log: FileLog, take: (row: AnnotatedRow) => void) =>
      text.readLines(new AnnotatedReader(log, reading.options, layout, take));
    const results = new Results();
    const names = new ResultNames(new FileLog());
    await source.ahead().readLines(names);
    if (names.done) await pass(source.ahead(), FileLog.unheard(), (row) => results.add(row));
    await pass(source, reading.log, (row) => store(results.labelled(row), reading));
    return 'annotated-csv';
  };
};

function layoutOf(lines: readonly string[]): AnnotatedLayout | undefined {
  const isMoved = lines.some((line) => MOVED_ANNOTATION.exec(line)?.[2] === 'datatype');
  for (const [index, line] of lines.entries()) {
    const moved = isMoved ? MOVED_ANNOTATION.exec(line) : null;
    const match =
      moved ?? ANNOTATION_LINE.exec(line) ?? HEADER_LINE.exec(line) ?? typedHeader(line);
    const delimiter = match?.slice(1).find(Boolean);
    if (!delimiter) continue;
    const start = lines.findIndex(
      (text, i) => i === index || /^\s*"?#(?:constant|timezone)/.test(text),
    );
    const annotationColumn = moved ? cellsOf(line, delimiter).indexOf(`#${moved[2]}`) : 0;
    return { delimiter, firstLine: start + 1, annotationColumn };
  }
  return undefined;
}

function typedHeader(line: string): RegExpExecArray | undefined {
  const match = line.includes('|') ? FIRST_DELIMITER.exec(line) : null;
  return match && cellsOf(line, match[1]).some(isTypedName) ? match : undefined;
}

/** A quick look, which is done once the file may hold two results. */
class ResultNames extends TextLineReader {
  private first: string | undefined;

  protected readLine(text: string): void {
    const name = RESULT_NAME.exec(text)?.[1];
    if (name === 'result') return;
    // Where the column has been moved, only a full reading can tell.
    if (RESULT_HEADER.test(text)) this.done = true;
    else if (name !== undefined) this.done = name !== (this.first ??= name);
  }
}

/** Finds the results of a query that hold the same series, and so would overwrite one another. */
class Results {
  private readonly bySeries = new Map<string, string>();
  private readonly overlapping = new Set<string>();

  add({ result, measurement, tags, values }: AnnotatedRow): void {
    for (const { name } of values) {
      const key = JSON.stringify([measurement, name, labelsKey(tags)]);
      const other = this.bySeries.get(key);
      if (other === undefined) this.bySeries.set(key, result);
      else if (other !== result) this.overlapping.add(other).add(result);
    }
  }

  labelled(row: AnnotatedRow): AnnotatedRow {
    const { result, tags } = row;
    return result && this.overlapping.has(result) ? { ...row, tags: { ...tags, result } } : row;
  }
}

function store({ measurement, tags, values, stamp, line }: AnnotatedRow, reading: Reading): void {
  const { log, batcher, database } = reading;
  const byContent = measurement || values[0].name === VALUE_FIELD ? 'auto' : 'field';
  const naming = reading.options.naming === 'plain' ? 'plain' : byContent;
  const builder = batcher.pending.measurement(database, measurement || stemOf(reading), naming);
  const { time, nanos } = stamp ?? { time: reading.now, nanos: 0 };
  const row = builder.addRow(builder.tagSet(tags), time, nanos, line + reading.lineBase);
  for (const { name, value, type, cell } of values) {
    const isText = typeof value === 'string';
    const isNew = isText
      ? builder.textField(name).addText(row, value)
      : builder.field(name).add(row, value, type);
    if (!isNew) log.notice('repeated-field', line);
    if (!isText && type !== 'float' && isRounded(cell, value)) log.notice('rounded', line);
  }
  logRow(log, line, stamp);
}
