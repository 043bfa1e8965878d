import type { FileLog } from '../file-log';
import type { TextSource } from '../text/source';
import type { Rewrite } from './dialects';
import { isInstant, isTimeName, isValue, withoutHash, type Layout } from './layout';
import { RecordReader } from './records';

/** The rows of a file that share a header. It is the same object in every pass over the file. */
export interface Table {
  /** That of JSON records grows as their keys show. */
  header: string[];
  /** Where it first stands. */
  line: number;
}

export interface RowVisitor {
  /** May throw a `LineFault`. */
  visit(table: Table, cells: string[], line: number): void;
  /** Awaited after each piece of the file. */
  settle?(): Promise<void>;
  /** Whether it has seen enough. */
  readonly done?: boolean;
}

/** What every kind of plain table is turned into: rows of cells, under their headers. */
export interface Tables {
  /** What stands between cells, if anything does. */
  delimiter?: string;
  /** Shows each row to the visitor, and tells the log of all other lines. */
  pass(source: TextSource, log: FileLog, visitor: RowVisitor): Promise<void>;
}

/** The tables of a text whose cells have a delimiter. `rewrite` makes a rewriter for one pass. */
export function delimitedTables(layout: Layout, rewrite?: () => Rewrite): Tables {
  const known = new Map<string, Table>();
  return {
    delimiter: layout.delimiter,
    pass: (source, log, visitor) =>
      source.readLines(new TableSplitter(log, layout, known, visitor, rewrite?.())),
  };
}

/** Fast path: no header starts as these times do. */
const TIME_START = /^(?:\d{3}|\d\d?[-/.:]\d|\d+$)/;

class TableSplitter extends RecordReader {
  private table: Table | undefined;
  private timeColumn = 0;
  private headerLine = 0;
  private hasRows = false;

  constructor(
    log: FileLog,
    private readonly layout: Layout,
    private readonly known: Map<string, Table>,
    private readonly visitor: RowVisitor,
    private readonly rewrite?: Rewrite,
  ) {
    super(log, layout.delimiter, layout.firstLine);
    const { first, firstLine } = layout;
    if (first) this.begin(first.header, first.timeColumn, first.isWritten ? firstLine : 0);
  }

  protected readRecord(cells: string[], line: number): void {
    if (line === this.headerLine) return;
    if (!this.rewrite) return this.sort(cells, line);
    const records = this.rewrite(cells);
    if (records.length === 0) this.log.notice('non-data-line', line);
    for (const record of records) this.sort(record, line);
  }

  override async settle(final: boolean): Promise<void> {
    await super.settle(final);
    await this.visitor.settle?.();
  }

  private sort(cells: string[], line: number): void {
    const { table } = this;
    if (!table || !TIME_START.test(cells[this.timeColumn] ?? '')) {
      const header = withoutHash(cells);
      const timeColumn = this.timeColumnOf(header, header[0] !== cells[0]);
      if (timeColumn >= 0) this.begin(header, timeColumn, line);
      if (timeColumn >= 0 && this.table !== table) return;
      const isUnits = line === this.headerLine + 1 && !cells.some(isValue);
      if (!table || timeColumn >= 0 || isUnits) return this.log.notice('non-data-line', line);
    }
    this.hasRows = true;
    this.visitor.visit(table, cells, line);
    this.done = this.visitor.done ?? false;
  }

  /** -1 where the cells are no header. A comment or a row of units may name a time too. */
  private timeColumnOf(cells: readonly string[], isComment: boolean): number {
    const name = this.table?.header[this.timeColumn];
    if (cells.filter(Boolean).length < 2) return -1;
    if (name && cells.includes(name)) return cells.some(isInstant) ? -1 : cells.indexOf(name);
    const mayDiffer = !this.table || (this.hasRows && !isComment);
    return mayDiffer && !cells.some(isValue) ? cells.findIndex(isTimeName) : -1;
  }

  private begin(header: string[], timeColumn: number, line: number): void {
    const key = header.join('\r').replace(/\r+$/, '');
    this.table = this.known.get(key) ?? { header, line };
    this.known.set(key, this.table);
    [this.timeColumn, this.headerLine, this.hasRows] = [timeColumn, line, false];
  }
}
