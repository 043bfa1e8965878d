import type { Samples } from '../../model/scan';
import type { Dialect } from '../dialect';
import { ABSENT, FLOAT, type Row } from '../runtime/row';
import type { Windows } from '../selection/windows';
import { limitToGap, limitToZero, secondsToZero, type ChangeKind } from './extrapolation';
import type { Kernel } from './window';

/** What depends on a series' times alone. */
interface Factors {
  times?: Float64Array;
  kinds: Uint8Array;
  factors: Float64Array;
}

/**
 * Fast path for `rate`, `increase` and `delta`. Every step is first worked out as if nothing reset
 * and zero were far away, with factors that are kept for as long as the times repeat. The few steps
 * at which that is not so are then done again in full.
 */
export class RateKernel implements Kernel {
  private readonly divisor: number;
  private readonly counter: boolean;
  private readonly prepared = new Map<Windows, Factors>();
  /** The steps at which extrapolation may reach zero. */
  private readonly nearZero: Int32Array;
  /** The samples that are lower than the one before, then a stop mark. */
  private resets = new Int32Array(64);

  constructor(
    steps: number,
    private readonly range: number,
    private readonly dialect: Dialect,
    { counter, perSecond }: ChangeKind,
  ) {
    this.divisor = perSecond ? range / 1000 : 1;
    this.counter = counter;
    this.nearZero = new Int32Array(steps);
  }

  run(windows: Windows, { values, constant }: Samples, from: number, to: number, row: Row): void {
    const { firsts, ends } = windows;
    const { kinds, factors } = this.prepare(windows);
    row.kinds.set(kinds.subarray(from, to), from);
    if (constant) return void row.values.fill(values[0] - values[0], from, to);
    const doubts = this.assumeSteady(windows, factors, values, from, to, row.values);
    if (!this.counter) return;

    const resets = this.findResets(values, firsts[from], ends[to - 1]);
    for (let i = 0; i < doubts; i++) this.redo(windows, values, this.nearZero[i], -1, row.values);
    for (let reset = 0, step = from; resets[reset] < values.length; reset++) {
      while (step < to && ends[step] <= resets[reset]) step++;
      for (; step < to && firsts[step] < resets[reset]; step++)
        this.redo(windows, values, step, reset, row.values);
    }
  }

  private prepare(windows: Windows): Factors {
    const { from, to, firsts, ends, times, grid } = windows;
    const { start, step: interval, count } = grid;
    let own = this.prepared.get(windows);
    if (own?.times === times) return own;
    own ??= { kinds: new Uint8Array(count), factors: new Float64Array(count) };
    own.times = times;
    this.prepared.set(windows, own);
    const { kinds, factors } = own;
    const { range, divisor } = this;
    for (let step = from; step < to; step++) {
      const gaps = ends[step] - 1 - firsts[step];
      kinds[step] = gaps > 0 ? FLOAT : ABSENT;
      if (gaps <= 0) continue;
      const time = start + step * interval;
      const first = times[firsts[step]];
      const last = times[ends[step] - 1];
      const span = (last - first) / 1000;
      const left = limitToGap((first - (time - range)) / 1000, span / gaps);
      factors[step] =
        (span + left + limitToGap((time - last) / 1000, span / gaps)) / span / divisor;
    }
    return own;
  }

  /** Tells how many steps it listed in `nearZero`. */
  private assumeSteady(
    { firsts, ends }: Windows,
    factors: Float64Array,
    values: Float64Array,
    from: number,
    to: number,
    out: Float64Array,
  ): number {
    const { nearZero, divisor } = this;
    let doubts = 0;
    for (let step = from; step < to; step++) {
      const first = firsts[step];
      const last = ends[step] - 1;
      if (last <= first) continue;
      const result = (values[last] - values[first]) * factors[step];
      out[step] = result;
      // Zero is out of reach of a counter that is larger than all its extrapolated change.
      if (!(values[first] > result * divisor) && result !== 0) nearZero[doubts++] = step;
    }
    return doubts;
  }

  /** Works a step out in full. `reset` is the first in its window, or −1 to take it to have none. */
  private redo(
    windows: Windows,
    values: Float64Array,
    step: number,
    reset: number,
    out: Float64Array,
  ): void {
    const { firsts, ends, times, grid } = windows;
    const { resets } = this;
    const first = firsts[step];
    const last = ends[step] - 1;
    let change = values[last] - values[first];
    for (let i = reset; i >= 0 && resets[i] <= last; i++) change += values[resets[i] - 1];

    const time = grid.start + step * grid.step;
    const span = (times[last] - times[first]) / 1000;
    const gap = span / (last - first);
    const toStart = (times[first] - (time - this.range)) / 1000;
    const left = limitToZero(
      this.dialect,
      toStart,
      gap,
      secondsToZero(span, values[first], change),
    );
    const right = limitToGap((time - times[last]) / 1000, gap);
    out[step] = change * ((span + left + right) / span / this.divisor);
  }

  private findResets(values: Float64Array, first: number, end: number): Int32Array {
    if (this.resets.length <= end - first) this.resets = new Int32Array(2 * (end - first));
    const { resets } = this;
    let count = 0;
    for (let i = first, previous = -Infinity; i < end; i++) {
      const value = values[i];
      if (value < previous) resets[count++] = i;
      previous = value;
    }
    resets[count] = values.length;
    return resets;
  }
}

/** Fast path for `irate` and `idelta`. */
export class LastChangeKernel implements Kernel {
  constructor(private readonly counter: boolean) {}

  run(
    { firsts, ends }: Windows,
    { times, values }: Samples,
    from: number,
    to: number,
    row: Row,
  ): void {
    const { counter } = this;
    const { kinds, values: out } = row;
    for (let step = from; step < to; step++) {
      const last = ends[step] - 1;
      kinds[step] = last > firsts[step] ? FLOAT : ABSENT;
      if (last <= firsts[step]) continue;
      const value = values[last];
      const before = values[last - 1];
      out[step] = counter
        ? (value < before ? value : value - before) / ((times[last] - times[last - 1]) / 1000)
        : value - before;
    }
  }
}
