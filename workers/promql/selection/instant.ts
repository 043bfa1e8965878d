import type { Samples } from '../../model/scan';
import { referenceTimes } from '../plan/times';
import { smoothedValue } from '../range/extended';
import { slideWindows } from '../range/slide';
import { ABSENT, FLOAT, type Row } from '../runtime/row';
import type { Scope } from '../runtime/scope';
import type { Vector } from '../runtime/vector';
import type { Selector } from '../syntax/ast';
import { selectRange } from './range';
import { select } from './select';
import { coveredBy, reachOf, WindowFinder, type Windows } from './windows';

export async function selectInstant(scope: Scope, selector: Selector): Promise<Vector> {
  if (selector.extend !== 'smoothed') return selectNewest(scope, selector);
  const matrix = await selectRange(scope, selector, 0);
  return slideWindows(scope, matrix, { reduce: smoothedValue }, { span: selector.span });
}

/**
 * At each step, the newest sample within the lookback. With `timeOf`, the row's values are that
 * time of each sample in seconds, a histogram's too, and 0 when the series has no such times.
 */
export async function selectNewest(
  scope: Scope,
  selector: Selector,
  timeOf?: 'times' | 'startTimes',
): Promise<Vector> {
  const grid = referenceTimes(scope, selector);
  const reach = reachOf(scope, 0);
  const selection = await select(scope, selector, coveredBy(grid, reach));
  const finder = new WindowFinder(grid, reach);
  const { totals } = scope;
  return {
    labels: selection.labels,
    read(series, row) {
      const samples = selection.samples(series);
      const windows = finder.find(samples.times);
      totals.samplesRead += windows.spanned;
      pickNewest(windows, timeOf ? (samples[timeOf] ?? samples.times) : samples.values, row);
      if (samples.stale) dropStale(windows, samples.stale, row);
      if (timeOf) {
        const known = samples[timeOf] !== undefined;
        for (let step = row.from; step < row.to; step++) {
          row.values[step] = known ? row.values[step] / 1000 : 0;
        }
      }
      if (samples.histograms) pickHistograms(windows, samples.histograms, row);
      return true;
    },
  };
}

function pickNewest({ firsts, ends, from, to }: Windows, values: Float64Array, row: Row): void {
  const { kinds, values: picked } = row;
  row.open(from, to);
  for (let step = from; step < to; step++) {
    const end = ends[step];
    if (end > firsts[step]) {
      kinds[step] = FLOAT;
      picked[step] = values[end - 1];
    } else kinds[step] = ABSENT;
  }
}

function dropStale({ ends }: Windows, stale: Uint8Array, row: Row): void {
  for (let step = row.from; step < row.to; step++) {
    if (row.kinds[step] === FLOAT && stale[ends[step] - 1] === 1) row.kinds[step] = ABSENT;
  }
}

function pickHistograms({ ends }: Windows, histograms: Required<Samples>['histograms'], row: Row) {
  for (let step = row.from; step < row.to; step++) {
    const histogram = row.kinds[step] === FLOAT && histograms[ends[step] - 1];
    if (histogram) row.set(step, histogram);
  }
}
