import { add, divide, scale } from '../../model/histogram/arithmetic';
import type { Histogram } from '../../model/histogram/histogram';
import { isReset } from '../../model/histogram/reset';
import type { Samples } from '../../model/scan';
import type { Value } from '../runtime/row';
import { countUpTo } from '../selection/windows';
import type { ChangeKind } from './extrapolation';
import { checkBucketKinds, checkHints, difference } from './histogram-change';
import { byKind, type Reducer, type Window } from './window';

/** The samples that carry an anchored or smoothed range, and whether an edge lies between two. */
interface Edges {
  start: number;
  end: number;
  left: number;
  right: number;
  blendsLeft: boolean;
  blendsRight: boolean;
}

type Floats = Pick<Samples, 'times' | 'values'>;
type Stretch = Pick<Window, 'times' | 'first' | 'end'>;

function findEdges(samples: Stretch, start: number, end: number, smoothed: boolean) {
  const { times, first } = samples;
  const left = Math.max(first, countUpTo(times, start) - 1);
  const right = Math.min(samples.end - 1, smoothed ? countUpTo(times, end - 1) : Infinity);
  if (right < left || times[right] <= start || times[left] > end) return undefined;
  const blendsLeft = smoothed && times[left] < start;
  return { start, end, left, right, blendsLeft, blendsRight: smoothed && times[right] > end };
}

export const edgesOf = (window: Window): Edges | undefined =>
  findEdges(window, window.time - window.range, window.time, window.extend === 'smoothed');

/** The value at `time`, between sample `i` and the next. A counter that fell restarted from zero. */
function blendFloats({ times, values }: Floats, i: number, time: number, counter: boolean) {
  const before = counter && values[i + 1] < values[i] ? 0 : values[i];
  return before + ((values[i + 1] - before) * (time - times[i])) / (times[i + 1] - times[i]);
}

/** As `blendFloats`. `histograms` are the window's own, and the two have one kind of buckets. */
function blendHistograms(
  window: Window,
  histograms: Histogram[],
  i: number,
  time: number,
  counter: boolean,
): Histogram {
  const { times, first } = window;
  const [before, after] = [histograms[i - first], histograms[i - first + 1]];
  const share = (time - times[i]) / (times[i + 1] - times[i]);
  if (counter && isReset(before, after)) return scale(after, share);
  const blended = add(before, scale(difference(window, before, after, []), share));
  return { ...(blended?.histogram ?? before), hint: counter ? 'unknown' : 'gauge' };
}

/** The value at each edge, with the samples strictly between. */
function floatPath(samples: Floats, edges: Edges, counter: boolean) {
  const { times, values } = samples;
  const { start, end, left, right } = edges;
  return {
    head: edges.blendsLeft ? blendFloats(samples, left, start, counter) : values[left],
    tail: edges.blendsRight ? blendFloats(samples, right - 1, end, counter) : values[right],
    from: times[left] <= start ? left + 1 : left,
    to: times[right] >= end ? right : right + 1,
  };
}

/** `rate`, `increase` and `delta` over an extended range, where nothing is extrapolated. */
export function extendedChange({ counter, perSecond }: ChangeKind): Reducer {
  const secondsOf = ({ range }: Window) => (perSecond ? range / 1000 : 1);
  return byKind(
    (window) => {
      const edges = edgesOf(window);
      if (!edges) return undefined;
      const { head, tail, from, to } = floatPath(window, edges, counter);
      let lost = 0;
      for (let i = from, previous = head; counter && i <= to; i++) {
        const value = i < to ? window.values[i] : tail;
        if (value < previous) lost += previous;
        previous = value;
      }
      return (tail - head + lost) / secondsOf(window);
    },
    (window, histograms) => {
      const edges = edgesOf(window);
      if (!edges) return undefined;
      const { start, end, left, right, blendsLeft, blendsRight } = edges;
      const used = histograms.slice(left - window.first, right - window.first + 1);
      if (!checkBucketKinds(window, used)) return undefined;
      checkHints(window, used, counter);
      const blend = (i: number, at: number) => blendHistograms(window, histograms, i, at, counter);
      const head = blendsLeft ? blend(left, start) : used[0];
      const tail = blendsRight ? blend(right - 1, end) : used[used.length - 1];
      // A blended head has allowed for a reset between the first two samples already.
      const lost = used
        .slice(0, counter ? -1 : 0)
        .filter((one, i) => !(i === 0 && blendsLeft) && isReset(one, used[i + 1]));
      return divide(difference(window, head, tail, lost), secondsOf(window));
    },
  );
}

function smoothed(
  window: Window,
  exact: (i: number) => Value,
  blend: (i: number) => Value | undefined,
) {
  const before = countUpTo(window.times, window.time) - 1;
  if (before < window.first) return undefined;
  const holds = window.times[before] === window.time || before === window.end - 1;
  return holds ? exact(before) : blend(before);
}

/** A smoothed instant selector: the value between the neighbours, or else that of the last one. */
export const smoothedValue: Reducer = byKind(
  (window) =>
    smoothed(
      window,
      (i) => window.values[i],
      (i) => blendFloats(window, i, window.time, false),
    ),
  (window, histograms) =>
    smoothed(
      window,
      (i) => histograms[i - window.first],
      (i) => {
        const pair = histograms.slice(i - window.first, i - window.first + 2);
        if (!checkBucketKinds(window, pair)) return undefined;
        const counter = pair.every(({ hint }) => hint !== 'gauge');
        return blendHistograms(window, histograms, i, window.time, counter);
      },
    ),
);

/** An extended range as a query's result: its floats, with a point on each edge. */
export function extendedSamples(samples: Floats, start: number, end: number, smooth: boolean) {
  const { times, values } = samples;
  const edges = findEdges({ times, first: 0, end: times.length }, start, end, smooth);
  if (!edges) return { times: new Float64Array(0), values: new Float64Array(0) };
  const { head, tail, from, to } = floatPath(samples, edges, false);
  return {
    times: Float64Array.from([start, ...times.subarray(from, to), end]),
    values: Float64Array.from([head, ...values.subarray(from, to), tail]),
  };
}
