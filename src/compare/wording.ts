import {
  reportJson,
  reportText,
  type AllReport,
  type ListEntry,
  type Wording,
  type Report,
} from '../../workers/compare/public';
import { formatDuration } from '../../workers/model/time';
import { formatTime, formatWallClock } from '../ui/format';

/** The date is left out of times that fall on the one day that the comparison covers. */
export function wordingOf({ names, start, end }: Report | AllReport): Wording {
  const dayOf = (time: number) => formatWallClock(time).slice(0, 11);
  const time = (at: number) => {
    const text = formatTime(at).replace(/:00 /, ' ');
    return dayOf(start) === dayOf(end) ? text.replace(dayOf(start), '') : text;
  };
  return { names, time };
}

/** What a verdict says and exports of a report on queries. */
export function aboutQueries(report: Report) {
  return {
    report,
    scope: `every ${formatDuration(report.step)}`,
    asText: () => reportText(report),
    asJson: () => reportJson(report),
  };
}

export const OUTCOMES: Readonly<Record<ListEntry['outcome'], { label: string; tone: string }>> = {
  same: { label: 'matches', tone: 'success' },
  different: { label: 'differs', tone: 'error' },
  empty: { label: 'empty', tone: 'warning' },
  error: { label: 'failed', tone: 'neutral' },
};
