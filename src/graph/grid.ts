import type { ResultSeries } from '../../workers/model/result';
import type { TimeRange } from '../../workers/model/time';

/** The times at which a range query was evaluated. */
export interface Grid {
  start: number;
  step: number;
  count: number;
}

/** Goes by a point of the result, as a server may shift the steps off the start of the range. */
export function gridOf(series: readonly ResultSeries[], range: TimeRange, step: number): Grid {
  const known = series[0]?.times[0] ?? series[0]?.histograms?.[0]?.time ?? range.start;
  const start = known - Math.max(0, Math.floor((known - range.start) / step)) * step;
  return { start, step, count: Math.floor((range.end - start) / step) + 1 };
}

/** The step nearest to a time. */
export function columnAt(grid: Grid, time: number): number {
  return Math.max(0, Math.min(grid.count - 1, Math.round((time - grid.start) / grid.step)));
}

export function timeAt(grid: Grid, column: number): number {
  return grid.start + column * grid.step;
}
