import type { Predicate } from '../model/predicate';
import { textFilterOf, numberTestsOf, type Leaf } from './leaves';
import { wholeWordsOfLike } from './like';
import { wordsOf } from './words';

// Part of the stored format. They give about one false positive in 300.
const BITS_PER_WORD = 12;
const PROBES = 7;

/** A Bloom filter of the words in one fragment's column. */
export function buildBloom(texts: Iterable<string>): Uint8Array {
  const words = new Set<string>();
  for (const text of new Set(texts)) for (const word of wordsOf(text)) words.add(word);
  const bloom = new Uint8Array(Math.max(16, Math.ceil((words.size * BITS_PER_WORD) / 8)));
  for (const word of words) {
    for (const bit of bitsOf(word, bloom)) bloom[bit >>> 3] |= 1 << (bit & 7);
  }
  return bloom;
}

/** False only when no row of the fragment can match. A column without a filter rules out nothing. */
export function mayMatch(
  predicate: Predicate,
  bloomOf: (column: string) => Uint8Array | undefined,
): boolean {
  if ('column' in predicate) {
    const bloom = bloomOf(predicate.column);
    if (!bloom) return true;
    const has = (word: string) =>
      bitsOf(word, bloom).every((bit) => bloom[bit >>> 3] & (1 << (bit & 7)));
    return wordsNeeded(predicate).some((words) => words.every(has));
  }
  // A filter can tell that a word is in no row, never that it is in every row.
  if (predicate.kind === 'not') return true;
  const may = (operand: Predicate) => mayMatch(operand, bloomOf);
  return predicate.kind === 'and' ? predicate.operands.every(may) : predicate.operands.some(may);
}

/** A matching text has all the words of at least one of these lists. */
function wordsNeeded(leaf: Leaf): string[][] {
  if (leaf.kind === 'match') return wordsOf(leaf.pattern).map((word) => [word]);
  if (leaf.kind === 'phrase') return [wordsOf(leaf.pattern)];
  if (leaf.kind === 'like') return [wholeWordsOfLike(leaf.pattern)];
  if (numberTestsOf(leaf).length > 0) return [[]];
  return textFilterOf(leaf)?.literals?.map(wordsOf) ?? [[]];
}

/** FNV-1a over UTF-16 units, then one round of mixing for each probe. */
function bitsOf(word: string, bloom: Uint8Array): number[] {
  let hash = 0x811c9dc5;
  for (let i = 0; i < word.length; i++) hash = Math.imul(hash ^ word.charCodeAt(i), 0x01000193);
  const bits: number[] = [];
  for (let probe = 0; probe < PROBES; probe++) {
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) + 1;
    bits.push(((hash ^ (hash >>> 13)) >>> 0) % (bloom.length * 8));
  }
  return bits;
}
