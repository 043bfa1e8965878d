import { FerulaError } from '../../model/errors';
import {
  DATE_ORDERS,
  type DateOrder,
  type DecimalMark,
  type ImportOptions,
  type Precision,
} from '../../model/import-report';
import { FileLog } from '../file-log';
import { ColumnSurvey, type ColumnKind } from './column-survey';
import { readCellDate } from './dates';
import type { Layout } from './layout';
import { RecordReader } from './records';
import { isSerial, timeCell, type TimeSpelling } from './times';

const OFFSET = /(?:utc|gmt)\s*([-+−])\s*(\d\d?)(?::?(\d\d))?/i;
/** Windows' performance logs end the header with the minutes by which their clock is behind UTC. */
const BIAS = /^\(PDH-[CT]SV .*\((-?\d+)\)$/;
const UNIT = /[_\s([](ns|us|µs|ms|millis|milliseconds|min)[)\]]?$/i;
const UNITS: Record<string, Precision> = { ns: 'ns', us: 'us', µs: 'us', min: 'm' };

/** The minutes east of UTC that a header such as `Time (GMT+01:00)` gives its column. */
function offsetInHeader(header: string): number | undefined {
  const bias = BIAS.exec(header);
  if (bias) return -Number(bias[1]);
  const [, sign, hours, minutes = 0] = OFFSET.exec(header) ?? [];
  if (sign) return (sign === '+' ? 1 : -1) * (60 * Number(hours) + Number(minutes));
  return /utc|gmt/i.test(header) ? 0 : undefined;
}

/** The unit in a header such as `Time (ms)`, where a small count would pass for seconds. */
function unitInHeader(header: string): Precision | undefined {
  const unit = UNIT.exec(header)?.[1].toLowerCase();
  return unit === undefined ? undefined : (UNITS[unit] ?? 'ms');
}

/** After so many rows, the survey goes on only while a question is open. */
const ENOUGH_ROWS = 10_000;

/** How to read a table's cells. The time's own columns have no kind. */
export interface Plan {
  times: TimeSpelling;
  columns: { kind: ColumnKind | undefined; mark: DecimalMark }[];
}

/** A first pass over a table, which learns what each column holds and how it is spelled. */
export class Survey extends RecordReader {
  private rows = 0;
  private serials = 0;
  private readonly columns: ColumnSurvey[];
  /** How many dates each order can read. */
  private readonly readable: Record<DateOrder, number> = { dmy: 0, mdy: 0, ymd: 0 };
  /** For each pair of orders, the first date that they read differently. */
  private readonly disputes = new Map<string, string>();

  constructor(
    private readonly layout: Layout,
    private readonly options: ImportOptions,
  ) {
    super(new FileLog(), layout.delimiter, layout.headerLine);
    this.columns = layout.header.map(() => new ColumnSurvey());
  }

  protected readRecord(cells: string[], line: number): void {
    const { layout } = this;
    const time = timeCell(layout, cells);
    if (!/\d/.test(time) || line === layout.headerLine) return;
    this.columns.forEach((column, i) => {
      if (!this.isTime(i)) column.add(cells[i] ?? '', line);
    });
    if (isSerial(time)) this.serials++;
    this.addDate(time, line);
    this.log.rows++;
    if (++this.rows % ENOUGH_ROWS === 0) this.done = this.isSettled();
  }

  /** Throws the question that the user must answer, where the table itself does not. */
  plan(): Plan {
    const { options, layout } = this;
    const question = this.dateQuestion() ?? this.markQuestion();
    if (question) throw question;
    const header = timeCell(layout, layout.header);
    const precision = options.precision ?? unitInHeader(header);
    return {
      times: {
        precision,
        order: this.orders()[0],
        isSerial: !precision && this.serials === this.rows,
        offset: offsetInHeader(header),
      },
      columns: this.columns.map((column, i) => ({
        kind: this.isTime(i) ? undefined : column.kind,
        mark: this.markOf(column) ?? 'point',
      })),
    };
  }

  private isTime(column: number): boolean {
    return column === this.layout.timeColumn || column === this.layout.clockColumn;
  }

  private isSettled(): boolean {
    const areAllSeen = this.columns.every((column, i) => this.isTime(i) || column.isSeen);
    // Rows that all fall on 01/01, or hold whole numbers, raise no question. Later ones may.
    const mayShowOrder = this.orders().length === 2;
    const mayShowMark =
      this.layout.delimiter === ';' &&
      !this.options.decimalMark &&
      !this.columns.some(({ mark }) => mark);
    const isOpen = mayShowOrder || mayShowMark || this.dateQuestion() || this.markQuestion();
    return areAllSeen && !isOpen;
  }

  private addDate(cell: string, line: number): void {
    const date = readCellDate(cell);
    const fitting = DATE_ORDERS.filter((order) => date?.[order] !== undefined);
    for (const order of fitting) {
      this.readable[order]++;
      for (const other of fitting) {
        if (date?.[order] === date?.[other] || this.disputes.has(order + other)) continue;
        this.disputes.set(order + other, `"${cell}" on line ${line}`);
      }
    }
  }

  /** The orders that read the most dates. */
  private orders(): DateOrder[] {
    if (this.options.dateOrder) return [this.options.dateOrder];
    const most = Math.max(...Object.values(this.readable));
    return DATE_ORDERS.filter((order) => this.readable[order] === most);
  }

  private dateQuestion(): FerulaError | undefined {
    const orders = this.orders();
    const example = orders.map((other) => this.disputes.get(orders[0] + other)).find(Boolean);
    if (!example) return undefined;
    return new FerulaError(
      'input',
      `The order of day, month and year in ${example} is ambiguous. Choose the date order: ${orders.join(' or ')}.`,
      { code: 'ambiguous-date-order', choices: orders },
    );
  }

  /** A column that does not show its mark takes that of the others. */
  private markOf(column: ColumnSurvey): DecimalMark | undefined {
    const known = this.options.decimalMark ?? column.mark;
    if (known) return known;
    const marks = new Set(
      this.columns.flatMap(({ kind, mark }) => (kind === 'number' && mark) || []),
    );
    if (marks.size === 1) return [...marks][0];
    // Semicolons are what a spreadsheet writes where the comma is the decimal mark.
    const isPoint = this.layout.delimiter !== ';' && !column.doubt?.cell.includes(',');
    return isPoint || !column.doubt ? 'point' : undefined;
  }

  private markQuestion(): FerulaError | undefined {
    const { doubt } = this.columns.find((one) => one.kind === 'number' && !this.markOf(one)) ?? {};
    if (!doubt) return undefined;
    return new FerulaError(
      'input',
      `"${doubt.cell}" on line ${doubt.line} is ambiguous: it may hold decimals or thousands. Choose the decimal mark: point or comma.`,
      { code: 'ambiguous-decimal-mark' },
    );
  }
}
