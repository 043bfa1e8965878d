/** Milliseconds since the epoch; both ends are included. */
export interface TimeRange {
  start: number;
  end: number;
}

/** The times `start`, `start + step` and so on, up to `end`. */
export interface Steps extends TimeRange {
  step: number;
}

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const YEAR = 365 * DAY;

/** Those of a Prometheus server that was given no flags. */
export const DEFAULT_LOOKBACK = 5 * MINUTE;
export const DEFAULT_SUBQUERY_STEP = MINUTE;

export const ALL_TIME: TimeRange = { start: -Infinity, end: Infinity };

const UNITS: readonly (readonly [string, number])[] = [
  ['y', YEAR],
  ['w', 7 * DAY],
  ['d', DAY],
  ['h', HOUR],
  ['m', MINUTE],
  ['s', 1000],
  ['ms', 1],
];
const DURATION = new RegExp(`^${UNITS.map(([unit]) => `(?:(\\d+)${unit})?`).join('')}$`);

/** Reads a Prometheus duration such as `1h30m` as milliseconds. */
export function parseDuration(text: string): number | undefined {
  const match = text === '' ? null : DURATION.exec(text);
  if (!match) return undefined;
  return UNITS.reduce((sum, [, size], i) => sum + Number(match[i + 1] ?? 0) * size, 0);
}

/** Spells whole milliseconds as Prometheus does: years and weeks only when they divide evenly. */
export function formatDuration(ms: number): string {
  if (ms < 0) return `-${formatDuration(-ms)}`;
  let rest = Math.round(ms);
  let text = '';
  for (const [unit, size] of UNITS) {
    if (rest < size || ((unit === 'y' || unit === 'w') && rest % size !== 0)) continue;
    text += `${Math.floor(rest / size)}${unit}`;
    rest %= size;
  }
  return text || '0s';
}

export function overlaps(a: TimeRange, b: TimeRange): boolean {
  return a.start <= b.end && b.start <= a.end;
}

/** RFC 3339 in UTC, with milliseconds only where there are any. */
export function formatIsoTime(time: number): string {
  return new Date(time).toISOString().replace('.000', '');
}

/** Whether `YYYY-MM-DD` is a day that exists. `Date.parse` takes 30 February for one in March. */
export function isCalendarDate(date: string): boolean {
  return new Date(date).toJSON()?.startsWith(date) ?? false;
}
