import { firstWhere } from '../../workers/model/bisect';
import { labelsKey, type Labels } from '../../workers/model/labels';
import type { ResultSeries } from '../../workers/model/result';
import { summarize, type Summary } from '../../workers/model/summary';
import type { Color, ColorMemory } from './colors';
import { columnAt, type Grid } from './grid';
import type { AnyUnit } from './units';

/** How a series is drawn, where that is not as a plain line. */
export interface Look {
  draw: 'line' | 'bars' | 'points';
  curve: 'linear' | 'smooth' | 'stepBefore' | 'stepAfter';
  /** Times the graph's usual width. */
  width: number;
  /** The opacity of the area under it. */
  fill: number;
  hasPoints: boolean;
  /** Between its points, in milliseconds. */
  step: number;
  /** The longest gap that is drawn over. */
  joins: number;
}

/** A series as it is drawn. The arrays are the result's own, unless it is stacked. */
export interface Line extends Summary {
  /** Short, and the same for the same labels of the same result in every run. */
  id: string;
  labels: Labels;
  /** Which of a graph's results it is from. */
  result?: number;
  color: Color;
  dashed?: boolean;
  look?: Look;
  /** Which of the graph's axes it is on; by default, the first. */
  axis?: number;
  /** Where it is not the axis's. */
  unit?: AnyUnit;
  times: Float64Array;
  values: Float64Array;
  /** The height of each point: its value, plus `bases` when stacked. */
  tops: Float64Array;
  bases?: Float64Array;
}

export function toLines(
  series: readonly (ResultSeries & Pick<Line, 'result'>)[],
  colors: ColorMemory,
): Line[] {
  const hashes = series.map(({ labels, result }) =>
    hashText(`${result || ''}${labelsKey(labels)}`),
  );
  const slots = colors.assign(hashes);
  return series.map(({ labels, result, times, values }, i) => {
    return {
      id: hashes[i].toString(36),
      labels,
      result,
      color: slots[i],
      times,
      values,
      tops: values,
      ...summarize(values),
    };
  });
}

/** FNV-1a. */
function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}

/** Piles positive values upwards from zero and negative ones downwards. A gap adds nothing. */
export function stack(lines: readonly Line[], grid: Grid): Line[] {
  const above = new Float64Array(grid.count);
  const below = new Float64Array(grid.count);
  return lines.map((line) => {
    const tops = line.tops.slice();
    const bases = new Float64Array(tops.length);
    const hasNegatives = tops.some((top) => top < 0 || Object.is(top, -0));
    for (let i = 0; i < tops.length; i++) {
      if (!Number.isFinite(tops[i])) continue;
      const pile = tops[i] < 0 || (tops[i] === 0 && hasNegatives) ? below : above;
      const column = columnAt(grid, line.times[i]);
      bases[i] = pile[column];
      tops[i] = pile[column] += tops[i];
    }
    return { ...line, tops, bases };
  });
}

/** The lowest and highest point drawn; `low > high` when there is none. */
export function extent(
  lines: readonly Line[],
  positiveOnly: boolean,
): { low: number; high: number } {
  const floor = positiveOnly ? 0 : -Infinity;
  let low = Infinity;
  let high = -Infinity;
  for (const { tops } of lines) {
    for (let i = 0; i < tops.length; i++) {
      if (!(tops[i] > floor && tops[i] < Infinity)) continue;
      if (tops[i] < low) low = tops[i];
      if (tops[i] > high) high = tops[i];
    }
  }
  return { low, high };
}

/** The index of the time nearest to `time`, in ascending times that are not empty. */
export function nearestIndex(times: Float64Array, time: number): number {
  const at = firstWhere(0, times.length - 1, (i) => times[i] >= time);
  return at > 0 && time - times[at - 1] < times[at] - time ? at - 1 : at;
}

export interface LinePoint {
  line: Line;
  index: number;
}

/**
 * The point nearest to a cursor, among those within `reach` of its time. `distance` measures from
 * the cursor; a cursor inside a stacked band picks that band.
 */
export function nearestPoint(
  lines: readonly Line[],
  cursor: { time: number; value: number; reach: number },
  distance: (time: number, value: number) => number,
): LinePoint | undefined {
  let best: LinePoint | undefined;
  let shortest = Infinity;
  for (const line of lines) {
    const index = nearestIndex(line.times, cursor.time);
    const top = line.tops[index];
    if (!Number.isFinite(top) || Math.abs(line.times[index] - cursor.time) > cursor.reach) continue;
    const inside = line.bases && (cursor.value - line.bases[index]) * (cursor.value - top) < 0;
    const away = distance(line.times[index], inside ? cursor.value : top) - Number(inside ?? 0);
    if (away < shortest) [best, shortest] = [{ line, index }, away];
  }
  return best;
}

/** The stretches, `[from, to)`, with no missing step and no value that cannot be drawn. */
export function unbrokenRuns(
  line: Pick<Line, 'times' | 'tops' | 'look'>,
  style: { step: number; position(value: number): number },
): [number, number][] {
  const runs: [number, number][] = [];
  const longest = Math.max((line.look?.step ?? style.step) * 1.5, line.look?.joins ?? 0);
  let run: [number, number] | undefined;
  for (let i = 0; i < line.times.length; i++) {
    if (!Number.isFinite(style.position(line.tops[i]))) run = undefined;
    else if (run && line.times[i] - line.times[i - 1] < longest) run[1] = i + 1;
    else runs.push((run = [i, i + 1]));
  }
  return runs;
}
