/** A score from here up stands out. Chance alone seldom gets this far, among thousands of series. */
export const STANDS_OUT = 4;

/** A stretch starts from the median of this many samples before it. */
const LEAD = 5;
/** The past is cut into at least this many stretches. */
const FEWEST_STRETCHES = 8;
/** A move that the past has made twice scores no more than this. */
const SEEN_TWICE = 3;
/** By chance, a mean strays this much further beyond its usual distance than a sample does. */
const SHIFT_SPREAD = 1.25;
/** A move of a last digit counts for little, as long as that is within these shares of the value. */
const [LEAST_FLOOR, MOST_FLOOR] = [0.01, 0.1];

/** How far a stretch of samples moved. */
export interface Move {
  /** Its largest value, whatever the sign. */
  size: number;
  /** The furthest that a sample got from where the stretch started. It shows a spike. */
  peak: number;
  /** The furthest that the mean of half a stretch got from the mean before. It shows a step in noise. */
  shift: number;
}

const lead = new Float64Array(LEAD);

/** Of the samples `[from, to)`, against those from `before` on. None of the two may be empty. */
export function moveOf(values: Float64Array, before: number, from: number, to: number): Move {
  const count = Math.min(LEAD, from);
  for (let i = 0; i < count; i++) {
    const value = values[from - 1 - i];
    let at = i;
    for (; at > 0 && lead[at - 1] > value; at--) lead[at] = lead[at - 1];
    lead[at] = value;
  }
  const base = lead[count >> 1];
  let mean = 0;
  for (let i = before; i < from; i++) mean += (values[i] - base) / (from - before);
  const smoothed = Math.ceil(Math.min(to - from, from - before) / 2);
  let [peak, size, shift, sum] = [0, Math.abs(base), 0, 0];
  for (let i = from; i < to; i++) {
    peak = Math.max(peak, Math.abs(values[i] - base));
    size = Math.max(size, Math.abs(values[i]));
    sum += values[i] - (i - smoothed < from ? base : values[i - smoothed]);
    if (i + 1 - smoothed >= from) shift = Math.max(shift, Math.abs(sum / smoothed - mean));
  }
  return { size, peak, shift };
}

/** The distances of one kind that a series has covered before. */
class Distances {
  private count = 0;
  private squares = 0;
  private largest = 0;
  private second = 0;

  add(distance: number): void {
    this.count++;
    this.squares += distance * distance;
    this.second = Math.max(this.second, Math.min(this.largest, distance));
    this.largest = Math.max(this.largest, distance);
  }

  /** Their root mean square, or more if some that recur are far larger. */
  usual(): number {
    return Math.max(Math.sqrt(this.squares / this.count), this.second / SEEN_TWICE);
  }
}

/** The moves that a series is known to make. */
export class Habit {
  count = 0;
  private readonly peaks = new Distances();
  private readonly shifts = new Distances();

  constructor(private readonly grain: number) {}

  add({ peak, shift }: Move): void {
    this.count++;
    this.peaks.add(peak);
    this.shifts.add(shift);
  }

  /** How many times larger than usual a move is. It is `longer` times as long as those added. */
  score({ size, peak, shift }: Move, longer = 1): number {
    const floor = Math.max(LEAST_FLOOR * size, Math.min(this.grain, MOST_FLOOR * size));
    // A random walk strays with the root of time.
    const widen = Math.sqrt(longer);
    const ofPeak = peak / (widen * this.peaks.usual() + floor);
    const ofShift = shift / (widen * this.shifts.usual() + floor) / SHIFT_SPREAD;
    return Math.max(ofPeak, ofShift) || 0;
  }
}

/** How unusual the samples `[from, to)` are, against all before them. 0 if either are too few. */
export function scoreWindow(values: Float64Array, from: number, to: number, grain: number): number {
  if (from === to || from < LEAD) return 0;
  const length = Math.max(1, Math.min(to - from, Math.floor(from / (FEWEST_STRETCHES + 1))));
  const habit = new Habit(grain);
  for (let at = from - length; at >= length; at -= length) {
    habit.add(moveOf(values, at - length, at, at + length));
  }
  return habit.score(moveOf(values, from - length, from, to), (to - from) / length);
}
