import { equal } from '../histogram/arithmetic';
import { isReset } from '../histogram/reset';
import { edgesOf } from './extended';
import { startsAnew } from './start-times';
import type { Reducer, Window } from './window';

/** An anchored range begins with the last sample before it. */
const firstOf = (window: Window) => (window.extend ? edgesOf(window)?.left : window.first);

export const changes: Reducer = (window) => {
  const { values, histograms, end } = window;
  const first = firstOf(window);
  if (first === undefined) return undefined;
  let count = 0;
  for (let i = first + 1; i < end; i++) {
    const before = histograms?.[i - 1];
    const after = histograms?.[i];
    if (before || after) count += Number(!before || !after || !equal(before, after));
    else if (values[i] !== values[i - 1] && !Object.is(values[i], values[i - 1])) count++;
  }
  return count;
};

export const resets: Reducer = (window) => {
  const { values, histograms, end } = window;
  const first = firstOf(window);
  if (first === undefined) return undefined;
  let count = 0;
  for (let i = first + 1; i < end; i++) {
    const before = histograms?.[i - 1];
    const after = histograms?.[i];
    const fell =
      before || after ? !before || !after || isReset(before, after) : values[i] < values[i - 1];
    if (fell || (!window.extend && startsAnew(window, i))) count++;
  }
  return count;
};
