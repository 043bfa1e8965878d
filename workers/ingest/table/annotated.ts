import { putLabel } from '../../model/labels';
import { VALUE_FIELD } from '../batcher';
import type { Format, Reading } from '../format';
import { MAX_TAGS, TAG_LIMIT_CAUSE } from '../limits';
import { stemOf } from '../naming/file-names';
import { LineFault } from '../text/line-reader';
import { readTyped, rolesOf, type Annotations, type Roles } from './annotated-columns';
import { isRounded } from './numbers';
import { RecordReader } from './records';
import { logRow, TimeReader } from './times';

const ANNOTATION = /^#(datatype|group|default|constant|timezone|concat)(?:\s+(.*))?$/s;
const ANNOTATION_LINE = /^\s*"?#(?:datatype|group|default)\b[^,;\t]*([,;\t])/;
const DECIMAL_COMMA = /^-?\d+,\d+(?:e[-+]?\d+)?$/i;
const HEADER_LINE = /^(?:"")?([,;\t])"?result"?\1"?table"?\1|^(?=.*\b_field\b).*([,;\t])"?_value\b/;

/** Reads InfluxDB's annotated CSV: a query's tables, with or without their annotations. */
export const annotatedTable: Format = ({ lines }) => {
  for (const [index, line] of lines.slice(0, 20).entries()) {
    const [, first, second] = ANNOTATION_LINE.exec(line) ?? HEADER_LINE.exec(line) ?? [];
    if (!first && !second) continue;
    return async (source, reading) => {
      const start = lines.findIndex(
        (text, i) => i === index || /^\s*#(?:constant|timezone)/.test(text),
      );
      await source.readLines(new AnnotatedReader(reading, first ?? second, start + 1));
      return 'annotated-csv';
    };
  }
  return undefined;
};

class AnnotatedReader extends RecordReader {
  private annotations: Annotations = new Map();
  /** Columns that `#constant` adds to every row. */
  private constants: { type: string; name: string; value: string }[] = [];
  private header: string[] | undefined;
  private roles: Roles | undefined;
  private readonly times: TimeReader;
  private readonly stem: string;
  /** A spreadsheet that saves with semicolons writes decimal commas. */
  private readonly hasDecimalCommas: boolean;

  constructor(
    private readonly reading: Reading,
    delimiter: string,
    firstLine: number,
  ) {
    super(reading.log, delimiter, firstLine);
    this.times = new TimeReader({
      precision: reading.options.precision,
      order: reading.options.dateOrder,
    });
    this.stem = stemOf(reading);
    this.hasDecimalCommas = delimiter === ';';
  }

  protected readRecord(cells: string[], line: number): void {
    const [, annotation, firstCell = ''] = ANNOTATION.exec(cells[0]) ?? [];
    if (annotation) this.annotate(annotation, [firstCell, ...cells.slice(1)]);
    else if (cells[0].startsWith('#')) this.log.notice('non-data-line', line);
    else if (!this.header || this.isHeader(cells)) this.begin(cells);
    else if (this.header[1] === 'error' && this.header[2] === 'reference') {
      throw new LineFault(
        0,
        `The query ended with an error, so rows may be missing: ${cells[1].slice(0, 200)}`,
      );
    } else this.readRow(this.header, cells, line);
  }

  private annotate(name: string, cells: string[]): void {
    if (this.header) [this.header, this.annotations, this.constants] = [undefined, new Map(), []];
    if (name === 'timezone' || name === 'concat') {
      throw new LineFault(0, `#${name} is not obeyed. Write its effect into the rows.`);
    }
    if (name !== 'constant') this.annotations.set(name, cells);
    else {
      const [type, label = '', value = label] = cells.filter((cell) => cell !== '');
      this.constants.push({ type, name: type === 'measurement' ? '_measurement' : label, value });
    }
  }

  /** Tables without annotations follow one another with nothing but a header between. */
  private isHeader(cells: readonly string[]): boolean {
    if (cells[1] === 'error' && cells[2] === 'reference') return true;
    return (
      (cells[1] === 'result' && cells[2] === 'table') ||
      (cells.includes('_value') && cells.includes('_field'))
    );
  }

  private begin(header: string[]): void {
    const { annotations, constants } = this;
    const extend = (name: string, more: string[]) =>
      annotations.set(name, [...header.map((_, i) => annotations.get(name)?.[i] ?? ''), ...more]);
    extend(
      'datatype',
      constants.map(({ type }) => type),
    );
    extend(
      'default',
      constants.map(({ value }) => value),
    );
    this.header = [...header, ...constants.map(({ name }) => name)];
    this.roles = undefined;
  }

  private pointed(cell: string, type: string): string {
    const isNumber = this.hasDecimalCommas && type !== 'string' && DECIMAL_COMMA.test(cell);
    return isNumber ? cell.replace(',', '.') : cell;
  }

  private readRow(header: readonly string[], written: string[], line: number): void {
    const { log, reading } = this;
    const width = header.length - this.constants.length;
    const isCut = written.length < header.findLastIndex((name, i) => i < width && name !== '') + 1;
    if (isCut || written.slice(width).some((cell) => cell !== '')) {
      throw new LineFault(0, `The row has ${written.length} cells, and its header ${width}.`);
    }
    const defaults = this.annotations.get('default') ?? [];
    const cells = header.map((_, i) => written[i] || defaults[i]);
    const roles = (this.roles ??= rolesOf(header, this.annotations, cells));
    if (roles.tags.length > MAX_TAGS) throw new LineFault(0, TAG_LIMIT_CAUSE);
    const stamp = roles.time === undefined ? undefined : this.times.read(cells[roles.time]);
    if (typeof stamp === 'string') throw this.faultIn(written, roles.time ?? 0, stamp);

    const values = roles.values.flatMap(({ column, type }) => {
      if (cells[column] === '') return [];
      const typed = readTyped(this.pointed(cells[column], type), type);
      if (!typed)
        throw this.faultIn(written, column, `The value is not of its column's type, ${type}.`);
      const name = header[column] !== '_value' ? header[column] : cells[roles.field ?? -1];
      return { ...typed, cell: cells[column], name: name || VALUE_FIELD };
    });
    const empty = roles.values.length - values.length;
    if (empty > 0) log.notice('empty-value', line, empty);
    if (values.length === 0) return;

    const tags: Record<string, string> = {};
    for (const column of roles.tags) putLabel(tags, header[column], cells[column]);
    const measurement = cells[roles.measurement ?? -1];
    const byContent = measurement || values[0].name === VALUE_FIELD ? 'auto' : 'field';
    const naming = reading.options.naming === 'plain' ? 'plain' : byContent;
    const builder = reading.batcher.pending.measurement(
      reading.database,
      measurement || this.stem,
      naming,
    );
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
}
