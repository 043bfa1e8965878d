import type { ImportOptions } from '../../model/import-report';
import { keyOf, type SampleRow } from './clashes';
import { ColumnSurvey } from './column-survey';
import type { DateOrders } from './date-orders';
import { findTimes, SAMPLED_LINES, type TimeColumns } from './layout';
import { Roles } from './roles';
import type { Table } from './tables';
import { isSerial, spellingIn, timeCell, type TimeSpelling } from './times';

const SAMPLED_ROWS = 10_000;
const SAMPLED_CELLS = 500_000;
/** Past the sample, so many rows are remembered in case a later one overwrites them. */
const REMEMBERED_CELLS = 2_000_000;
const LATE_ROWS = 2000;

/** Learns what the columns of one table hold. */
export class TableSurvey {
  /** Undefined until some rows have been seen, and for good if no column holds times. */
  times: TimeColumns | undefined;
  private readonly rows: SampleRow[] = [];
  private readonly columns: ColumnSurvey[] = [];
  /** The first rows, which wait until they have shown where the time is. */
  private waiting: [cells: string[], line: number][] | undefined = [];
  private rowCount = 0;
  private serials = 0;
  private late: { keys: number[]; seen: Map<string, SampleRow>; left: number } | undefined;

  constructor(
    readonly table: Table,
    private readonly orders: DateOrders,
    private readonly options: ImportOptions,
  ) {}

  add(cells: string[], line: number): void {
    if (!this.waiting) this.addRow(cells, line);
    else if (this.waiting.push([cells, line]) === SAMPLED_LINES) this.findTimes();
  }

  /** Undefined for a table without times. */
  roles(): Roles | undefined {
    this.findTimes();
    const { table, times, columns, rows, options } = this;
    return times && new Roles(table.header, columns, times, rows, options);
  }

  spelling(times: TimeColumns): TimeSpelling {
    const inHeader = spellingIn(timeCell(times, this.table.header));
    const precision = this.options.precision ?? inHeader.precision;
    const isSerial = !precision && this.serials === this.rowCount;
    return { ...inHeader, precision, isSerial, order: this.orders.best, zone: this.options.zone };
  }

  private findTimes(): void {
    const { waiting, table } = this;
    if (!waiting) return;
    this.waiting = undefined;
    const body = waiting.map(([cells]) => cells);
    this.times = findTimes(table.header, body, this.options);
    this.widen();
    for (const [cells, line] of waiting) this.addRow(cells, line);
  }

  private widen(): void {
    while (this.columns.length < this.table.header.length) this.columns.push(new ColumnSurvey());
  }

  private addRow(cells: string[], line: number): void {
    const { times, columns } = this;
    if (!times) return;
    this.widen();
    const time = timeCell(times, cells);
    if (!/\d/.test(time)) return;
    for (let i = 0; i < columns.length; i++) {
      if (i !== times.timeColumn && i !== times.clockColumn) columns[i].add(cells[i] ?? '', line);
    }
    if (isSerial(time)) this.serials++;
    this.orders.add(time, line);
    const room = Math.min(SAMPLED_ROWS, SAMPLED_CELLS / columns.length);
    if (++this.rowCount <= room) this.rows.push({ time, cells });
    else this.addLate({ time, cells });
  }

  /** A first error code may come hours into a file. Rows that meet there join the sample. */
  private addLate(row: SampleRow): void {
    if (!this.late) {
      const roles = this.roles();
      this.late = { keys: roles?.keys ?? [], seen: new Map(), left: roles?.isOpen ? LATE_ROWS : 0 };
      for (const early of this.rows) this.late.seen.set(keyOf(early, this.late.keys), early);
    }
    const { keys, seen, left } = this.late;
    if (left === 0) return;
    const key = keyOf(row, keys);
    const other = seen.get(key);
    if (other && other.cells.join() !== row.cells.join()) {
      this.rows.push(other, row);
      this.late.left--;
    }
    if (seen.size * row.cells.length > REMEMBERED_CELLS) seen.clear();
    seen.set(key, row);
  }
}
