import { free } from '../../model/free';
import type { Pacer } from '../../model/task';
import { rankCodes, sequence, type Ranks } from '../batch/order';
import { reorder } from '../batch/radix';
import { countOf, type LabelSets } from './label-sets';

/** Sets in Prometheus's order of series. */
interface SortedSets {
  order: Uint32Array;
  /** The ith distinct one stands in `order[starts[i]…starts[i + 1])`, ascending. Absent where all are distinct. */
  starts?: Uint32Array;
}

/** Counting is done over the pairs themselves while there are at most this many for each set. */
const DENSE = 4;

/** A radix sort, last pair first. It takes a pass for each label of the largest set, and reads no text. */
export async function sortSets(sets: LabelSets, pacer: Pacer): Promise<SortedSets> {
  const count = countOf(sets);
  let largest = 0;
  for (let i = 0; i < count; i++) largest = Math.max(largest, sets.starts[i + 1] - sets.starts[i]);

  let order = sequence(count);
  const codes = new Uint32Array(count);
  for (let place = largest - 1; place >= 0; place--) {
    const key = keyAt(sets, place, codes);
    if (key) order = await reorder(order, key, pacer);
    if (pacer.due()) await pacer.pause();
  }
  let distinct = 0;
  await pacer.inChunks(count, 4, (from, to) => {
    for (let i = from; i < to; i++) {
      if (i === 0 || !isSameSet(sets, order[i - 1], order[i])) codes[distinct++] = i;
    }
  });
  if (distinct < count) {
    codes[distinct] = count;
    return { order, starts: codes.subarray(0, distinct + 1) };
  }
  free(codes);
  return { order };
}

function isSameSet({ starts, pairs }: LabelSets, a: number, b: number): boolean {
  const length = starts[a + 1] - starts[a];
  if (length !== starts[b + 1] - starts[b]) return false;
  for (let i = 0; i < length; i++) if (pairs[starts[a] + i] !== pairs[starts[b] + i]) return false;
  return true;
}

/** Each set's pair at one place in its list, or 0 past its end, by way of `codes`. Undefined where all are the same. */
function keyAt({ starts, pairs }: LabelSets, place: number, codes: Uint32Array): Ranks | undefined {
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
