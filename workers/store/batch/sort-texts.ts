import { free } from '../../model/free';
import { compareText } from '../../model/labels';

/** In a key: past the text's end, and a character too large for a byte. Either ends the key. */
const [END, LARGE] = [0, 255];
const KEY_CHARACTERS = 4;
/** Up to this many keys are sorted by insertion. */
const FEW = 32;

/**
 * Sorts positions by their texts, and marks each whose text equals the one before. Texts lie all
 * over the heap, so it reads each as seldom as it can: four characters make a number, the numbers
 * are sorted, and only ties are read again.
 */
export function sortTexts(texts: readonly string[], order: Uint32Array): Uint8Array {
  const repeats = new Uint8Array(order.length);
  // A position and its key, as the low and high halves of one number.
  const pairs = new Uint32Array(order.length * 2);
  const pending = order.length > 1 ? [{ from: 0, to: order.length, depth: 0 }] : [];
  for (let range = pending.pop(); range; range = pending.pop()) {
    const { from, to } = range;
    const depth = sharedLength(texts, order, range);
    for (let i = from; i < to; i++) {
      pairs[2 * i] = order[i];
      pairs[2 * i + 1] = keyOf(texts[order[i]], depth);
    }
    sortPairs(pairs, from, to);
    for (let i = from; i < to; i++) order[i] = pairs[2 * i];
    for (let first = from, last = from + 1; first < to; first = last++) {
      const key = pairs[2 * first + 1];
      while (last < to && pairs[2 * last + 1] === key) last++;
      if (last - first === 1) continue;
      if ((key & 255) === END) repeats.fill(1, first + 1, last);
      else if ((key & 255) !== LARGE)
        pending.push({ from: first, to: last, depth: depth + KEY_CHARACTERS });
      else {
        order.subarray(first, last).sort((a, b) => compareText(texts[a], texts[b]));
        for (let i = first + 1; i < last; i++)
          repeats[i] = Number(texts[order[i]] === texts[order[i - 1]]);
      }
    }
  }
  free(pairs);
  return repeats;
}

/** How many leading characters the texts share, given that they share `depth`. */
function sharedLength(
  texts: readonly string[],
  order: Uint32Array,
  { from, to, depth }: { from: number; to: number; depth: number },
): number {
  const first = texts[order[from]];
  let shared = first.length;
  for (let i = from + 1; i < to && shared > depth; i++) {
    const text = texts[order[i]];
    const most = Math.min(shared, text.length);
    for (shared = depth; shared < most && text.charCodeAt(shared) === first.charCodeAt(shared);)
      shared++;
  }
  return shared;
}

function keyOf(text: string, depth: number): number {
  let key = 0;
  for (let at = depth, byte = END; at < depth + KEY_CHARACTERS; at++) {
    if (byte !== LARGE) byte = at < text.length ? Math.min(text.charCodeAt(at) + 1, LARGE) : END;
    key = (key << 8) | byte;
  }
  return key;
}

function sortPairs(pairs: Uint32Array, from: number, to: number): void {
  if (to - from > FEW) return void new BigUint64Array(pairs.buffer, from * 8, to - from).sort();
  for (let i = from + 1; i < to; i++) {
    const position = pairs[2 * i];
    const key = pairs[2 * i + 1];
    let at = i;
    for (; at > from && pairs[2 * at - 1] > key; at--) {
      pairs[2 * at] = pairs[2 * at - 2];
      pairs[2 * at + 1] = pairs[2 * at - 1];
    }
    pairs[2 * at] = position;
    pairs[2 * at + 1] = key;
  }
}
