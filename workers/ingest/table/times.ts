import type { DateOrder, Precision } from '../../model/import-report';
import { DAY } from '../../model/time';
import type { FileLog } from '../file-log';
import { MAX_TIME, TIME_RANGE_CAUSE, TimestampScanner } from '../scan/timestamp';
import { fixedZone, readZone, type Zone } from '../scan/zone';
import { readCellDate } from './dates';
import type { TimeColumns } from './layout';

/** 1970-01-01 as a spreadsheet counts days. */
const SERIAL_OF_EPOCH = 25_569;
/** From 1982 to 2064. */
const SERIAL = /^[3-5]\d{4}(?:[.,]\d+)?$/;
const COMPACT = /^((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)(?:([0-2]\d)([0-5]\d)([0-5]\d)?)?(?= |$)/;
const SHORTENED = /^\d(?:[.,]\d{0,8})?e\+?\d+$/i;

export const isSerial = (cell: string): boolean => SERIAL.test(cell);

export interface Stamp {
  time: number;
  nanos: number;
  /** For a count since 1970, its position in `PRECISIONS`. */
  unit?: number;
  /** What the report should say of how it was read. */
  notice?: 'no-zone' | 'unclear-zone' | 'serial-date';
}

export interface TimeSpelling {
  precision?: Precision;
  order?: DateOrder;
  /** Whether numbers are a spreadsheet's days, not a count since 1970. */
  isSerial?: boolean;
  /** Minutes east of UTC, where the header gives the zone of times that have none. */
  offset?: number;
  /** The zone of those times where it does not. */
  zone?: string;
}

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

/** What the header of a time column says of its cells. */
export const spellingIn = (header: string): TimeSpelling => ({
  offset: offsetInHeader(header),
  precision: unitInHeader(header),
});

/** A row's time as one text, where the date and the time of day have a column each. */
export function timeCell(
  { timeColumn, clockColumn }: TimeColumns,
  cells: readonly string[],
): string {
  const date = cells[timeColumn] ?? '';
  return clockColumn === undefined ? date : `${date} ${cells[clockColumn] ?? ''}`.trim();
}

/** Reads the cells of a time column. */
export class TimeReader {
  private readonly counts: TimestampScanner;
  private readonly zone: Zone | undefined;
  /** Rows that follow one another often share their time. */
  private latest: { cell: string; stamp: Stamp | string } | undefined;

  constructor(private readonly spelling: TimeSpelling) {
    this.counts = new TimestampScanner(spelling.precision, true);
    const { offset, zone } = spelling;
    this.zone = offset === undefined ? (zone ? readZone(zone) : undefined) : fixedZone(offset);
  }

  /** Returns the cause where the cell is no time. */
  read(cell: string): Stamp | string {
    if (this.latest?.cell !== cell) this.latest = { cell, stamp: this.parse(cell) };
    return this.latest.stamp;
  }

  private parse(cell: string): Stamp | string {
    const { precision, isSerial: countsDays } = this.spelling;
    if (cell === '') return 'The row has no time. Fill it in, or remove the row.';
    if (cell[4] === '-') return this.readDate(cell);
    const number = cell.replace(',', '.');
    if (countsDays && Number(number) >= 0 && Number(number) < 1e5) {
      const clock = Math.round((Number(number) - SERIAL_OF_EPOCH) * DAY);
      return { time: this.zone?.(clock) ?? clock, nanos: 0, notice: 'serial-date' };
    }
    if (SHORTENED.test(cell) && Number(number) >= 1e9) {
      return 'A spreadsheet has shortened this time and lost its last digits. Format the column as a number, and save again.';
    }
    const text = precision ? cell : cell.replace(COMPACT, spellOut);
    if (text === cell && !Number.isNaN(Number(number))) {
      const { counts } = this;
      if (!counts.read(number)) return TIME_RANGE_CAUSE;
      return { time: counts.time, nanos: counts.nanos, unit: counts.unit };
    }
    return this.readDate(text);
  }

  private readDate(text: string): Stamp | string {
    const { order = 'ymd' } = this.spelling;
    const date = readCellDate(text);
    const time = date?.[order];
    if (!date) return 'The time is not a date or a Unix time. Write it as 2024-03-09T14:05:00Z.';
    if (time === undefined) return `The date does not fit the order of the others, ${order}.`;
    if (Math.abs(time) > MAX_TIME) return TIME_RANGE_CAUSE;
    const { nanos, hasZone } = date;
    if (hasZone) return { time, nanos };
    if (this.zone) return { time: this.zone(time), nanos };
    return { time, nanos, notice: date.isZoneUnclear ? 'unclear-zone' : 'no-zone' };
  }
}

/** Counts a row that was added with this time. */
export function logRow(log: FileLog, line: number, stamp: Stamp | undefined): void {
  log.row(line, stamp);
  if (stamp?.notice) log.notice(stamp.notice, line);
}

/** As counts since 1970, 20240309 and 20240309140500 would both fall in that first year. */
function spellOut(_: string, ...[year, month, day, hour, minute, second = '00']: string[]): string {
  return `${year}-${month}-${day}${hour ? ` ${hour}:${minute}:${second}` : ''}`;
}
