import { DAY } from '../../workers/model/time';
import { formatWallClock } from '../ui/format';
import { zoneName, type Zone } from '../ui/zone';

/** For ticks at least this far apart: the part of `2024-03-09 14:05:00.250` that tells them apart. */
const TICK_PARTS: readonly (readonly [spacing: number, from: number, to: number])[] = [
  [365 * DAY, 0, 4],
  [28 * DAY, 0, 7],
  [DAY, 0, 10],
  [60_000, 11, 16],
  [1000, 11, 19],
  [0, 11, 23],
];

/** 24-hour labels. A second line names the zone under the first tick, and the date where it changes. */
export function timeLabels(ticks: readonly number[], spacing: number, zone: Zone): string[] {
  const [, from, to] = TICK_PARTS.find(([least]) => spacing >= least) ?? TICK_PARTS[0];
  const clocks = ticks.map((tick) => formatWallClock(tick, zone).padEnd(23, '.000'));
  return clocks.map((clock, i) => {
    const date = clock.slice(0, 10);
    const newDate = from > 0 && !clocks[i - 1]?.startsWith(date);
    const below = [newDate && date, i === 0 && zoneName(ticks[0], zone)].filter(Boolean).join(' ');
    return below ? `${clock.slice(from, to)}\n${below}` : clock.slice(from, to);
  });
}

/** One line, for a small graph whose range is named nearby. A new day stands in place of its first time. */
export function shortTimeLabels(ticks: readonly number[], spacing: number, zone: Zone): string[] {
  return timeLabels(ticks, spacing, zone).map((label, i) => {
    const [time, below] = label.split('\n');
    return below && i > 0 ? below.slice(5) : time;
  });
}
