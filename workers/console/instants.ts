import type { Scanner } from './scanner';

const MILLISECOND = 1_000_000n;
const SECOND = 1000n * MILLISECOND;

/** Nanoseconds in each unit of a duration or an epoch. */
export const UNITS: Readonly<Record<string, bigint>> = {
  ns: 1n,
  us: 1000n,
  u: 1000n,
  µ: 1000n,
  ms: MILLISECOND,
  s: SECOND,
  m: 60n * SECOND,
  h: 3600n * SECOND,
  d: 86_400n * SECOND,
  w: 604_800n * SECOND,
};

const UNIT = Object.keys(UNITS).join('|');
const DURATION = new RegExp(`(?:(?:\\d{1,20}(?:${UNIT}))+|\\d{1,20})(?![\\w.])`, 'y');
const DURATION_PIECE = new RegExp(`(\\d+)(${UNIT})?`, 'g');
const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(?:\.(\d{1,9}))?(Z|[+-]\d\d:\d\d)?)?$/;
const FORMS = "a time such as '2024-03-09T14:00:00Z', now() - 1h or 1710000000s";

/** A moment as rows have it: whole milliseconds, and nanoseconds past them. */
export interface Instant {
  value: number;
  nanos: number;
}

/** Reads a date, `now()` or time since the epoch (in nanoseconds without a unit), ± durations. */
export function parseInstant(scanner: Scanner): Instant {
  let time = parseStart(scanner);
  for (let sign; (sign = scanner.match(/[+-]/y));) {
    const duration = parseDuration(scanner) ?? scanner.expected('a duration such as 5m');
    time += sign === '-' ? -duration : duration;
  }
  const nanos = ((time % MILLISECOND) + MILLISECOND) % MILLISECOND;
  return { value: Number((time - nanos) / MILLISECOND), nanos: Number(nanos) };
}

function parseStart(scanner: Scanner): bigint {
  if (scanner.match(/now\s*\(\s*\)/iy)) return BigInt(Date.now()) * MILLISECOND;
  const from = scanner.at;
  const text = scanner.quoted("'");
  if (text !== undefined) return parseDate(text) ?? scanner.fail(`Expected ${FORMS}.`, from);
  const sign = scanner.symbol('-') ? -1n : 1n;
  return sign * (parseDuration(scanner) ?? scanner.expected(FORMS));
}

function parseDuration(scanner: Scanner): bigint | undefined {
  const text = scanner.match(DURATION);
  if (text === undefined) return undefined;
  const pieces = [...text.matchAll(DURATION_PIECE)];
  return pieces.reduce((sum, [, count, unit = 'ns']) => sum + BigInt(count) * UNITS[unit], 0n);
}

function parseDate(text: string): bigint | undefined {
  const [, date, clock = '00:00', seconds = ':00', fraction = '', zone = 'Z'] =
    DATE.exec(text) ?? [];
  const time = Date.parse(`${date}T${clock}${seconds}${zone}`);
  if (Number.isNaN(time) || new Date(date).getUTCDate() !== Number(date.slice(8))) return undefined;
  return BigInt(time) * MILLISECOND + BigInt(fraction.padEnd(9, '0'));
}

/** RFC 3339 in UTC with no trailing zeros, or a count of the `epoch` unit. */
export function spellInstant({ value, nanos }: Instant, epoch?: string): string | number {
  if (epoch) return Number((BigInt(value) * MILLISECOND + BigInt(nanos)) / UNITS[epoch]);
  const date = new Date(value);
  if (Number.isNaN(date.getTime())) return `${value}ms`;
  const [whole, milliseconds] = date.toISOString().slice(0, -1).split('.');
  const fraction = `.${milliseconds}${String(nanos).padStart(6, '0')}`.replace(/\.?0*$/, '');
  return `${whole}${fraction}Z`;
}
