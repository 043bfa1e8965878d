import { FerulaError } from '../../../workers/model/errors';
import { formatDuration } from '../../../workers/model/time';
import { formatWallClock } from '../../ui/format';
import type { Zone } from '../../ui/zone';
import { readTime } from './read-time';
import { rangeOf, type TimeWindow } from './window';

/** A window as the two texts that a user edits. */
export interface WindowText {
  from: string;
  to: string;
}

export function windowText(window: TimeWindow, zone: Zone): WindowText {
  if (window.end === undefined)
    return { from: `now-${formatDuration(window.duration)}`, to: 'now' };
  const { start, end } = rangeOf(window);
  return { from: formatWallClock(start, zone), to: formatWallClock(end, zone) };
}

/** A window that ends at `now`, or at nothing, follows the clock. */
export async function readWindow(
  { from, to }: WindowText,
  now: number,
  zone: Zone,
): Promise<TimeWindow> {
  const follows = /^\s*(now)?\s*$/i.test(to);
  const start = await readTime(from, now, zone);
  const end = follows ? now : await readTime(to, now, zone);
  if (end <= start)
    throw new FerulaError('input', 'The range ends before it starts. Make “To” later than “From”.');
  return { duration: end - start, end: follows ? undefined : end };
}
