/** A sort key as small whole numbers: every code is below `size`. */
export interface Ranks {
  codes: Uint32Array;
  size: number;
}

export function sequence(count: number): Uint32Array {
  const numbers = new Uint32Array(count);
  for (let i = 0; i < count; i++) numbers[i] = i;
  return numbers;
}

/** The positions 0…count in the order of the keys, first key first. Stable, and linear in time. */
export function orderBy(count: number, keys: readonly Ranks[]): Uint32Array {
  return keys.reduceRight(reorder, sequence(count));
}

/** A stable counting sort of all the positions, by one key. */
export function reorder(order: Uint32Array, { codes, size }: Ranks): Uint32Array {
  if (size < 2) return order;
  const sorted = new Uint32Array(order.length);
  const next = new Uint32Array(size + 1);
  for (let i = 0; i < order.length; i++) next[codes[i] + 1]++;
  for (let code = 1; code < size; code++) next[code] += next[code - 1];
  for (let i = 0; i < order.length; i++) sorted[next[codes[order[i]]]++] = order[i];
  return sorted;
}

/** Numbers the groups of equal keys in sorted order: each position's group, and how many. */
export function groupRanks(order: Uint32Array, keys: readonly Ranks[]): Ranks {
  const differs = new Uint8Array(order.length);
  for (const { codes, size } of keys) {
    if (size < 2) continue;
    for (let i = 1; i < order.length; i++) {
      if (codes[order[i]] !== codes[order[i - 1]]) differs[i] = 1;
    }
  }
  const codes = new Uint32Array(order.length);
  let group = 0;
  for (let i = 0; i < order.length; i++) codes[order[i]] = group += differs[i];
  return { codes, size: order.length === 0 ? 0 : group + 1 };
}

/** Ranks numbers, none of them NaN. */
export function rankNumbers(values: Float64Array): Ranks {
  const sorted = values.toSorted();
  let size = 0;
  for (let i = 0; i < sorted.length; i++) {
    if (i === 0 || sorted[i] !== sorted[size - 1]) sorted[size++] = sorted[i];
  }
  const distinct = sorted.subarray(0, size);
  const codes = new Uint32Array(values.length);
  for (let i = 0; i < values.length; i++) codes[i] = lowerBound(distinct, values[i]);
  return { codes, size };
}

/** The first position in the ascending `list[from…to)` whose value is `value` or more. */
export function lowerBound(
  list: Float64Array | Uint32Array,
  value: number,
  from = 0,
  to = list.length,
): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (list[middle] < value) from = middle + 1;
    else to = middle;
  }
  return from;
}

// One function for each type of array, so that each loop sees only one.

export function takeCodes(codes: Uint32Array, positions: Uint32Array): Uint32Array {
  const taken = new Uint32Array(positions.length);
  for (let i = 0; i < positions.length; i++) taken[i] = codes[positions[i]];
  return taken;
}

export function takeNumbers(values: Float64Array, positions: Uint32Array): Float64Array {
  const taken = new Float64Array(positions.length);
  for (let i = 0; i < positions.length; i++) taken[i] = values[positions[i]];
  return taken;
}

// Placing reads in order and writes to one stream a series, which stays in the processor's cache
// where taking would not. Of the values that share a place, the last stays.

export function placeCodes(codes: Uint32Array, { codes: places, size }: Ranks): Uint32Array {
  const placed = new Uint32Array(size);
  for (let i = 0; i < places.length; i++) placed[places[i]] = codes[i];
  return placed;
}

export function placeNumbers(values: Float64Array, { codes: places, size }: Ranks): Float64Array {
  const placed = new Float64Array(size);
  for (let i = 0; i < places.length; i++) placed[places[i]] = values[i];
  return placed;
}
