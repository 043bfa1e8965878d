import { isCalendarDate, parseDuration } from '../model/time';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const RFC_3339 =
  /^(\d{4}-\d\d-\d\d)T([01]\d|2[0-3])(:[0-5]\d:[0-5]\d)(?:[.,](\d+))?(Z|[+-]\d\d:\d\d)$/;

/** What Prometheus's Go client sends for "no bound". */
const UNBOUNDED = new Map([
  ['-292273086-05-16T16:47:06Z', Number.MIN_SAFE_INTEGER],
  ['292277025-08-18T07:12:54.999999999Z', Number.MAX_SAFE_INTEGER],
]);

/** Go's durations are nanoseconds in 64 bits. */
const LONGEST_DURATION = 2 ** 63 / 1e6;

/** Reads Unix seconds, rounded to the millisecond, or RFC 3339, as the Prometheus API does. */
export function parseTimeParameter(text: string): number | undefined {
  if (!DECIMAL.test(text)) return parseRfc3339(text) ?? UNBOUNDED.get(text);
  const seconds = Number(text);
  if (!Number.isFinite(seconds)) return undefined;
  const whole = Math.trunc(seconds);
  const time = whole * 1000 + Math.sign(seconds) * Math.round(Math.abs(seconds - whole) * 1000);
  return Math.max(Number.MIN_SAFE_INTEGER, Math.min(Number.MAX_SAFE_INTEGER, time));
}

function parseRfc3339(text: string): number | undefined {
  const match = RFC_3339.exec(text);
  if (!match) return undefined;
  const [, date, hour, rest, fraction = '', zone] = match;
  const time = Date.parse(`${date}T${hour}${rest}.${fraction.padEnd(3, '0').slice(0, 3)}${zone}`);
  return !Number.isNaN(time) && isCalendarDate(date) ? time : undefined;
}

/** Reads seconds, cut to the millisecond as Prometheus does, or a duration such as `1m30s`. */
export function parseDurationParameter(text: string): number | undefined {
  const duration = DECIMAL.test(text)
    ? Math.trunc((Number(text) * 1e9) / 1e6)
    : parseDuration(text);
  return duration !== undefined && Math.abs(duration) <= LONGEST_DURATION ? duration : undefined;
}
