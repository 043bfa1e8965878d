import { compareText } from '../../model/labels';
import { sequence } from './order';

/** Codes into distinct values that ascend from ''. */
export interface Coded {
  values: readonly string[];
  codes: Uint32Array;
}

/** Sorts a dictionary, drops the values that no code uses, and renumbers the codes. */
export function sortDictionary(values: readonly string[], codes: Uint32Array): Coded {
  const renumbered = new Uint32Array(values.length);
  for (let i = 0; i < codes.length; i++) renumbered[codes[i]] = 1;
  const used = sequence(values.length).filter((code) => renumbered[code] === 1);
  radixSort(values, used);
  const sorted = [''];
  for (const code of used) {
    if (values[code] !== sorted[sorted.length - 1]) sorted.push(values[code]);
    renumbered[code] = sorted.length - 1;
  }
  return { values: sorted, codes: codes.map((code) => renumbered[code]) };
}

const SMALL = 24;
/** The end of a text, the 256 Latin-1 characters, and one bucket for all the others. */
const BUCKETS = 258;

/** Sorts positions by their texts, a character at a time: several times faster than comparing. */
function radixSort(texts: readonly string[], order: Uint32Array): void {
  const buckets = new Uint16Array(order.length);
  const spare = new Uint32Array(order.length);
  const ends = new Uint32Array(BUCKETS + 1);
  const compare = (a: number, b: number) => compareText(texts[a], texts[b]);
  const pending = [{ from: 0, to: order.length, depth: 0 }];
  for (let range = pending.pop(); range; range = pending.pop()) {
    const { from, to, depth } = range;
    if (to - from <= SMALL) {
      insertionSort(order, from, to, compare);
      continue;
    }
    ends.fill(0);
    for (let i = from; i < to; i++) {
      const text = texts[order[i]];
      buckets[i] = depth < text.length ? Math.min(text.charCodeAt(depth) + 1, BUCKETS - 1) : 0;
      ends[buckets[i] + 1]++;
    }
    ends[0] = from;
    for (let bucket = 1; bucket < BUCKETS; bucket++) ends[bucket] += ends[bucket - 1];
    for (let i = from; i < to; i++) spare[ends[buckets[i]]++] = order[i];
    order.set(spare.subarray(from, to), from);
    for (let bucket = 1; bucket < BUCKETS - 1; bucket++) {
      if (ends[bucket] - ends[bucket - 1] < 2) continue;
      pending.push({ from: ends[bucket - 1], to: ends[bucket], depth: depth + 1 });
    }
    if (ends[BUCKETS - 2] < to) order.subarray(ends[BUCKETS - 2], to).sort(compare);
  }
}

function insertionSort(
  order: Uint32Array,
  from: number,
  to: number,
  compare: (a: number, b: number) => number,
): void {
  for (let i = from + 1; i < to; i++) {
    const moving = order[i];
    let at = i;
    for (; at > from && compare(order[at - 1], moving) > 0; at--) order[at] = order[at - 1];
    order[at] = moving;
  }
}

/** The union of sorted dictionaries, and for each of them what its codes become. */
export function mergeDictionaries(dictionaries: readonly (readonly string[])[]): {
  values: readonly string[];
  renumbered: Uint32Array[];
} {
  if (dictionaries.length === 1) {
    return { values: dictionaries[0], renumbered: [sequence(dictionaries[0].length)] };
  }
  const half = dictionaries.length >> 1;
  const sides = [dictionaries.slice(0, half), dictionaries.slice(half)].map(mergeDictionaries);
  const [left, right] = sides.map((side) => side.values);
  const moves = [new Uint32Array(left.length), new Uint32Array(right.length)];
  const values: string[] = [];
  for (let i = 0, j = 0; i < left.length || j < right.length;) {
    let order = i === left.length ? 1 : j === right.length ? -1 : 0;
    if (order === 0 && left[i] !== right[j]) order = compareText(left[i], right[j]);
    const code = values.push(order <= 0 ? left[i] : right[j]) - 1;
    if (order <= 0) moves[0][i++] = code;
    if (order >= 0) moves[1][j++] = code;
  }
  const renumbered = sides.flatMap((side, s) => {
    for (const codes of side.renumbered) {
      for (let i = 0; i < codes.length; i++) codes[i] = moves[s][codes[i]];
    }
    return side.renumbered;
  });
  return { values, renumbered };
}
