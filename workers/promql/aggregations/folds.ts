import { ABSENT, FLOAT, type Row } from '../runtime/row';
import type { Fold, FoldInput } from './fold';
import { quantileFold } from './quantile';
import { meanFold, sumFold } from './sums';

class CountFold implements Fold {
  readonly floatsOnly = false;
  private readonly counts: Uint32Array;

  constructor(
    steps: number,
    private readonly most: number,
  ) {
    this.counts = new Uint32Array(steps);
  }

  add({ kinds, from, to }: Row): void {
    const { counts } = this;
    for (let step = from; step < to; step++) if (kinds[step] !== ABSENT) counts[step]++;
  }

  take({ kinds, values, from, to }: Row): void {
    for (let step = from; step < to; step++) {
      kinds[step] = this.counts[step] > 0 ? FLOAT : ABSENT;
      values[step] = Math.min(this.counts[step], this.most);
    }
    this.counts.fill(0, from, to);
  }
}

/** The largest value, or with a sign of −1 the smallest. NaN wins only if all are. */
class ExtremeFold implements Fold {
  readonly floatsOnly = true;
  private readonly present: Uint8Array;
  private readonly best: Float64Array;

  constructor(
    steps: number,
    private readonly sign: number,
  ) {
    this.present = new Uint8Array(steps);
    this.best = new Float64Array(steps).fill(NaN);
  }

  add({ kinds, values, from, to }: Row): void {
    const { present, best, sign } = this;
    for (let step = from; step < to; step++) {
      if (kinds[step] !== FLOAT) continue;
      present[step] = FLOAT;
      if (sign * values[step] > sign * best[step] || Number.isNaN(best[step]))
        best[step] = values[step];
    }
  }

  take({ kinds, values, from, to }: Row): void {
    kinds.set(this.present.subarray(from, to), from);
    values.set(this.best.subarray(from, to), from);
    this.present.fill(ABSENT, from, to);
    this.best.fill(NaN, from, to);
  }
}

/** Welford's method. */
class VarianceFold implements Fold {
  readonly floatsOnly = true;
  private readonly counts: Uint32Array;
  private readonly means: Float64Array;
  private readonly squares: Float64Array;
  private readonly poisons: boolean;

  constructor(
    { scope }: FoldInput,
    private readonly finish: (variance: number) => number,
  ) {
    this.counts = new Uint32Array(scope.grid.count);
    this.means = new Float64Array(scope.grid.count);
    this.squares = new Float64Array(scope.grid.count);
    this.poisons = scope.dialect.nonFiniteVarianceIsNaN;
  }

  add({ kinds, values, from, to }: Row): void {
    const { counts, means, squares } = this;
    for (let step = from; step < to; step++) {
      if (kinds[step] !== FLOAT) continue;
      const value = values[step];
      if (++counts[step] === 1) {
        means[step] = value;
        squares[step] = this.poisons && !Number.isFinite(value) ? NaN : 0;
      } else {
        const distance = value - means[step];
        means[step] += distance / counts[step];
        squares[step] += distance * (value - means[step]);
      }
    }
  }

  take(row: Row): void {
    const { counts, squares } = this;
    for (let step = row.from; step < row.to; step++) {
      row.set(step, counts[step] > 0 ? this.finish(squares[step] / counts[step]) : undefined);
    }
    counts.fill(0, row.from, row.to);
  }
}

export const FOLDS: Record<string, (input: FoldInput) => Fold | Promise<Fold>> = {
  sum: sumFold,
  avg: meanFold,
  count: ({ scope }) => new CountFold(scope.grid.count, Infinity),
  group: ({ scope }) => new CountFold(scope.grid.count, 1),
  min: ({ scope }) => new ExtremeFold(scope.grid.count, -1),
  max: ({ scope }) => new ExtremeFold(scope.grid.count, 1),
  stdvar: (input) => new VarianceFold(input, (variance) => variance),
  stddev: (input) => new VarianceFold(input, Math.sqrt),
  quantile: quantileFold,
};
