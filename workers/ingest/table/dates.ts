import { DATE_ORDERS, type DateOrder } from '../../model/import-report';

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );

/** Hours east of UTC. */
const ZONES = new Map(
  Object.entries({
    ...{ z: 0, utc: 0, gmt: 0, wet: 0, west: 1, cet: 1, cest: 2, eet: 2, eest: 3, msk: 3, jst: 9 },
    ...{ est: -5, edt: -4, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7, aest: 10, aedt: 11 },
    ...{ bst: 1, mez: 1, mesz: 2, wat: 1, cat: 2, sast: 2, eat: 3, pkt: 5, wib: 7, hkt: 8, sgt: 8 },
    ...{ awst: 8, kst: 9, acst: 9.5, acdt: 10.5, nzst: 12, nzdt: 13, hst: -10, akst: -9, akdt: -8 },
    ...{ adt: -3, idt: 3 },
  }),
);
/** Each names several zones, so a time with one is as good as a time with none. */
const UNCLEAR_ZONES = ['cst', 'ist', 'ast'];

const CLOCK = String.raw`(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?:\s*([ap])\.?m\b\.?)?`;
const ZONE = String.raw`(?:\s*(?:utc|gmt)?([+-])(\d\d?)(?::?(\d\d))?(?:\s+[a-z]{3,5}\b|\s*\(.*\)|\[.*\])?|\s*([a-z]{1,4})\b)?`;
const CLOCK_AND_ZONE = new RegExp(
  `(?:^|(?<=\\d)[t_]|(?<=[a-z]/\\d{4}):|[\\s,@]+(?:at\\s+)?)${CLOCK}${ZONE}`,
);
const ONLY_CLOCK = new RegExp(`^${CLOCK}${ZONE}$`, 'i');
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)[t _-](\d\d):?(\d\d):?(\d\d)/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b/;
const ISO = /^(\d{4}-\d\d-\d\d)[T ]([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(?:\.(\d{1,9}))?(Z?)$/;
const LONGEST_DATE = 80;

/** A date in a cell: the instant under each order that can read it. */
interface CellDate extends Partial<Record<DateOrder, number>> {
  nanos: number;
  hasClock: boolean;
  hasZone: boolean;
  isZoneUnclear?: boolean;
}

export const isClock = (cell: string): boolean => ONLY_CLOCK.test(cell);

/**
 * Reads a date with or without a time of day, such as `2024-03-09T14:05:00Z`, `3/9/24 2:05 PM` or
 * `9 Mar 2024`. A date that shows its order has the same instant under all three.
 */
export function readCellDate(cell: string): CellDate | undefined {
  if (cell.length > LONGEST_DATE) return undefined;
  const iso = ISO.exec(cell);
  if (iso) return readIso(iso);
  const text = cell.normalize('NFKC').toLowerCase().replace(COMPACT, '$1-$2-$3 $4:$5:$6');
  const match = CLOCK_AND_ZONE.exec(text);
  const clock = readClock(match);
  const days = readDays(match ? text.replace(match[0], ' ') : text);
  if (!clock || !days) return undefined;
  const { time, ...rest } = clock;
  const date: CellDate = { ...rest, hasClock: match !== null };
  for (const order of DATE_ORDERS) {
    if (days[order] !== undefined) date[order] = days[order] + time;
  }
  return date;
}

/** Fast path: the spelling that programs write. */
function readIso(match: RegExpExecArray): CellDate | undefined {
  const day = readDays(match[1])?.ymd;
  if (day === undefined) return undefined;
  const seconds = 3600 * Number(match[2]) + 60 * Number(match[3]) + Number(match[4]);
  const billionths = match[5] ? Number(match[5]) * 10 ** (9 - match[5].length) : 0;
  const time = day + 1000 * seconds + Math.floor(billionths / 1e6);
  const hasZone = match[6] !== '';
  return { dmy: time, mdy: time, ymd: time, nanos: billionths % 1e6, hasClock: true, hasZone };
}

function readClock(match: RegExpExecArray | null) {
  if (!match) return { time: 0, nanos: 0, hasZone: false };
  const [, hour, minute, second = 0, fraction = '', half, sign, zoneHour, zoneMinute = 0, zone] =
    match;
  let hours = Number(hour);
  if (hours > (half ? 12 : 24) || Number(minute) > 59 || Number(second) > 60) return undefined;
  if (half) hours = (hours % 12) + (half === 'p' ? 12 : 0);
  const isZoneUnclear = UNCLEAR_ZONES.includes(zone);
  const written = Number(zoneHour ?? 0) + Number(zoneMinute) / 60;
  const offset = zone && !isZoneUnclear ? ZONES.get(zone) : written;
  if (offset === undefined || offset > 14) return undefined;
  const minutes = Math.round((hours + (sign === '-' ? offset : -offset)) * 60) + Number(minute);
  const billionths = Number(fraction.slice(0, 9).padEnd(9, '0'));
  const time = (minutes * 60 + Number(second)) * 1000 + Math.floor(billionths / 1e6);
  return {
    time,
    nanos: billionths % 1e6,
    hasZone: Boolean(sign ?? zone) && !isZoneUnclear,
    isZoneUnclear,
  };
}

type Days = Partial<Record<DateOrder, number>>;

/** Rows that follow one another mostly share their day. */
let latest: { text: string; days: Days | undefined } | undefined;

function readDays(text: string): Days | undefined {
  if (latest?.text !== text) latest = { text, days: parseDays(text) };
  return latest.days;
}

function parseDays(text: string): Days | undefined {
  const parts = text
    .replace(WEEKDAY, '')
    .replace(/(?<=\d)(?:st|nd|rd|th)\b/, '')
    .split(/[-/.,\s年月日]+|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)/)
    .filter(Boolean);
  if (/^\d{4}-\d\d$/.test(text)) parts.push('1');
  if (parts.length !== 3) return undefined;
  const [a, b, c] = parts;
  const isName = (part: string) => /^[a-z]/.test(part);
  // Such as 1.234,56, which is a number, and 1.2.3, which is a version.
  if (!parts.some(isName) && !/^\s*\d+([-/.年])\s?\d+(?:\1|月|$)/.test(text)) return undefined;
  let only: number | undefined;
  if (a.length === 4 && !isName(a)) only = dayOf(a, b, c);
  else if (isName(a)) only = dayOf(c, a, b);
  else if (isName(b)) only = dayOf(c, b, a);
  else {
    const days = { dmy: dayOf(c, b, a), mdy: dayOf(c, a, b), ymd: dayOf(a, b, c) };
    return (days.dmy ?? days.mdy ?? days.ymd) === undefined ? undefined : days;
  }
  return only === undefined ? undefined : { dmy: only, mdy: only, ymd: only };
}

/** A year of two digits is one of 1970 to 2069. */
function dayOf(year: string, month: string, day: string): number | undefined {
  if (!/^(?:\d\d){1,2}$/.test(year) || !/^\d\d?$/.test(day)) return undefined;
  const named = month.length < 3 ? -1 : MONTHS.findIndex((name) => name.startsWith(month));
  const index = /^\d\d?$/.test(month) ? Number(month) - 1 : named;
  const century = year.length === 4 ? 0 : Number(year) < 70 ? 2000 : 1900;
  const date = new Date(0);
  date.setUTCFullYear(century + Number(year), index, Number(day));
  return date.getUTCMonth() === index ? date.getTime() : undefined;
}
