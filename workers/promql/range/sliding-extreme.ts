import type { Samples } from '../../model/scan';
import { ABSENT, FLOAT, type Row } from '../runtime/row';
import type { Windows } from '../selection/windows';
import type { Kernel } from './window';

/**
 * Fast path for `max_over_time`, or with a sign of −1 `min_over_time`, in time that does not grow
 * with the range. A window is split at a pivot: the extremes of all that lies before the pivot are
 * tabled once, backward, and that of what lies after it is kept up as the window moves on.
 */
export class ExtremeKernel implements Kernel {
  private table = new Float64Array(0);

  constructor(private readonly sign: number) {}

  run(
    windows: Windows,
    { values }: Samples,
    from: number,
    to: number,
    { kinds, values: out }: Row,
  ): void {
    const { firsts, ends, widest } = windows;
    if (this.table.length < widest) this.table = new Float64Array(2 * widest);
    const { table, sign } = this;
    let base = 0;
    let pivot = 0;
    let seen = 0;
    let after = -Infinity;
    for (let step = from; step < to; step++) {
      const first = firsts[step];
      const end = ends[step];
      kinds[step] = first < end ? FLOAT : ABSENT;
      if (first >= end) continue;
      if (first >= pivot) {
        // Ties go to the earlier sample, which shows in the sign of a zero.
        let best = NaN;
        for (let i = end - 1; i >= first; i--) {
          const value = sign * values[i];
          if (value >= best || best !== best) best = value;
          table[i - first] = best;
        }
        base = first;
        pivot = seen = end;
        after = NaN;
      }
      for (; seen < end; seen++) {
        const value = sign * values[seen];
        if (value > after || after !== after) after = value;
      }
      const before = table[first - base];
      out[step] = sign * (after > before || before !== before ? after : before);
    }
  }
}
