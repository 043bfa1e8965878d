import type { Dialect } from '../dialect';
import { ABSENT, FLOAT } from '../runtime/row';
import type { Windows } from '../selection/windows';
import { limitToGap, limitToZero, secondsToZero, type ChangeKind } from './extrapolation';
import type { Kernel } from './window';

/**
 * Fast path for `rate`, `increase` and `delta`. Resets are found once for a series, not once for
 * each window, and the factors that depend on times alone are kept for as long as those repeat.
 */
export function rateKernel(
  windows: Windows,
  range: number,
  dialect: Dialect,
  kind: ChangeKind,
): Kernel {
  const state = new RateKernel(windows, range, dialect, kind);
  return (values, from, to, row) => state.run(values, from, to, row.kinds, row.values);
}

class RateKernel {
  private readonly factors: Float64Array;
  private readonly divisor: number;
  private readonly counter: boolean;
  private preparedFor: Float64Array | undefined;
  /** The samples that are lower than the one before, then a stop mark. */
  private resets = new Int32Array(64);

  constructor(
    private readonly windows: Windows,
    private readonly range: number,
    private readonly dialect: Dialect,
    { counter, perSecond }: ChangeKind,
  ) {
    this.factors = new Float64Array(windows.grid.count);
    this.divisor = perSecond ? range / 1000 : 1;
    this.counter = counter;
  }

  run(values: Float64Array, from: number, to: number, kinds: Uint8Array, out: Float64Array): void {
    const { firsts, ends, times } = this.windows;
    if (this.preparedFor !== times) this.prepare();
    const { factors, counter, range } = this;
    const resets = this.findResets(values, firsts[from], counter ? ends[to - 1] : 0);
    for (let step = from, reset = 0; step < to; step++) {
      const first = firsts[step];
      const last = ends[step] - 1;
      if (last <= first) {
        kinds[step] = ABSENT;
        continue;
      }
      const firstValue = values[first];
      let change = values[last] - firstValue;
      while (resets[reset] <= first) reset++;
      for (let i = reset; resets[i] <= last; i++) change += values[resets[i] - 1];
      // Zero can lie within the window only if the counter is small beside its change. The 2 is a
      // margin for rounding.
      const span = times[last] - times[first];
      const nearZero = counter && change > 0 && !(firstValue * span > 2 * range * change);
      kinds[step] = FLOAT;
      out[step] = change * (nearZero ? this.factorAt(step, firstValue, change) : factors[step]);
    }
  }

  private prepare(): void {
    const { from, to, firsts, ends, times } = this.windows;
    this.preparedFor = times;
    for (let step = from; step < to; step++) {
      if (ends[step] - firsts[step] > 1) this.factors[step] = this.factorAt(step, 0, 0);
    }
  }

  private factorAt(step: number, firstValue: number, change: number): number {
    const { firsts, ends, times, grid } = this.windows;
    const time = grid.start + step * grid.step;
    const first = firsts[step];
    const last = ends[step] - 1;
    const span = (times[last] - times[first]) / 1000;
    const gap = span / (last - first);
    const toStart = (times[first] - (time - this.range)) / 1000;
    const left = limitToZero(this.dialect, toStart, gap, secondsToZero(span, firstValue, change));
    return (span + left + limitToGap((time - times[last]) / 1000, gap)) / span / this.divisor;
  }

  private findResets(values: Float64Array, first: number, end: number): Int32Array {
    if (this.resets.length <= end - first) this.resets = new Int32Array(2 * (end - first));
    const { resets } = this;
    let count = 0;
    for (let i = first + 1; i < end; i++) if (values[i] < values[i - 1]) resets[count++] = i;
    resets[count] = values.length;
    return resets;
  }
}
