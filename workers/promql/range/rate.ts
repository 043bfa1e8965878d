import { divide, scale } from '../../model/histogram/arithmetic';
import { NOTES } from '../runtime/notes';
import { extendedChange } from './extended';
import { limitToGap, limitToZero, secondsToZero, type ChangeKind } from './extrapolation';
import { histogramChange } from './histogram-change';
import { LastChangeKernel, RateKernel } from './rate-kernel';
import { checkOverlaps, startsAnew, startWithin } from './start-times';
import { byKind, histogramsIn, type RangeFunction, type Window } from './window';

/** `rate`, `increase` and `delta`: the change over the samples, extrapolated to the whole range. */
export function extrapolatedChange(kind: ChangeKind): RangeFunction {
  const { counter } = kind;
  const startOf = (window: Window) => {
    if (!counter) return undefined;
    checkOverlaps(window, window.first);
    return startWithin(window);
  };
  const plain = byKind(
    (window) => {
      const { values, first, end } = window;
      const start = startOf(window);
      if (end - first < 2 && start === undefined) return undefined;
      let change = values[end - 1] - values[first];
      for (let i = first + 1; counter && i < end; i++) {
        if (values[i] < values[i - 1] || startsAnew(window, i)) change += values[i - 1];
      }
      if (start !== undefined) change += values[first];
      return change * factorOf(window, kind, start, counter ? values[first] : NaN, change);
    },
    (window, histograms) => {
      const start = startOf(window);
      if (histograms.length < 2 && start === undefined) return undefined;
      const change = histogramChange(window, histograms, counter, start !== undefined);
      if (!change) return undefined;
      const stopsAtZero = counter && window.scope.dialect.nativeZeroClamp;
      const firstCount = stopsAtZero ? histograms[0].count : NaN;
      return scale(change, factorOf(window, kind, start, firstCount, change.count));
    },
  );
  const extended = extendedChange(kind);
  return {
    reduce: (window) => (window.extend ? extended(window) : plain(window)),
    fastPath: ({ scope, range }) => new RateKernel(scope.grid.count, range, scope.dialect, kind),
  };
}

/** What the change is multiplied by. A `firstValue` of NaN lets the extrapolation pass zero. */
function factorOf(
  { times, first, end, time, range, scope }: Window,
  { perSecond }: ChangeKind,
  start: number | undefined,
  firstValue: number,
  change: number,
): number {
  const last = times[end - 1];
  const gap = end - first > 1 ? (last - times[first]) / 1000 / (end - first - 1) : 0;
  const span = (last - (start ?? times[first])) / 1000;
  const toStart = (times[first] - (time - range)) / 1000;
  const toZero = secondsToZero(span, firstValue, change);
  const left = start === undefined ? limitToZero(scope.dialect, toStart, gap, toZero) : 0;
  const factor = (span + left + limitToGap((time - last) / 1000, gap)) / span;
  return perSecond ? factor / (range / 1000) : factor;
}

/** `irate` and `idelta`: the change between the last two samples. */
export function lastChange(counter: boolean): RangeFunction {
  return {
    reduce(window) {
      const { times, values, end } = window;
      if (end - window.first < 2) return undefined;
      if (counter) checkOverlaps(window, end - 2);
      const seconds = counter ? (times[end - 1] - times[end - 2]) / 1000 : 1;
      const histograms = window.histograms && histogramsIn(window, end - 2);
      if (!histograms?.length) {
        const resets =
          counter && (values[end - 1] < values[end - 2] || startsAnew(window, end - 1));
        return (resets ? values[end - 1] : values[end - 1] - values[end - 2]) / seconds;
      }
      if (histograms.length === 1) window.note(NOTES.floatsAndHistograms);
      const change = histograms.length === 2 && histogramChange(window, histograms, counter);
      return change ? divide(change, seconds) : undefined;
    },
    fastPath: () => new LastChangeKernel(counter),
  };
}
