import type { Samples } from '../../model/scan';
import { blend, QuantileFinder } from '../numeric/quantile';
import { ABSENT, FLOAT, type Row } from '../runtime/row';
import type { Windows } from '../selection/windows';
import type { Kernel } from './window';

/** Beyond this many new samples a step, selecting afresh costs less than keeping the order. */
const MOST_NEW_SAMPLES = 8;

/**
 * Fast path for `quantile_over_time` with valid quantiles: the window is kept in order, and each
 * sample that enters takes the place of one that leaves.
 */
export class QuantileKernel implements Kernel {
  private readonly finder = new QuantileFinder();
  private sorted = new Float64Array(0);

  constructor(private readonly quantiles: Float64Array) {}

  run(windows: Windows, { values }: Samples, from: number, to: number, row: Row): void {
    const { firsts, ends } = windows;
    const moved = ends[to - 1] - ends[from];
    const slides = to - from > 4 && moved <= MOST_NEW_SAMPLES * (to - from);
    if (slides && !hasNaN(values, firsts[from], ends[to - 1]))
      return this.slide(windows, values, from, to, row);
    for (let step = from; step < to; step++) {
      if (firsts[step] === ends[step]) row.kinds[step] = ABSENT;
      else row.set(step, this.finder.find(this.quantiles[step], values, firsts[step], ends[step]));
    }
  }

  private slide(
    windows: Windows,
    values: Float64Array,
    from: number,
    to: number,
    { kinds, values: out }: Row,
  ): void {
    const { firsts, ends, widest } = windows;
    if (this.sorted.length < widest) this.sorted = new Float64Array(2 * widest);
    const { sorted, quantiles } = this;
    let oldest = 0;
    let next = 0;
    for (let step = from; step < to; step++) {
      const first = firsts[step];
      const end = ends[step];
      if (first >= next) {
        sorted.set(values.subarray(first, end));
        sorted.subarray(0, end - first).sort();
        oldest = first;
        next = end;
      }
      while (oldest < first || next < end) {
        const size = next - oldest;
        const hole = oldest < first ? placeOf(sorted, size, values[oldest++]) : size;
        // An infinity that enters for nothing ends up past the window's end.
        const value = next < end ? values[next++] : Infinity;
        fillHole(sorted, Math.max(size, hole + 1), hole, value);
      }
      kinds[step] = first < end ? FLOAT : ABSENT;
      if (first === end) continue;
      const last = end - first - 1;
      const rank = quantiles[step] * last;
      const place = rank | 0;
      out[step] = blend(sorted[place], sorted[place < last ? place + 1 : last], rank - place);
    }
  }
}

function hasNaN(values: Float64Array, first: number, end: number): boolean {
  for (let i = first; i < end; i++) if (values[i] !== values[i]) return true;
  return false;
}

/** Where a value that is among the first `size` stands. The search takes no branch on the data. */
function placeOf(sorted: Float64Array, size: number, value: number): number {
  let low = 0;
  for (let rest = size; rest > 1;) {
    const half = rest >> 1;
    low += half & -Number(sorted[low + half] <= value);
    rest -= half;
  }
  return low;
}

/** Moves a hole to where `value` belongs, and puts it there. */
function fillHole(sorted: Float64Array, size: number, hole: number, value: number): void {
  for (; hole > 0 && sorted[hole - 1] > value; hole--) sorted[hole] = sorted[hole - 1];
  for (; hole + 1 < size && sorted[hole + 1] < value; hole++) sorted[hole] = sorted[hole + 1];
  sorted[hole] = value;
}
