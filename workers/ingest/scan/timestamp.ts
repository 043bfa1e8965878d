import { PRECISIONS, type Precision } from '../../model/import-report';
import { formatDecimal } from '../../model/numbers';
import { MINUS, POINT, ZERO } from '../text/ascii';

const NOT_A_TIMESTAMP = -1;
export const OUT_OF_RANGE = -2;

/** What 64 bits of nanoseconds reach, in milliseconds: the years 1677 to 2262. */
export const MAX_TIME = 9_223_372_036_855;
export const TIME_RANGE_CAUSE =
  'The timestamp is outside the years 1677 to 2262. Check the precision.';

const encoder = new TextEncoder();
const scratch = new Uint8Array(64);

const UNIT_NANOS: Record<Precision, number> = {
  ns: 1,
  us: 1e3,
  ms: 1e6,
  s: 1e9,
  m: 6e10,
  h: 36e11,
};
const NANOS = Float64Array.from(PRECISIONS, (unit) => UNIT_NANOS[unit]);
const [NS, US, MS, S] = (['ns', 'us', 'ms', 's'] as const).map((unit) => PRECISIONS.indexOf(unit));
const BY_SIZE = -1;

const PLAUSIBLE_FROM = Date.UTC(1900, 0);
const PLAUSIBLE_UNTIL = Date.UTC(2200, 0);

/** Whether a time looks like a program's "no time", not like a moment that was measured. */
export function isStray(time: number): boolean {
  return time < PLAUSIBLE_FROM || time >= PLAUSIBLE_UNTIL || time === 0;
}

/** Reads counts since the epoch from bytes, to the nanosecond and with no BigInt. */
export class TimestampScanner {
  /** The timestamp last read: whole milliseconds, rounded down, and the nanoseconds past them. */
  time = 0.5;
  nanos = 0;
  /** Its unit, as a position in `PRECISIONS`. */
  unit = 0;
  private fixedUnit = BY_SIZE;

  constructor(
    precision: Precision | undefined,
    private readonly allowsFraction: boolean,
  ) {
    this.setPrecision(precision);
  }

  /** Without one, the size of each timestamp gives its unit. */
  setPrecision(precision: Precision | undefined): void {
    this.fixedUnit = precision ? PRECISIONS.indexOf(precision) : BY_SIZE;
  }

  /** Reads all of a text, which may have an exponent. Returns whether it is a timestamp. */
  read(text: string): boolean {
    const digits = /e/i.test(text) ? formatDecimal(Number(text)) : text;
    encoder.encodeInto(`${digits.slice(0, scratch.length - 1)} `, scratch);
    return this.scan(scratch, 0) === digits.length;
  }

  /** Returns where the timestamp ends, `NOT_A_TIMESTAMP` or `OUT_OF_RANGE`. */
  scan(bytes: Uint8Array, start: number): number {
    const isNegative = bytes[start] === MINUS;
    let at = isNegative ? start + 1 : start;
    let end = at;
    while ((bytes[end] - ZERO) >>> 0 <= 9) end++;
    if (end === at) return NOT_A_TIMESTAMP;
    while (bytes[at] === ZERO && at < end - 1) at++;

    let unit = this.fixedUnit;
    if (unit === BY_SIZE) {
      // Under 5e9 is seconds, under 5e12 milliseconds, under 5e15 microseconds.
      const size = end - at + (bytes[at] >= ZERO + 5 ? 1 : 0);
      unit = size <= 10 ? S : size <= 13 ? MS : size <= 16 ? US : NS;
    }
    const wholeEnd = end - (unit === NS ? 6 : unit === US ? 3 : 0);
    let time = 0;
    let nanos = 0;
    for (; at + 4 <= wholeEnd; at += 4) {
      const four = 1000 * bytes[at] + 100 * bytes[at + 1] + 10 * bytes[at + 2] + bytes[at + 3];
      time = time * 1e4 + (four - 1111 * ZERO);
    }
    for (; at < wholeEnd; at++) time = time * 10 + (bytes[at] - ZERO);
    for (; at < end; at++) nanos = nanos * 10 + (bytes[at] - ZERO);
    if (unit === US) nanos *= 1000;
    else if (unit !== NS) time *= NANOS[unit] / 1e6;

    if (bytes[end] === POINT && this.allowsFraction) {
      let billionths = 0;
      for (let worth = 1e8; (bytes[++end] - ZERO) >>> 0 <= 9; worth = Math.floor(worth / 10)) {
        billionths += (bytes[end] - ZERO) * worth;
      }
      const past = nanos + Math.floor(billionths / (1e9 / NANOS[unit]));
      time += Math.floor(past / 1e6);
      nanos = past % 1e6;
    }
    if (time > MAX_TIME) return OUT_OF_RANGE;
    this.time = isNegative ? (nanos > 0 ? -1 : 0) - time : time;
    this.nanos = (isNegative && nanos > 0 ? 1e6 - nanos : nanos) | 0;
    this.unit = unit;
    return end;
  }
}
