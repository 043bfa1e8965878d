import type { TextSpan } from '../../model/errors';
import type { Histogram } from '../../model/histogram/histogram';
import type { Samples } from '../../model/scan';
import type { Paced } from '../numeric/paced-quantile';
import { NOTES } from '../runtime/notes';
import type { Row, Value } from '../runtime/row';
import type { Scope } from '../runtime/scope';
import type { Windows } from '../selection/windows';
import type { Selector } from '../syntax/ast';

/** One step's samples of one series: a cursor that is moved on, so no function may keep it. */
export interface Window {
  readonly scope: Scope;
  readonly range: number;
  readonly extend: Selector['extend'];
  /** The function's scalar arguments, each with a value for every step. */
  readonly scalars: readonly Float64Array[];
  step: number;
  /** Where the range ends. An extended window's samples reach beyond the range. */
  time: number;
  /** The samples are those from `first` up to `end`, and there is at least one. */
  first: number;
  end: number;
  times: Float64Array;
  values: Float64Array;
  histograms: readonly (Histogram | undefined)[] | undefined;
  startTimes: Float64Array | undefined;
  /** Raises an annotation about this series, by default at the range vector. */
  note(text: (metric: string) => string, span?: TextSpan): void;
}

/** Undefined is no result. */
export type Reducer = (window: Window) => Value | undefined;

export interface Kernel {
  /** Writes the steps `from` up to `to` of a series that has only floats and no start timestamps. */
  run(windows: Windows, samples: Samples, from: number, to: number, row: Row): void;
}

export interface RangeFunction {
  reduce: Reducer;
  /** Histograms are left out of the window, and `reduce` sees only its floats. */
  floatsOnly?: boolean;
  /** Does as `reduce` does with a huge window of floats, where that is too slow to go unpaused. */
  paced?: (window: Window) => Paced<number>;
  /** Gives the same numbers as `reduce`, to the bit. It may decline by giving no kernel. */
  fastPath?: (call: Pick<Window, 'scope' | 'range' | 'scalars'>) => Kernel | undefined;
}

export const valueAt = ({ values, histograms }: Window, i: number): Value =>
  histograms?.[i] ?? values[i];

/** The histograms among the samples from `first` up to `end`. */
export function histogramsIn(window: Window, first = window.first, end = window.end): Histogram[] {
  return window.histograms?.slice(first, end).filter((one) => one !== undefined) ?? [];
}

/** Sends a window to the function for its kind of samples. One that has both kinds has no result. */
export function byKind(
  ofFloats: Reducer,
  ofHistograms: (window: Window, histograms: Histogram[]) => Value | undefined,
): Reducer {
  return (window) => {
    if (!window.histograms) return ofFloats(window);
    const histograms = histogramsIn(window);
    if (histograms.length === 0) return ofFloats(window);
    if (histograms.length === window.end - window.first) return ofHistograms(window, histograms);
    window.note(NOTES.floatsAndHistograms);
    return undefined;
  };
}
