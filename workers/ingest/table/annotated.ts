import { LISTED_LINES, type ImportOptions } from '../../model/import-report';
import { putLabel, type Labels } from '../../model/labels';
import { VALUE_FIELD, type FieldType } from '../../model/rows';
import type { FileLog } from '../file-log';
import { MAX_TAGS, TAG_LIMIT_CAUSE } from '../limits';
import { readZone } from '../scan/zone';
import { LineFault } from '../text/line-reader';
import {
  isTypedName,
  orderIn,
  readTyped,
  respelled,
  rolesOf,
  type Annotations,
  type Roles,
} from './annotated-columns';
import { AnnotatedSample } from './annotated-sample';
import { isNull } from './numbers';
import { faultIn, RecordReader, withFirst } from './records';
import { TimeReader, type Stamp } from './times';

const ANNOTATION = /^#(datatype|group|default|constant|timezone|concat)(?:\s+(.*))?$/s;
const DECIMAL_COMMA = /^-?\d+,\d+(?:e[-+]?\d+)?$/i;

export interface AnnotatedRow {
  /** Each is '' where the table has none. */
  result: string;
  measurement: string;
  tags: Labels;
  /** At least one. */
  values: { name: string; value: number | string; type: FieldType; cell: string }[];
  stamp: Stamp | undefined;
  line: number;
}

export interface AnnotatedLayout {
  delimiter: string;
  firstLine: number;
  /** Where `#datatype` and its kin stand: first, unless a spreadsheet has moved the columns. */
  annotationColumn: number;
}

/** Follows the annotations and headers of a file, and hands on each row as they describe it. */
export class AnnotatedReader extends RecordReader {
  private annotations: Annotations = new Map();
  /** Columns that `#constant` adds to every row. */
  private constants: { type: string; name: string; value: string }[] = [];
  private zone: string | undefined;
  private header: string[] | undefined;
  private table: { roles: Roles; times: TimeReader; sample: AnnotatedSample } | undefined;
  private readonly samples = new Map<string, AnnotatedSample>();
  /** A spreadsheet that saves with semicolons writes decimal commas. */
  private readonly hasDecimalCommas: boolean;

  constructor(
    log: FileLog,
    private readonly options: ImportOptions,
    private readonly layout: AnnotatedLayout,
    private readonly onRow: (row: AnnotatedRow) => void,
  ) {
    super(log, layout.delimiter, layout.firstLine);
    this.zone = options.zone;
    this.hasDecimalCommas = layout.delimiter === ';';
  }

  protected readRecord(written: string[], line: number): void {
    const { annotationColumn } = this.layout;
    const cells = annotationColumn > 0 ? withFirst(written, [annotationColumn]) : written;
    const [, annotation, firstCell = ''] = ANNOTATION.exec(cells[0]) ?? [];
    if (annotation) this.annotate(annotation, [firstCell, ...cells.slice(1)]);
    else if (cells[0].startsWith('#')) this.log.notice('non-data-line', line);
    else if (!this.header || isHeader(cells)) this.begin(cells);
    else if (this.header[1] === 'error' && this.header[2] === 'reference') {
      throw new LineFault(
        0,
        `The query ended with an error, so rows may be missing: ${cells[1].slice(0, 200)}`,
      );
    } else this.readRow(this.header, cells, line);
  }

  override async settle(final: boolean): Promise<void> {
    await super.settle(final);
    if (final) for (const sample of this.samples.values()) this.log.tables.push(sample.findings());
  }

  private annotate(name: string, cells: string[]): void {
    if (this.header) [this.header, this.annotations, this.constants] = [undefined, new Map(), []];
    const filled = cells.filter((cell) => cell !== '');
    if (name === 'timezone' && readZone(filled[0] ?? '')) this.zone = filled[0];
    else if (name === 'timezone' || name === 'concat') {
      throw new LineFault(0, `This #${name} is not obeyed. Write its effect into the rows.`);
    } else if (name === 'constant') {
      const [type, label = '', value = label] = filled;
      this.constants.push({ type, name: type === 'measurement' ? '_measurement' : label, value });
    } else this.annotations.set(name, cells);
  }

  /** A header may say `name|type|default` in place of annotations. */
  private begin(written: string[]): void {
    const { annotations, constants } = this;
    const columns = [
      ...written.map((cell) => (isTypedName(cell) ? cell.split('|') : [cell])),
      ...constants.map(({ name, type, value }) => [name, type, value]),
    ];
    for (const [part, name] of ['datatype', 'default'].entries()) {
      const annotated = annotations.get(name);
      annotations.set(
        name,
        columns.map((parts, i) => parts[part + 1] ?? annotated?.[i] ?? ''),
      );
    }
    this.header = columns.map(([name]) => name);
    this.table = undefined;
  }

  private tableOf(header: readonly string[], cells: string[]) {
    const { options, annotations, zone } = this;
    const roles = rolesOf(header, annotations, cells, options);
    const order = options.dateOrder ?? orderIn(annotations.get('datatype')?.[roles.time ?? -1]);
    const sample = this.samples.get(header.join()) ?? new AnnotatedSample(header, roles);
    if (this.samples.size < LISTED_LINES) this.samples.set(header.join(), sample);
    return { roles, sample, times: new TimeReader({ precision: options.precision, order, zone }) };
  }

  private readRow(header: readonly string[], written: string[], line: number): void {
    const width = header.length - this.constants.length;
    const isCut = written.length < header.findLastIndex((name, i) => i < width && name !== '') + 1;
    if (isCut || written.slice(width).some((cell) => cell !== '')) {
      throw new LineFault(0, `The row has ${written.length} cells, and its header ${width}.`);
    }
    const defaults = this.annotations.get('default') ?? [];
    const cells = header.map((_, i) => written[i] || defaults[i]);
    const { roles, times, sample } = (this.table ??= this.tableOf(header, cells));
    if (roles.tags.length > MAX_TAGS) throw new LineFault(0, TAG_LIMIT_CAUSE);
    const stamp = roles.time === undefined ? undefined : times.read(cells[roles.time]);
    if (typeof stamp === 'string') throw faultIn(written, roles.time ?? 0, stamp);

    const values = roles.values.flatMap(({ column, type, format }) => {
      const cell = cells[column];
      if (cell === '' || (type !== 'string' && isNull(cell))) return [];
      const isComma = this.hasDecimalCommas && type !== 'string' && DECIMAL_COMMA.test(cell);
      const typed = readTyped(respelled(cell, type, format ?? (isComma ? ',' : '')), type);
      if (!typed) throw faultIn(written, column, `The value is not of its column's type, ${type}.`);
      const name = header[column] !== '_value' ? header[column] : cells[roles.field ?? -1];
      return { ...typed, cell, name: name || VALUE_FIELD };
    });
    const empty = roles.values.length - values.length;
    if (empty > 0) this.log.notice('empty-value', line, empty);
    if (values.length === 0) return;
    sample.add(cells);

    const tags: Record<string, string> = {};
    for (const column of roles.tags) {
      if (!isNull(cells[column])) putLabel(tags, header[column], cells[column]);
    }
    const [result = '', measurement = ''] = [roles.result, roles.measurement].map(
      (column) => cells[column ?? -1],
    );
    this.onRow({ result, measurement, tags, values, stamp, line });
  }
}

/** Tables without annotations follow one another with nothing but a header between. */
function isHeader(cells: readonly string[]): boolean {
  if (cells[1] === 'error' && cells[2] === 'reference') return true;
  return (
    (cells[1] === 'result' && cells[2] === 'table') ||
    (cells.includes('_measurement') && cells.includes('table')) ||
    (cells.includes('_value') && cells.includes('_field')) ||
    cells.filter(isTypedName).length > 1
  );
}
