import {
  SIDES,
  differenceOf,
  sizesOf,
  type Both,
  type SeriesComparison,
} from '../../workers/compare/public';
import { formatLabels, type Labels } from '../../workers/model/labels';
import type { ResultSeries } from '../../workers/model/result';
import { summarize } from '../../workers/model/summary';
import type { Line } from '../graph/lines';

/** A line's `id` is what its tooltip calls it. */
function lineOf(
  id: string,
  labels: Labels,
  points: Omit<ResultSeries, 'labels'>,
  color: number,
): Line {
  const { times, values } = points;
  return { id, labels, times, values, tops: values, color, ...summarize(values) };
}

/** All of the left side, then all of the right, whose dashes then lie on top. */
export function overlaidLines(
  series: readonly SeriesComparison[],
  names: Both<string>,
  colors: Both<number>,
): Line[] {
  return SIDES.flatMap((side) =>
    series.flatMap(({ [side]: own }) => {
      if (!own) return [];
      const id = `${names[side]}: ${formatLabels(own.labels)}`;
      return { ...lineOf(id, own.labels, sizesOf(own), colors[side]), dashed: side === 'right' };
    }),
  );
}

/** Series that differ come last, so that they lie on top. */
export function differenceLines(
  series: readonly SeriesComparison[],
  colors: { matches: number; differs: number },
): Line[] {
  return series.toReversed().flatMap(({ labels, left, right, status }) => {
    const points = left && right && differenceOf(left, right);
    if (!points || points.times.length === 0) return [];
    return lineOf(
      formatLabels(labels),
      labels,
      points,
      colors[status === 'matches' ? status : 'differs'],
    );
  });
}
