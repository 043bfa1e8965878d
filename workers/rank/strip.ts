import { overlaps, type TimeRange } from '../model/time';
import { clip, familyOf, type Scope } from './scope';
import { Habit, moveOf, STANDS_OUT, type Move } from './score';
import { isChurn, silencesOf } from './silences';
import { subjectsOf, type Track } from './tracks';

export interface Peak extends TimeRange {
  /** When its highest slice begins. */
  time: number;
}

/** How much is changing at each moment. Slice `i` begins at `start + i * step`. */
export interface Strip {
  start: number;
  step: number;
  /** How many metrics changed in each slice. One that barely stands out counts for less than 1. */
  heights: Float64Array;
  /** Highest first, except that one at the very start of the data comes last. */
  peaks: Peak[];
}

const MOST_SLICES = 160;
/** A slice with fewer slices than this before it is compared with those after it. */
const PAST_SLICES = 50;
const FEWEST_SLICES = 8;
const MOST_PEAKS = 5;
/** A peak's window takes in a lower peak that starts up to this many slices before it. */
const LONGEST_LEAD = 8;

/** Scores every slice of a range as `rankChanges` scores a window. Undefined if it has too few. */
export async function stripOf(scope: Scope, range: TimeRange): Promise<Strip | undefined> {
  const span = scope.spanAround(range);
  if (!overlaps(range, span)) return undefined;
  const shown = clip(range, span);
  const interval = await scope.interval(shown);
  const step =
    interval * Math.max(2, Math.ceil((shown.end - shown.start) / MOST_SLICES / interval));
  const read = clip({ start: shown.start - PAST_SLICES * step, end: shown.end + step }, span);
  const start = Math.floor(read.start / step) * step;
  const sliceAt = (time: number) => Math.floor((time - start) / step);
  const count = sliceAt(read.end) + 1;
  if (count <= 2 * FEWEST_SLICES) return undefined;

  const heights = new Float64Array(count);
  const moved = new Float64Array(count);
  const addFamily = () => {
    for (let slice = 0; slice < count; slice++) heights[slice] += moved[slice];
    moved.fill(0);
  };
  let family = '';
  for await (const { metric, set } of scope.visit(read)) {
    if (familyOf(metric) !== family) addFamily();
    family = familyOf(metric);
    const comings = new Map<number, number>();
    for (const { times, tracks } of subjectsOf(metric, set, read)) {
      for (const track of tracks) weighSlices(track, start, step, moved);
      for (const { start: time, score, length } of silencesOf(times, read)) {
        // Where one dump of several is in view, its own two ends are no change.
        if (time < shown.start + interval || time > shown.end - interval) continue;
        if (length) weigh(moved, sliceAt(time), score);
        else comings.set(start + sliceAt(time) * step, score);
      }
      if (scope.pacer.spend(times.length)) await scope.pacer.pause();
    }
    if (isChurn(comings.keys(), read)) continue;
    for (const [time, score] of comings) weigh(moved, sliceAt(time), score);
  }
  addFamily();

  const first = sliceAt(shown.start);
  const strip = {
    start: start + first * step,
    step,
    heights: heights.slice(first, sliceAt(shown.end) + 1),
  };
  // A server that has just started changes everywhere, which is seldom the incident.
  const isStartUp = (peak: Peak) => Number(peak.start < span.start + 2 * step);
  return { ...strip, peaks: peaksOf(strip).sort((a, b) => isStartUp(a) - isStartUp(b)) };
}

/** Raises a slice's weight to what a score earns: 0 unless it stands out, and 1 from twice that. */
function weigh(weights: Float64Array, slice: number, score: number): void {
  weights[slice] = Math.max(weights[slice], Math.min(1, score / STANDS_OUT - 1));
}

function weighSlices(
  { times, values, grain }: Track,
  start: number,
  step: number,
  weights: Float64Array,
) {
  const [slices, edges]: number[][] = [[], []];
  for (let i = 0; i < times.length;) {
    const slice = Math.floor((times[i] - start) / step);
    slices.push(slice);
    edges.push(i++);
    while (times[i] < start + (slice + 1) * step) i++;
  }
  edges.push(times.length);
  const moves: Move[] = [];
  for (let i = 1; i < slices.length; i++)
    moves.push(moveOf(values, edges[i - 1], edges[i], edges[i + 1]));

  const judge = (i: number, habit: Habit) => {
    if (habit.count >= FEWEST_SLICES) weigh(weights, slices[i + 1], habit.score(moves[i]));
  };
  const early = Math.min(PAST_SLICES, moves.length >> 1);
  const [past, following] = [new Habit(grain), new Habit(grain)];
  for (let i = 0; i < moves.length; past.add(moves[i++])) if (i >= early) judge(i, past);
  // The next two slices are left out, as a spike's way back would pass for a habit.
  for (let i = moves.length - 4; i >= 0; i--) {
    following.add(moves[i + 3]);
    if (i < early) judge(i, following);
  }
}

/** Windows around the slices that rise well above the rest. */
function peaksOf({ start, step, heights }: Omit<Strip, 'peaks'>): Peak[] {
  const sorted = heights.toSorted();
  const usual = sorted[sorted.length >> 1];
  const least = Math.max(0.5, 2 * usual, sorted[sorted.length - 1] / 6);
  const peaks: Peak[] = [];
  for (const top of [...heights.keys()].sort((a, b) => heights[b] - heights[a])) {
    const height = heights[top];
    if (height < least || peaks.length === MOST_PEAKS) break;
    const belongs = (slice: number) => heights[slice] > usual + (height - usual) / 4;
    let [from, to] = [top, top];
    while (belongs(from - 1)) from--;
    while (belongs(to + 1)) to++;
    // A slice before it, to start from; two after it, to see where it led.
    const peak = {
      start: start + (from - 1) * step,
      end: start + (to + 3) * step,
      time: start + top * step,
    };
    const higher = peaks.find((other) => overlaps(other, peak));
    if (!higher) peaks.push(peak);
    // A cause moves fewer metrics than its effects do, and comes just before them.
    else if (peak.time <= higher.start && higher.time - peak.start <= LONGEST_LEAD * step) {
      higher.start = peak.start;
    }
  }
  return peaks;
}
