import { free } from '../../model/free';
import type { Pacer } from '../../model/task';
import { rankCodes, sequence, type Ranks } from '../batch/order';
import { groupRanks, reorder } from '../batch/radix';
import { countOf, type LabelSets } from './label-sets';

/** Sets in Prometheus's order of series. Equal ones keep their order, and share a rank. */
interface SortedSets {
  order: Uint32Array;
  ranks: Ranks;
}

/** A radix sort, last pair first. It takes a pass for each label of the largest set, and reads no text. */
export async function sortSets(sets: LabelSets, pacer: Pacer): Promise<SortedSets> {
  const { starts, pairs, bases } = sets;
  const count = countOf(sets);
  let largest = 0;
  for (let i = 0; i < count; i++) largest = Math.max(largest, starts[i + 1] - starts[i]);

  let order = sequence(count);
  let ranks: Ranks = { codes: new Uint32Array(count), size: Math.min(count, 1) };
  const column = new Uint32Array(count);
  for (let place = largest - 1; place >= 0; place--) {
    for (let i = 0; i < count; i++) {
      column[i] = starts[i] + place < starts[i + 1] ? pairs[starts[i] + place] : 0;
    }
    const { codes, distinct } = rankCodes(column, bases[bases.length - 1]);
    const key = { codes, size: distinct.length };
    order = await reorder(order, key, pacer);
    // Once every set has a rank of its own, no further label can change that.
    if (key.size > 1 && ranks.size < count) {
      const coarser = ranks;
      ranks = await groupRanks(order, [key, coarser], pacer);
      free(coarser.codes);
    }
    free(codes);
    if (pacer.due()) await pacer.pause();
  }
  if (ranks.size === count) for (let i = 0; i < count; i++) ranks.codes[order[i]] = i;
  return { order, ranks };
}
