import type { TimeRange } from '../../workers/model/time';
import { zone, zoneName, zoneOffset, type Zone } from './zone';

export { formatCount, plural } from '../../workers/model/counts';

const BYTE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];

/** The size of a file or of stored data: `1.25 MB`. */
export function formatBytes(bytes: number): string {
  const rounded = Number(bytes.toPrecision(3));
  const power = Math.min(Math.floor(Math.log10(Math.max(rounded, 1)) / 3), BYTE_UNITS.length - 1);
  return `${rounded / 1000 ** power} ${BYTE_UNITS[power]}`;
}

/** How long something took: `0.4 ms`, `12 ms`, `1.25 s`. */
export function formatElapsed(ms: number): string {
  if (ms >= 999.5) return `${Number((ms / 1000).toPrecision(3))} s`;
  return `${ms < 10 ? Number(ms.toFixed(1)) : Math.round(ms)} ms`;
}

/** `2024-03-09 14:05:00`, with milliseconds when there are any, and without the zone's name. */
export function formatWallClock(time: number, inZone: Zone = zone()): string {
  const date = new Date(time + zoneOffset(time, inZone));
  if (Number.isNaN(date.getTime())) return String(time);
  return date
    .toISOString()
    .replace('T', ' ')
    .replace(/(\.000)?Z$/, '');
}

/** `2024-03-09 14:05:00 UTC`. Follows the chosen zone. */
export function formatTime(time: number, inZone: Zone = zone()): string {
  return `${formatWallClock(time, inZone)} ${zoneName(time, inZone)}`;
}

/** `2024-03-09 14:05 – 15:05 UTC`: what the two ends share or both lack is left out. */
export function formatTimeRange(range: TimeRange, inZone: Zone = zone()): string {
  const times = [range.start, range.end].map((time) => Math.floor(time / 1000) * 1000);
  const wholeMinutes = times.every((time) => time % 60_000 === 0);
  const [start, end] = times.map((time) =>
    formatWallClock(time, inZone).slice(0, wholeMinutes ? -3 : undefined),
  );
  const [startZone, endZone] = times.map((time) => zoneName(time, inZone));
  if (startZone !== endZone) return `${start} ${startZone} – ${end} ${endZone}`;
  if (start === end) return `${end} ${endZone}`;
  return `${start} – ${start.slice(0, 11) === end.slice(0, 11) ? end.slice(11) : end} ${endZone}`;
}
