import type { Pacer } from '../../model/task';
import { groupRanks, rankNumbers, reorder, sequence, type Ranks } from '../batch/order';
import { labelOfRuns } from './label-column';
import type { Found } from './run-source';

const SPARSE = 32;

/** Series i is made of the runs `order[starts[i]…starts[i + 1])`, oldest part first. */
export interface Grouping {
  order: Uint32Array;
  starts: Uint32Array;
}

/**
 * Brings the runs with equal labels together, and the series into Prometheus's order. A radix sort
 * on dictionary codes, last label first: it builds no string or object for a series.
 */
export async function groupSeries(
  found: readonly Found[],
  count: number,
  names: readonly string[],
  pacer: Pacer,
): Promise<Grouping> {
  let order = sequence(count);
  let ranks: Ranks = { codes: new Uint32Array(count), size: Math.min(count, 1) };
  const hasLaterLabel = new Uint8Array(count);
  for (const name of names.toReversed()) {
    const { codes, values } = labelOfRuns(found, count, name);
    if (placeAbsent(codes, values.length, hasLaterLabel)) {
      // Counting would cost a selective query the whole of a large dictionary.
      const isSparse = values.length > SPARSE * count;
      const key = isSparse ? rankNumbers(new Float64Array(codes)) : { codes, size: values.length + 1 };
      if (pacer.due()) await pacer.pause();
      order = reorder(order, key);
      if (pacer.due()) await pacer.pause();
      // Once every run is a series of its own, no further label can change that.
      if (ranks.size < count) ranks = groupRanks(order, [key, ranks]);
    }
    if (pacer.due()) await pacer.pause();
  }
  if (ranks.size === count) return { order, starts: sequence(count + 1) };
  const starts = new Uint32Array(ranks.size + 1);
  for (let i = 0; i < count; i++) starts[ranks.codes[order[i]] + 1] = i + 1;
  return { order, starts };
}

/**
 * Labels are compared pair by pair, so a series without this one sorts last if it has a label of a
 * later name, and first if not. Returns whether the codes differ at all.
 */
function placeAbsent(codes: Uint32Array, last: number, hasLaterLabel: Uint8Array): boolean {
  let varies = false;
  for (let i = 0; i < codes.length; i++) {
    if (codes[i] !== 0) hasLaterLabel[i] = 1;
    else if (hasLaterLabel[i]) codes[i] = last;
    if (codes[i] !== codes[0]) varies = true;
  }
  return varies;
}
