import { equal } from '../../model/histogram/arithmetic';
import type { Histogram } from '../../model/histogram/histogram';
import { isReset } from '../../model/histogram/reset';
import { edgesOf } from './extended';
import { startsAnew } from './start-times';
import type { Reducer } from './window';

/** Counts any change between neighbours, or only resets. One between a float and a histogram is both. */
function countTransitions(resetsOnly: boolean): Reducer {
  const betweenHistograms = (a: Histogram, b: Histogram) =>
    resetsOnly ? isReset(a, b) : !equal(a, b);
  return (window) => {
    const { values, histograms, end, extend } = window;
    // An anchored range begins with the last sample before it.
    const first = extend ? edgesOf(window)?.left : window.first;
    if (first === undefined) return undefined;
    let count = 0;
    for (let i = first + 1; i < end; i++) {
      const before = histograms?.[i - 1];
      const after = histograms?.[i];
      if (resetsOnly && !extend && startsAnew(window, i)) count++;
      else if (before || after)
        count += Number(!before || !after || betweenHistograms(before, after));
      else if (resetsOnly) count += Number(values[i] < values[i - 1]);
      else if (values[i] !== values[i - 1] && !Object.is(values[i], values[i - 1])) count++;
    }
    return count;
  };
}

export const changes = countTransitions(false);
export const resets = countTransitions(true);
