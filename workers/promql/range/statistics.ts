import type { Histogram } from '../../model/histogram/histogram';
import { HistogramSum } from '../histogram/sum';
import { compensate, CompensatedSum } from '../numeric/compensated';
import { Means } from '../numeric/means';
import { inChunks, pacedQuantile, type Paced } from '../numeric/paced-quantile';
import { QuantileFinder } from '../numeric/quantile';
import { NOTES, notesOf } from '../runtime/notes';
import { byKind, type Reducer, type Window } from './window';

function sumHistograms(kind: 'sum' | 'mean') {
  return (window: Window, [first, ...rest]: Histogram[]) => {
    const sum = new HistogramSum(first, kind);
    for (const histogram of rest) sum.add(histogram);
    const result = sum.result();
    if (!result) window.note(NOTES.exponentialAndCustom);
    else for (const text of notesOf(result, 'aggregation')) window.note(() => text);
    return result?.histogram;
  };
}

export const sum: Reducer = byKind(({ values, first, end }) => {
  let total = 0;
  let correction = 0;
  for (let i = first; i < end; i++) {
    const next = total + values[i];
    correction = compensate(correction, total, values[i], next);
    total = next;
  }
  return total + correction;
}, sumHistograms('sum'));

export function average(): Reducer {
  let means: Means | undefined;
  return byKind(({ values, first, end, scope }) => {
    means ??= new Means(1, scope.dialect, true);
    return means.of(values, first, end);
  }, sumHistograms('mean'));
}

/** Welford's method, with the mean and the squares compensated. */
export function variance({ values, first, end }: Window): number {
  const mean = new CompensatedSum();
  const squares = new CompensatedSum();
  for (let i = first; i < end; i++) {
    const distance = values[i] - mean.total;
    mean.add(distance / (i - first + 1));
    squares.add(distance * (values[i] - mean.total));
  }
  return squares.total / (end - first);
}

/** Where the largest sample is, or with a sign of −1 the smallest. NaN wins only if all are. */
export function placeOfExtreme(
  { values, first, end }: Window,
  sign: number,
  tie: 'first' | 'last',
) {
  let best = first;
  for (let i = first + 1; i < end; i++) {
    const wins = sign * values[i] > sign * values[best] || Number.isNaN(values[best]);
    if (wins || (tie === 'last' && values[i] === values[best])) best = i;
  }
  return best;
}

export function medianDeviation(): Reducer {
  const finder = new QuantileFinder();
  return ({ values, first, end }) => {
    const own = values.subarray(first, end);
    if (own.includes(NaN)) return NaN;
    const median = finder.find(0.5, own, 0, own.length);
    const deviations = own.map((value) => Math.abs(value - median));
    return finder.find(0.5, deviations, 0, own.length);
  };
}

export function* pacedMedianDeviation({ values, first, end }: Window): Paced<number> {
  const own = values.subarray(first, end);
  if (own.includes(NaN)) return NaN;
  const median = yield* pacedQuantile(0.5, own);
  const deviations = new Float64Array(own.length);
  yield* inChunks(own.length, (from, to) => {
    for (let i = from; i < to; i++) deviations[i] = Math.abs(own[i] - median);
  });
  return yield* pacedQuantile(0.5, deviations);
}
