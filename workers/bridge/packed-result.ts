import { putLabel } from '../model/labels';
import type { HistogramPoint, Result, ResultSeries } from '../model/result';
import type { Pacer } from '../model/task';

/**
 * A result as a few flat arrays. Cloning an object and two buffers for each series would hold the
 * page's thread in one piece; these move for free, and are unpacked in slices.
 */
export interface PackedResult extends Omit<Result, 'series'> {
  count: number;
  /** For each series: a buffer and an offset for its times, and for its values; their length; its labels' count. */
  layout: Uint32Array;
  buffers: ArrayBufferLike[];
  /** Each label as two positions in `texts`: its name, then its value. */
  labels: Uint32Array;
  texts: string[];
  histograms: Map<number, HistogramPoint[]>;
}

const LAYOUT_WIDTH = 6;
const SERIES_PER_CHECK = 1024;

export function isResult(value: unknown): value is Result {
  if (typeof value !== 'object' || value === null) return false;
  return 'type' in value && 'stats' in value && 'series' in value && Array.isArray(value.series);
}

/** Uses the result up: a buffer that its series share is moved, and the other points are copied into one. */
export function packResult({ series, ...rest }: Result): PackedResult {
  const ownsTimes = (i: number) => i === 0 || series[i].times !== series[i - 1].times;
  const isView = (numbers: Float64Array) => numbers.byteLength < numbers.buffer.byteLength;
  const copied = (numbers: Float64Array) => (isView(numbers) ? 0 : numbers.length);
  const size = series.reduce(
    (sum, { times, values }, i) => sum + copied(values) + (ownsTimes(i) ? copied(times) : 0),
    0,
  );
  const points = new Float64Array(size);
  const buffers = new Map<ArrayBufferLike, number>([[points.buffer, 0]]);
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
  const place = (numbers: Float64Array): [buffer: number, offset: number] => {
    if (isView(numbers)) {
      const buffer = buffers.get(numbers.buffer) ?? buffers.size;
      buffers.set(numbers.buffer, buffer);
      return [buffer, numbers.byteOffset];
    }
    points.set(numbers, used);
    used += numbers.length;
    return [0, 8 * (used - numbers.length)];
  };
  let timesAt = [0, 0];
  series.forEach((one, i) => {
    if (ownsTimes(i)) timesAt = place(one.times);
    const names = Object.keys(one.labels);
    for (const name of names) labels.push(positionOf(name), positionOf(one.labels[name]));
    layout.set(
      [...timesAt, ...place(one.values), one.values.length, names.length],
      i * LAYOUT_WIDTH,
    );
    if (one.histograms) histograms.set(i, one.histograms);
  });
  const texts = [...positions.keys()];
  const count = series.length;
  return {
    ...rest,
    count,
    layout,
    buffers: [...buffers.keys()],
    labels: new Uint32Array(labels),
    texts,
    histograms,
  };
}

export function buffersOf({ layout, buffers, labels }: PackedResult): ArrayBufferLike[] {
  return [layout.buffer, labels.buffer, ...buffers];
}

/** The series' arrays are views of the buffers; nothing is copied. */
export async function unpackResult(packed: PackedResult, pacer: Pacer): Promise<Result> {
  const { count, layout, buffers, labels, texts, histograms, ...rest } = packed;
  const series: ResultSeries[] = [];
  let times: Float64Array = new Float64Array(0);
  let next = 0;
  for (let i = 0; i < count; i++) {
    if (i % SERIES_PER_CHECK === 0 && pacer.due()) await pacer.pause();
    const at = i * LAYOUT_WIDTH;
    const view = (from: number) =>
      new Float64Array(buffers[layout[from]], layout[from + 1], layout[at + 4]);
    const isSame = (field: number) => layout[at + field] === layout[at + field - LAYOUT_WIDTH];
    if (!(isSame(0) && isSame(1) && isSame(4))) times = view(at);
    const own: Record<string, string> = {};
    for (const end = next + 2 * layout[at + 5]; next < end; next += 2) {
      putLabel(own, texts[labels[next]], texts[labels[next + 1]]);
    }
    const values = view(at + 2);
    const one: ResultSeries = { labels: own, times, values };
    if (histograms.has(i)) one.histograms = histograms.get(i);
    series.push(one);
  }
  return { ...rest, series };
}
