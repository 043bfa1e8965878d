import { QuantileFinder } from '../numeric/quantile';
import { NOTES } from '../runtime/notes';
import { FLOAT } from '../runtime/row';
import type { Fold, FoldInput } from './fold';
import { boundsOf } from './parameters';

/** Keeps every value of the group, step by step, and then selects. */
export function quantileFold({ scope, expr, parameter = new Float64Array(0) }: FoldInput): Fold {
  const { meter, grid } = scope;
  const { least, most, hasNaN } = boundsOf(parameter);
  const invalid = [
    ...(hasNaN ? [NaN] : []),
    ...(most > 1 ? [most] : []),
    ...(least < 0 ? [least] : []),
  ];
  for (const quantile of invalid) {
    scope.annotations.add(NOTES.badQuantile(quantile), (expr.parameter ?? expr).span);
  }

  const finder = new QuantileFinder();
  const lists = Array.from({ length: grid.count }, (): number[] => []);
  let held = 0;
  return {
    floatsOnly: true,
    add({ kinds, values, from, to }) {
      meter.hold(to - from);
      held += to - from;
      for (let step = from; step < to; step++)
        if (kinds[step] === FLOAT) lists[step].push(values[step]);
    },
    async take(row) {
      for (let step = row.from; step < row.to; step++) {
        const list = lists[step];
        const { length } = list;
        row.set(step, length > 0 ? finder.find(parameter[step], list, 0, length) : undefined);
        list.length = 0;
        if (meter.spend(8 * length)) await meter.pause();
      }
      meter.release(held);
      held = 0;
    },
  };
}
