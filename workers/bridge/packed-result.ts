import { putLabel } from '../model/labels';
import type { HistogramPoint, Result, ResultSeries } from '../model/result';
import type { Pacer } from '../model/task';

/**
 * A result as a few flat arrays. Cloning an object and two buffers for each series would hold the
 * page's thread in one piece; these move for free, and are unpacked in slices.
 */
export interface PackedResult extends Omit<Result, 'series'> {
  count: number;
  /** For each series: where its times and values start, their length, and its number of labels. */
  layout: Uint32Array;
  points: Float64Array;
  /** Each label as two positions in `texts`: its name, then its value. */
  labels: Uint32Array;
  texts: string[];
  histograms: Map<number, HistogramPoint[]>;
}

const LAYOUT_WIDTH = 4;
const SERIES_PER_CHECK = 1024;

export function isResult(value: unknown): value is Result {
  if (typeof value !== 'object' || value === null) return false;
  return 'type' in value && 'stats' in value && 'series' in value && Array.isArray(value.series);
}

/** Copies the points once, so the result stays whole. Neighbours that share `times` still do. */
export function packResult({ series, ...rest }: Result): PackedResult {
  const ownsTimes = (i: number) => i === 0 || series[i].times !== series[i - 1].times;
  const size = series.reduce(
    (sum, { values }, i) => sum + values.length * (ownsTimes(i) ? 2 : 1),
    0,
  );
  const points = new Float64Array(size);
  const layout = new Uint32Array(series.length * LAYOUT_WIDTH);
  const histograms = new Map<number, HistogramPoint[]>();
  const labels: number[] = [];
  const positions = new Map<string, number>();
  const positionOf = (text: string) => {
    let position = positions.get(text);
    if (position === undefined) positions.set(text, (position = positions.size));
    return position;
  };
  let used = 0;
  const append = (numbers: Float64Array) => {
    points.set(numbers, used);
    used += numbers.length;
    return used - numbers.length;
  };
  let timesAt = 0;
  series.forEach((one, i) => {
    if (ownsTimes(i)) timesAt = append(one.times);
    const names = Object.keys(one.labels);
    for (const name of names) labels.push(positionOf(name), positionOf(one.labels[name]));
    layout[i * LAYOUT_WIDTH] = timesAt;
    layout[i * LAYOUT_WIDTH + 1] = append(one.values);
    layout[i * LAYOUT_WIDTH + 2] = one.values.length;
    layout[i * LAYOUT_WIDTH + 3] = names.length;
    if (one.histograms) histograms.set(i, one.histograms);
  });
  const texts = [...positions.keys()];
  const count = series.length;
  return { ...rest, count, layout, points, labels: new Uint32Array(labels), texts, histograms };
}

export function buffersOf({ layout, points, labels }: PackedResult): ArrayBufferLike[] {
  return [layout.buffer, points.buffer, labels.buffer];
}

/** The series' arrays are views of `points`; nothing is copied. */
export async function unpackResult(packed: PackedResult, pacer: Pacer): Promise<Result> {
  const { count, layout, points, labels, texts, histograms, ...rest } = packed;
  const series: ResultSeries[] = [];
  let times = points.subarray(0, 0);
  let next = 0;
  for (let i = 0; i < count; i++) {
    if (i % SERIES_PER_CHECK === 0 && pacer.due()) await pacer.pause();
    const at = i * LAYOUT_WIDTH;
    const length = layout[at + 2];
    if (i === 0 || layout[at] !== layout[at - LAYOUT_WIDTH] || length !== times.length) {
      times = points.subarray(layout[at], layout[at] + length);
    }
    const own: Record<string, string> = {};
    for (const end = next + 2 * layout[at + 3]; next < end; next += 2) {
      putLabel(own, texts[labels[next]], texts[labels[next + 1]]);
    }
    const values = points.subarray(layout[at + 1], layout[at + 1] + length);
    const one: ResultSeries = { labels: own, times, values };
    if (histograms.has(i)) one.histograms = histograms.get(i);
    series.push(one);
  }
  return { ...rest, series };
}
