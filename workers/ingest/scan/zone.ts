import { DAY, HOUR, MINUTE } from '../../model/time';
import { zoneOffset, type ZoneOffset } from '../../model/time-zone';

/**
 * Turns what a zone's clocks showed, read as if it were UTC, into the instant. In the hour that comes
 * twice it gives the first, unless that would go back from the time before: use one for each file.
 */
export type Zone = (clock: number) => number;

const OFFSET = /^(?:utc|gmt)?\s*([-+−])\s*(\d\d?)(?::?([0-5]\d))?(?::\d\d)?$/i;

export function fixedZone(minutesEast: number): Zone {
  return (clock) => clock - minutesEast * MINUTE;
}

/** Reads a name such as `Europe/Berlin`, or an offset such as `+05:30`. */
export function readZone(text: string): Zone | undefined {
  const minutes = readOffset(text);
  if (minutes !== undefined) return Math.abs(minutes) <= 14 * 60 ? fixedZone(minutes) : undefined;
  const offsetAt = zoneOffset(text);
  return offsetAt && namedZone(offsetAt);
}

function readOffset(text: string): number | undefined {
  const [, sign, hours, minutes = 0] = OFFSET.exec(text) ?? [];
  return sign ? (sign === '+' ? 1 : -1) * (60 * Number(hours) + Number(minutes)) : undefined;
}

function namedZone(offsetAt: ZoneOffset): Zone {
  /** Asking costs microseconds, and offsets change only a few times a year. */
  const byDay = new Map<number, [before: number, after: number]>();
  let previous = -Infinity;
  return (clock) => {
    const day = Math.floor(clock / DAY);
    let offsets = byDay.get(day);
    if (!offsets)
      byDay.set(day, (offsets = [offsetAt((day - 1) * DAY), offsetAt((day + 2) * DAY)]));
    const [before, after] = offsets;
    const [first, second] = [clock - before, clock - after];
    if (before === after || offsetAt(second) !== after) return (previous = first);
    const goesBack = first < previous && previous - first <= HOUR && second >= previous;
    return (previous = goesBack || offsetAt(first) !== before ? second : first);
  };
}
