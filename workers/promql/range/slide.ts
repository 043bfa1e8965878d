import type { TextSpan } from '../../model/errors';
import { METRIC_NAME } from '../../model/labels';
import type { Samples } from '../../model/scan';
import type { Paced } from '../numeric/paced-quantile';
import { timeAt } from '../runtime/grid';
import { NOTES } from '../runtime/notes';
import { ABSENT, type Row } from '../runtime/row';
import type { Matrix, Scope } from '../runtime/scope';
import type { Vector } from '../runtime/vector';
import { WindowFinder, type Windows } from '../selection/windows';
import type { RangeFunction, Reducer, Window } from './window';

/** The most samples that a stretch of steps visits, and what a histogram counts as. */
const STRETCH_WORK = 1 << 19;
const HISTOGRAM_WORK = 256;

const NONE = new Float64Array(0);

interface Arguments {
  /** Where annotations point. */
  span: TextSpan;
  scalars?: readonly Float64Array[];
}

/** Applies a function to every window, a stretch of steps at a time so that it can pause. */
export async function slideWindows(
  scope: Scope,
  matrix: Matrix,
  definition: RangeFunction,
  { span, scalars = [] }: Arguments,
): Promise<Vector> {
  const { labels, ends, range, extend } = matrix;
  const nameOf = await labels.valueReader(METRIC_NAME);
  const finder = new WindowFinder(ends, matrix.reach);
  let windows: Windows;
  let current = 0;
  const window: Window = {
    scope,
    range,
    extend,
    scalars,
    step: 0,
    time: 0,
    first: 0,
    end: 0,
    times: NONE,
    values: NONE,
    histograms: undefined,
    startTimes: undefined,
    note: (text, at = span) => scope.annotations.add(text(nameOf(current)), at),
  };
  const reduce = definition.floatsOnly ? overFloats(definition.reduce) : definition.reduce;
  const kernel = scope.fastPaths && !extend ? definition.fastPath?.(window) : undefined;

  /** Tells whether the window then holds a sample. */
  function moveTo(step: number): boolean {
    window.step = step;
    window.time = timeAt(ends, step);
    window.first = windows.firsts[step];
    window.end = windows.ends[step];
    return window.first < window.end;
  }

  function lookAt(samples: Samples): void {
    window.times = samples.times;
    window.values = samples.values;
    window.histograms = samples.histograms;
    window.startTimes = samples.startTimes;
  }

  function reduceEach(samples: Samples, from: number, to: number, row: Row): void {
    lookAt(samples);
    for (let step = from; step < to; step++) {
      if (moveTo(step)) row.set(step, reduce(window));
      else row.kinds[step] = ABSENT;
    }
  }

  /** For a series with a huge window. It can pause before each window, and within a slow one. */
  function* reducePaced(samples: Samples, row: Row): Paced<void> {
    const paced = samples.histograms ? undefined : definition.paced;
    lookAt(samples);
    for (let step = row.from; step < row.to; step++) {
      yield;
      if (moveTo(step)) row.set(step, paced ? yield* paced(window) : reduce(window));
      else row.kinds[step] = ABSENT;
    }
  }

  /** The series that a pause interrupted, and the step at which it goes on. */
  let samples: Samples | undefined;
  let next = 0;
  let pacing: Paced<void> | undefined;
  return {
    labels,
    read(series, row) {
      if (!samples) {
        samples = matrix.samples(series);
        if (!samples) return false;
        current = series;
        windows = finder.find(samples.times);
        row.open(windows.from, windows.to);
        next = row.from;
        if (windows.widest > STRETCH_WORK) pacing = reducePaced(samples, row);
      }
      if (pacing) {
        while (!pacing.next().done) if (scope.meter.due()) return false;
        scope.meter.count(windows.widest);
        samples = pacing = undefined;
        return true;
      }
      const work = (windows.widest + 1) * (samples.histograms ? HISTOGRAM_WORK : 1);
      const stretch = Math.ceil(STRETCH_WORK / work);
      while (next < row.to) {
        const from = next;
        next = Math.min(row.to, from + stretch);
        if (kernel && !samples.histograms && !samples.startTimes) {
          kernel.run(windows, samples, from, next, row);
        } else reduceEach(samples, from, next, row);
        if (next === row.to) scope.meter.count((next - from) * work);
        else if (scope.meter.spend(stretch * work)) return false;
      }
      samples = undefined;
      return true;
    },
  };
}

function overFloats(reduce: Reducer): Reducer {
  return (window) => {
    const { histograms, first, end } = window;
    if (!histograms) return reduce(window);
    const floats = (numbers: Float64Array) =>
      numbers.subarray(first, end).filter((_, i) => !histograms[first + i]);
    const times = floats(window.times);
    if (times.length === 0) return undefined;
    if (times.length < end - first) window.note(NOTES.histogramsIgnoredInRange);
    const values = floats(window.values);
    return reduce({ ...window, times, values, histograms: undefined, first: 0, end: times.length });
  };
}
