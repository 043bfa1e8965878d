import type { Node } from 'yaml';
import { FieldReader } from '../../ingest/yaml/field-reader';
import { DAY, MINUTE, type TimeRange } from '../../model/time';
import { localZoneName, zoneOffset, type ZoneOffset } from '../../model/time-zone';
import type { Span, Timeline } from './timeline';

/** Both ends are included. */
type Range = readonly [from: number, to: number];

/** One entry of a named interval. A field that is absent always holds. */
interface Spec {
  /** Minutes of the day. */
  times?: Range[];
  weekdays?: Range[];
  days_of_month?: Range[];
  months?: Range[];
  years?: Range[];
  offsetAt: ZoneOffset;
}

export interface TimeInterval {
  name: string;
  specs: Spec[];
}

const WEEKDAYS = 'sunday monday tuesday wednesday thursday friday saturday'.split(' ');
const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );

const whole = (word: string) => (/^[-+]?\d+$/.test(word) ? Number(word) : NaN);
const inOrder = ([from, to]: Range) => from <= to;
/** In the shortest month, which is how Alertmanager judges their order. */
const dayIn28 = (day: number) => (day < 0 ? 28 + day : day);

const CALENDAR = {
  weekdays: {
    read: (word: string) => (WEEKDAYS.includes(word) ? WEEKDAYS.indexOf(word) : NaN),
    isValid: inOrder,
    expected: 'a day or a range, such as monday:friday. The week runs from sunday to saturday',
  },
  days_of_month: {
    read: whole,
    isValid: ([from, to]: Range) =>
      [from, to].every((day) => day !== 0 && Math.abs(day) <= 31) &&
      (from > 0 || to < 0) &&
      dayIn28(from) <= dayIn28(to),
    expected: 'a day or a rising range, such as 1:5 or -3:-1',
  },
  months: {
    read: (word: string) => MONTHS.indexOf(word) + 1 || whole(word),
    isValid: inOrder,
    expected: 'a month or a rising range, such as may:august or 1:3',
  },
  years: { read: whole, isValid: inOrder, expected: 'a year or a rising range, such as 2024:2026' },
};

export function readSpec(reader: FieldReader): Spec {
  reader.expectOnly(['times', ...Object.keys(CALENDAR), 'location'], 'refused');
  const has = (name: string) => reader.fields.get(name)?.value !== undefined;
  const spec: Spec = { offsetAt: readLocation(reader) };
  if (has('times')) spec.times = reader.list('times').map((node) => readTimes(reader, node));
  for (const name of Object.keys(CALENDAR) as (keyof typeof CALENDAR)[]) {
    if (!has(name)) continue;
    const { read, isValid, expected } = CALENDAR[name];
    spec[name] = reader.scalars(name).map((scalar) => {
      const [from, to = from, ...rest] = String(scalar.value).toLowerCase().split(':').map(read);
      if (rest.length > 0 || !isValid([from, to])) {
        reader.fail(scalar, `"${String(scalar.value)}" in ${name} must be ${expected}.`);
      }
      return [from, to];
    });
  }
  return spec;
}

function readTimes({ yaml }: FieldReader, node: Node): Range {
  const reader = new FieldReader(yaml, yaml.fields(node) ?? new Map());
  const names = ['start_time', 'end_time'];
  reader.expectOnly(names, 'refused');
  const [start, end] = names.map((name) => {
    const scalar = reader.scalar(name);
    const text = yaml.text(scalar) ?? '';
    if (/^(?:(?:[01]\d|2[0-3]):[0-5]\d|24:00)$/.test(text)) {
      return Number(text.slice(0, 2)) * 60 + Number(text.slice(3));
    }
    reader.fail(scalar ?? node, `"${name}" must be a time from 00:00 to 24:00, such as 09:00.`);
    return NaN;
  });
  if (start >= end) {
    reader.fail(node, '"start_time" must be before "end_time". Split a night in two at 24:00.');
  }
  return [start, end - 1];
}

const UTC: ZoneOffset = () => 0;

function readLocation(reader: FieldReader): ZoneOffset {
  const scalar = reader.scalar('location');
  const name = reader.yaml.text(scalar);
  if (!scalar || !name) return UTC;
  if (name === 'Local') {
    const message = `"Local" is the zone of the server. Here it is taken as ${localZoneName()}.`;
    reader.yaml.remark('warning', scalar, message);
    return zoneOffset(localZoneName()) ?? UTC;
  }
  // Go takes neither an offset nor a name in lower case, as `Intl` does.
  const offsetAt = /^[A-Z]/.test(name) ? zoneOffset(name) : undefined;
  if (!offsetAt)
    reader.fail(scalar, `"${name}" is not a time zone. Give one such as Europe/Berlin.`);
  return offsetAt ?? UTC;
}

/** When the interval holds within the range. The value of each span is its name. */
export function timelineOf({ name, specs }: TimeInterval, range: TimeRange): Timeline<string>[] {
  return specs.map((spec) => {
    const spans: Span<string>[] = [];
    const times = (spec.times ?? [[0, 1439]]).toSorted(([a], [b]) => a - b);
    // A piece is as much of one day on the zone's clock as has one offset.
    for (let time = Math.floor(range.start / MINUTE) * MINUTE; time <= range.end;) {
      const offset = spec.offsetAt(time);
      const midnight = Math.floor((time + offset) / DAY) * DAY - offset;
      let end = midnight + DAY;
      while (end - MINUTE > time && spec.offsetAt(end - MINUTE) !== offset) end -= MINUTE;
      for (const [from, to] of holdsOn(spec, new Date(time + offset)) ? times : []) {
        const start = Math.max(time, midnight + from * MINUTE, spans.at(-1)?.end ?? -Infinity);
        const span = { start, end: Math.min(end, midnight + (to + 1) * MINUTE), value: name };
        if (span.start < span.end) spans.push(span);
      }
      time = end;
    }
    return spans;
  });
}

/** The UTC fields of `date` are those of the zone's clock. */
function holdsOn(spec: Spec, date: Date): boolean {
  const within = (ranges: Range[] | undefined, value: number) =>
    ranges?.some(([from, to]) => from <= value && value <= to) ?? true;
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + 1];
  const length = new Date(Date.UTC(year, month, 0)).getUTCDate();
  const dayOf = (day: number) => (day < 0 ? length + day + 1 : day);
  const days = spec.days_of_month?.map(([from, to]): Range => [dayOf(from), dayOf(to)]);
  return (
    within(spec.weekdays, date.getUTCDay()) &&
    within(days, date.getUTCDate()) &&
    within(spec.months, month) &&
    within(spec.years, year)
  );
}
