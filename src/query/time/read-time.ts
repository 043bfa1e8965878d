import { FerulaError } from '../../../workers/model/errors';
import { isCalendarDate, parseDuration } from '../../../workers/model/time';
import { zoneOffset, type Zone } from '../../ui/zone';
import { isShowableTime } from './window';

const DATE_AND_TIME =
  /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d?):(\d\d)(?::(\d\d)(?:\.(\d+))?)?)?\s*(Z|UTC|(?:UTC)?[+-]\d\d:?\d\d)?$/i;
const FROM_NOW = /^now(?:\s*([+-])\s*(\w+))?$/i;
const UNIX = /^-?\d{5,}(\.\d+)?$/;
/** Unix times this large are not seconds: each entry is a least size, and units to the millisecond. */
const UNIX_SCALES = [
  [1e17, 1e6],
  [1e14, 1e3],
  [1e11, 1],
  [0, 1e-3],
];

/** Reads `2024-03-09 14:05:00` or RFC 3339. Text that names no zone is in `zone`. */
export function parseDateTime(text: string, zone: Zone): number | undefined {
  const match = DATE_AND_TIME.exec(text.trim());
  if (!match) return undefined;
  const [, date, hour = '0', minute = '00', second = '00', fraction = '', named] = match;
  const clock = `${hour.padStart(2, '0')}:${minute}:${second}.${fraction.padEnd(3, '0').slice(0, 3)}`;
  const offset = named
    ? named.replace(/^(UTC|Z)/i, '').replace(/(\d\d)(\d\d)$/, '$1:$2') || 'Z'
    : zone === 'utc'
      ? 'Z'
      : '';
  const time = Date.parse(`${date}T${clock}${offset}`);
  return isShowableTime(time) && isCalendarDate(date) ? time : undefined;
}

function parseFromNow(text: string, now: number): number | undefined {
  const match = FROM_NOW.exec(text);
  if (!match) return undefined;
  const [, sign, length = '0s'] = match;
  return now + (sign === '-' ? -1 : 1) * (parseDuration(length) ?? NaN);
}

function parseUnix(text: string): number | undefined {
  if (!UNIX.test(text)) return undefined;
  const [, perMillisecond] = UNIX_SCALES.find(([least]) => Math.abs(Number(text)) >= least) ?? [
    0, 1,
  ];
  return Math.round(Number(text) / perMillisecond);
}

/** Text that is understood only in part is refused, rather than taken for some other time. */
async function parseSpoken(text: string, now: number, zone: Zone): Promise<number | undefined> {
  if (DATE_AND_TIME.test(text)) return undefined;
  const { parse } = await import('chrono-node/en');
  const found = parse(text, {
    instant: new Date(now),
    timezone: zoneOffset(now, zone) / 60_000,
  }).at(0);
  return found?.text === text ? found.date().getTime() : undefined;
}

/** Reads a typed time: a date, `now-2h`, a Unix time in any usual unit, or words such as "2 hours ago". */
export async function readTime(typed: string, now: number, zone: Zone): Promise<number> {
  const text = typed.trim();
  const time =
    parseDateTime(text, zone) ??
    parseFromNow(text, now) ??
    parseUnix(text) ??
    (await parseSpoken(text, now, zone));
  if (time !== undefined && isShowableTime(time)) return time;
  throw new FerulaError(
    'input',
    `“${text}” is not a time. Try 2024-03-09 14:05, now-2h or “2 hours ago”.`,
  );
}
