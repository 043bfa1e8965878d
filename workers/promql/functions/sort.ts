import { compareText } from '../../model/labels';
import { sortedOrder } from '../../model/paced-sort';
import { labelOrder } from '../labels/order';
import { descending } from '../numeric/go-math';
import { textOf } from '../plan/arguments';
import { NOTES } from '../runtime/notes';
import type { Scope } from '../runtime/scope';
import { mapRows, materialize, reorder } from '../runtime/vector';
import type { Call } from '../syntax/ast';
import type { VectorFunction } from './call';

/** Order shows only in a result of one step. Over more, it warns. */
function orderShows({ grid, annotations }: Scope, { span }: Call): boolean {
  if (grid.count > 1) annotations.add(NOTES.sortInRange(), span);
  return grid.count === 1;
}

/** A sign of 1 ascends. NaN comes last either way, and histograms are dropped. */
function byValue(sign: number): VectorFunction {
  return async (scope, call) => {
    const floats = mapRows(await scope.vector(call.args[0]), (row) => row.dropHistograms());
    if (!orderShows(scope, call)) return floats;
    const keys: number[] = [];
    const noted = mapRows(floats, (row) => row.has(0) && keys.push(-sign * row.values[0]));
    const { rows, labels } = await materialize(scope, noted);
    const order = await sortedOrder(scope.meter, rows.count, (a, b) =>
      descending(keys[a], keys[b]),
    );
    return reorder(rows.drain(labels), order);
  };
}

function byLabel(sign: number): VectorFunction {
  return async (scope, call) => {
    const [operand, ...names] = call.args;
    const input = await scope.vector(operand);
    if (!orderShows(scope, call)) return input;
    const readers = await Promise.all(names.map((name) => input.labels.valueReader(textOf(name))));
    const byAllLabels = await labelOrder(input.labels);
    const order = await sortedOrder(scope.meter, input.labels.count, (a, b) => {
      for (const read of readers) {
        if (read(a) !== read(b)) return sign * compareNaturally(read(a), read(b));
      }
      return sign * byAllLabels(a, b);
    });
    return reorder(input, order);
  };
}

/** Compares runs of digits as numbers, so that `cpu2` comes before `cpu10`. */
function compareNaturally(a: string, b: string): number {
  const [left, right] = [a, b].map((text) => text.match(/\d+|\D+/g) ?? []);
  for (let i = 0; i < left.length && i < right.length; i++) {
    const numeric = /\d/.test(left[i]) && /\d/.test(right[i]);
    const order = numeric
      ? Number(BigInt(left[i]) - BigInt(right[i]))
      : compareText(left[i], right[i]);
    if (order !== 0) return order;
  }
  return left.length - right.length || compareText(a, b);
}

export const SORT_FUNCTIONS: Record<string, VectorFunction> = {
  sort: byValue(1),
  sort_desc: byValue(-1),
  sort_by_label: byLabel(1),
  sort_by_label_desc: byLabel(-1),
};
