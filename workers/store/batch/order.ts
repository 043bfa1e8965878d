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

/** Above this many possible codes for each one given, sorting them beats marking them. */
const SPARSE = 32;

/** Ranks codes that are below `size`, and lists the distinct ones. Costs little for a few of many. */
export function rankCodes(given: Uint32Array, size: number) {
  const codes = new Uint32Array(given.length);
  let distinct: Uint32Array;
  if (size > SPARSE * given.length) {
    const sorted = given.toSorted();
    let count = Math.min(1, sorted.length);
    for (let i = 1; i < sorted.length; i++)
      if (sorted[i] !== sorted[i - 1]) sorted[count++] = sorted[i];
    distinct = sorted.subarray(0, count);
    for (let i = 0; i < given.length; i++) codes[i] = lowerBound(distinct, given[i]);
  } else {
    const ranks = new Uint32Array(size);
    let count = 0;
    for (let i = 0; i < given.length; i++) ranks[given[i]] = 1;
    for (let code = 0; code < size; code++) count += ranks[code];
    distinct = new Uint32Array(count);
    for (let code = 0, rank = 0; code < size; code++) {
      if (ranks[code] === 1) distinct[(ranks[code] = rank++)] = code;
    }
    for (let i = 0; i < given.length; i++) codes[i] = ranks[given[i]];
  }
  return { codes, distinct };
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
