import { free } from '../../model/free';
import type { Pacer } from '../../model/task';
import { rankCodes, sequence, type Ranks } from '../batch/order';
import { groupRanks, reorder } from '../batch/radix';
import { countOf, type LabelSets } from './label-sets';

/** Sets in Prometheus's order of series. The ith distinct one stands in `order[starts[i]…starts[i + 1])`, ascending. */
interface SortedSets {
  order: Uint32Array;
  starts: Uint32Array;
}

/** Counting is done over the pairs themselves while there are at most this many for each set. */
const DENSE = 4;

/** A radix sort, last pair first. It takes a pass for each label of the largest set, and reads no text. */
export async function sortSets(sets: LabelSets, pacer: Pacer): Promise<SortedSets> {
  const count = countOf(sets);
  let largest = 0;
  for (let i = 0; i < count; i++) largest = Math.max(largest, sets.starts[i + 1] - sets.starts[i]);

  let order = sequence(count);
  let ranks: Ranks = { codes: new Uint32Array(count), size: Math.min(count, 1) };
  for (let place = largest - 1; place >= 0; place--) {
    const key = keyAt(sets, place);
    if (!key) continue;
    order = await reorder(order, key, pacer);
    // Once every set has a rank of its own, no further label can change that.
    if (ranks.size < count) {
      const coarser = ranks;
      ranks = await groupRanks(order, [key, coarser], pacer);
      free(coarser.codes);
    }
    free(key.codes);
    if (pacer.due()) await pacer.pause();
  }
  const starts = sequence(ranks.size + 1);
  if (ranks.size < count) for (let i = 0; i < count; i++) starts[ranks.codes[order[i]] + 1] = i + 1;
  free(ranks.codes);
  return { order, starts };
}

/** Each set's pair at one place in its list, or 0 past its end. Undefined where all are the same. */
function keyAt(sets: LabelSets, place: number): Ranks | undefined {
  const { starts, pairs } = sets;
  const codes = new Uint32Array(countOf(sets));
  let highest = 0;
  let varies = false;
  for (let i = 0; i < codes.length; i++) {
    const pair = starts[i] + place < starts[i + 1] ? pairs[starts[i] + place] : 0;
    codes[i] = pair;
    if (pair > highest) highest = pair;
    if (pair !== codes[0]) varies = true;
  }
  if (!varies) return undefined;
  if (highest <= DENSE * codes.length) return { codes, size: highest + 1 };
  const ranked = rankCodes(codes, highest + 1);
  return { codes: ranked.codes, size: ranked.distinct.length };
}
