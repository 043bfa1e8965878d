import { createPreference } from './preference';

export type Zone = 'utc' | 'local';

/** The zone in which every screen shows and reads times. */
export const [zone, setZone] = createPreference<Zone>(
  'zone',
  'utc',
  (value) => value === 'utc' || value === 'local',
);

/** Milliseconds to add to a time to get the zone's wall clock. */
export function zoneOffset(time: number, inZone: Zone = zone()): number {
  return inZone === 'utc' ? 0 : -new Date(time).getTimezoneOffset() * 60_000;
}

/** `UTC`, or the local offset at that time, such as `UTC+05:30`. */
export function zoneName(time: number, inZone: Zone = zone()): string {
  const offset = zoneOffset(time, inZone);
  if (!offset) return 'UTC';
  return `UTC${offset < 0 ? '-' : '+'}${new Date(Math.abs(offset)).toISOString().slice(11, 16)}`;
}
