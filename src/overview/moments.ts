import { DAY, MINUTE, type TimeRange } from '../../workers/model/time';
import { formatWallClock } from '../ui/format';

/** `14:05:30`, or `14:05` on the minute; with the date where `among` is longer than a day. A time
 * that is known no better than to a minute has no seconds. */
export function formatMoment(time: number, among: TimeRange, knownTo = 0): string {
  const grain = knownTo >= MINUTE ? MINUTE : 1000;
  const clock = formatWallClock(Math.floor(time / grain) * grain).replace(/:00$/, '');
  return clock.slice(among.end - among.start > DAY ? 5 : 11);
}
