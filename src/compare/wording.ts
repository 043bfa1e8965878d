import type { ListEntry, Wording, Report } from '../../workers/compare/public';
import { formatTime, formatWallClock } from '../ui/format';

/** The date is left out of times that fall on the one day that the comparison covers. */
export function wordingOf({ names, start, end }: Report): Wording {
  const dayOf = (time: number) => formatWallClock(time).slice(0, 11);
  const time = (at: number) => {
    const text = formatTime(at).replace(/:00 /, ' ');
    return dayOf(start) === dayOf(end) ? text.replace(dayOf(start), '') : text;
  };
  return { names, time };
}

export const OUTCOMES: Readonly<Record<ListEntry['outcome'], { label: string; tone: string }>> = {
  same: { label: 'matches', tone: 'success' },
  different: { label: 'differs', tone: 'error' },
  empty: { label: 'empty', tone: 'warning' },
  error: { label: 'failed', tone: 'neutral' },
};
