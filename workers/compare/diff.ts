import { compareLabels } from '../model/labels';
import type { ResultSeries } from '../model/result';
import type { Pacer } from '../model/task';
import type { Both, SeriesComparison, SeriesStatus } from './comparison';
import { pairSeries, type SeriesPair } from './pair-series';
import { disagreement, forEachPair, NO_TOLERANCE, toleranceFor, type Judging } from './points';

const RANK: Readonly<Record<SeriesStatus, number>> = {
  differs: 0,
  'left-only': 1,
  'right-only': 1,
  matches: 2,
};

/** Holds two answers against each other, point by point. Worst first. */
export async function diffAnswers(
  answers: Both<readonly ResultSeries[]>,
  criteria: Judging,
  pacer: Pacer,
): Promise<SeriesComparison[]> {
  const compared: SeriesComparison[] = [];
  for (const pair of pairSeries(answers, criteria.ignore)) {
    compared.push(diffPair(pair, criteria));
    if (pacer.due()) await pacer.pause();
  }
  return compared.sort(
    (a, b) =>
      RANK[a.status] - RANK[b.status] ||
      b.severity - a.severity ||
      b.differing - a.differing ||
      compareLabels(a.labels, b.labels),
  );
}

function diffPair(pair: SeriesPair, criteria: Judging): SeriesComparison {
  const tolerance = toleranceFor(pair, criteria);
  const found: SeriesComparison = {
    ...pair,
    status: 'matches',
    points: 0,
    differing: 0,
    exact: true,
    severity: 0,
  };
  forEachPair(pair.left, pair.right, (time, left, right) => {
    found.points++;
    if (disagreement(left, right, NO_TOLERANCE) === 0) return;
    found.exact = false;
    const severity = disagreement(left, right, tolerance);
    if (severity === 0) return;
    found.differing++;
    found.first ??= { time, left, right };
    if (severity <= found.severity) return;
    found.severity = severity;
    found.worst = { time, left, right };
  });
  if (!pair.right) found.status = 'left-only';
  else if (!pair.left) found.status = 'right-only';
  else if (found.differing > 0) found.status = 'differs';
  return found;
}

export const isMismatch = ({ status }: SeriesComparison): boolean => status !== 'matches';

/** The series that differs soonest; of several, the worst. */
export function earliestMismatch(
  series: readonly SeriesComparison[],
): SeriesComparison | undefined {
  const timeOf = (one?: SeriesComparison) => one?.first?.time ?? Infinity;
  return series.reduce<SeriesComparison | undefined>(
    (earliest, one) => (timeOf(one) < timeOf(earliest) ? one : earliest),
    undefined,
  );
}
