import { free } from '../../model/free';
import type { Pacer } from '../../model/task';
import { sequence, type Ranks } from './order';

/** Ranks positions 0…count by the keys, first key first; equal keys share a rank. Linear in time. */
export async function rankByKeys(
  count: number,
  keys: readonly Ranks[],
  pacer: Pacer,
): Promise<Ranks> {
  let order = sequence(count);
  for (const key of keys.toReversed()) order = await reorder(order, key, pacer);
  return groupRanks(order, keys, pacer);
}

/** A stable counting sort of all the positions, by one key. It uses `order` up. */
export async function reorder(
  order: Uint32Array,
  { codes, size }: Ranks,
  pacer: Pacer,
): Promise<Uint32Array> {
  if (size < 2) return order;
  const sorted = new Uint32Array(order.length);
  const next = new Uint32Array(size + 1);
  await pacer.inChunks(order.length, 1, (from, to) => {
    for (let i = from; i < to; i++) next[codes[i] + 1]++;
  });
  for (let code = 1; code < size; code++) next[code] += next[code - 1];
  await pacer.inChunks(order.length, 1, (from, to) => {
    for (let i = from; i < to; i++) sorted[next[codes[order[i]]]++] = order[i];
  });
  [order, next].forEach(free);
  return sorted;
}

/** Positions grouped by their rank: those of rank i are `order[starts[i]…starts[i + 1])`, ascending. */
export function groupsOf({ codes, size }: Ranks): { order: Uint32Array; starts: Uint32Array } {
  const ends = new Uint32Array(size + 2);
  for (let i = 0; i < codes.length; i++) ends[codes[i] + 2]++;
  for (let rank = 2; rank < ends.length; rank++) ends[rank] += ends[rank - 1];
  const order = new Uint32Array(codes.length);
  for (let i = 0; i < codes.length; i++) order[ends[codes[i] + 1]++] = i;
  return { order, starts: ends.subarray(0, -1) };
}

/** Numbers the groups of equal keys in sorted order: each position's group, and how many. */
async function groupRanks(
  order: Uint32Array,
  keys: readonly Ranks[],
  pacer: Pacer,
): Promise<Ranks> {
  const differs = new Uint8Array(order.length);
  for (const { codes } of keys.filter(({ size }) => size > 1)) {
    await pacer.inChunks(order.length, 1, (from, to) => {
      for (let i = Math.max(from, 1); i < to; i++) {
        if (differs[i] === 0 && codes[order[i]] !== codes[order[i - 1]]) differs[i] = 1;
      }
    });
  }
  const codes = new Uint32Array(order.length);
  let group = 0;
  await pacer.inChunks(order.length, 1, (from, to) => {
    for (let i = from; i < to; i++) codes[order[i]] = group += differs[i];
  });
  return { codes, size: order.length === 0 ? 0 : group + 1 };
}
