import { createSignal } from 'solid-js';
import { createPreference } from './preference';

export type Zone = 'utc' | 'local';

export const isZone = (value: unknown): value is Zone => value === 'utc' || value === 'local';

const [preferred, preferZone] = createPreference<Zone>('zone', 'utc', isZone);
const [linked, setLinkedZone] = createSignal<Zone>();
export { preferZone, setLinkedZone };

/** The zone in which every screen shows and reads times: the URL's, or else the last one chosen. */
export const zone = (): Zone => linked() ?? preferred();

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
