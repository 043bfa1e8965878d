import { free } from '../../model/free';
import type { Pacer } from '../../model/task';
import { rankNumbers, sequence, type Ranks } from '../batch/order';
import { groupRanks, reorder } from '../batch/radix';
import { labelOfRuns } from './label-column';
import type { Found } from './run-source';

const SPARSE = 32;

/** Series i is made of the runs `order[starts[i]…starts[i + 1])`, oldest part first. */
export interface Grouping {
  order: Uint32Array;
  starts: Uint32Array;
  /** For each run in that order, side by side: which of those found has it, and its number there. */
  origins: Uint32Array;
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
      const key = isSparse
        ? rankNumbers(new Float64Array(codes))
        : { codes, size: values.length + 1 };
      order = await reorder(order, key, pacer);
      // Once every run is a series of its own, no further label can change that.
      if (ranks.size < count) {
        const coarser = ranks;
        ranks = await groupRanks(order, [key, coarser], pacer);
        free(coarser.codes);
      }
    }
    free(codes);
    if (pacer.due()) await pacer.pause();
  }
  const starts = sequence(ranks.size + 1);
  if (ranks.size < count) {
    await pacer.inChunks(count, 1, (from, to) => {
      for (let i = from; i < to; i++) starts[ranks.codes[order[i]] + 1] = i + 1;
    });
  }
  free(ranks.codes);
  return { order, starts, origins: await originsOf(found, order, pacer) };
}

async function originsOf(found: readonly Found[], order: Uint32Array, pacer: Pacer) {
  const places = new Uint32Array(order.length);
  await pacer.inChunks(order.length, 1, (from, to) => {
    for (let i = from; i < to; i++) places[order[i]] = i;
  });
  const origins = new Uint32Array(2 * order.length);
  for (let source = 0, at = 0; source < found.length; source++) {
    const { runs } = found[source];
    for (let i = 0; i < runs.length; i++, at++) {
      origins[2 * places[at]] = source;
      origins[2 * places[at] + 1] = runs[i];
    }
    if (pacer.spend(runs.length)) await pacer.pause();
  }
  free(places);
  return origins;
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
