import { firstWhere } from '../model/bisect';
import type { Predicate } from '../model/predicate';
import type { StoreSettings } from '../model/schema';
import { KeyCondition } from './key-condition';
import { ANY_KEY, type KeyRange, type Verdict } from './key-range';

export interface KeyColumn {
  name: string;
  /** Sorted, with '' first. With one, marks are its codes. */
  dictionary?: readonly string[];
  /**
   * The key of each fragment's first row, then of the part's last row. A missing number or NaN is
   * -Infinity. `time` is in whole milliseconds, and only ever the last key.
   */
  marks: Float64Array;
}

/** The sparse index of one part: fragment i spans index rows i to i + 1, both included. */
export interface PrimaryIndex {
  keys: readonly KeyColumn[];
  fragments: number;
  fragmentRows: number;
}

export type FragmentRange = [from: number, to: number];

type Judge = (from: number, to: number) => Verdict;

/** The fragments that may hold a matching row, as ascending half-open ranges. */
export function keepFragments(
  index: PrimaryIndex,
  predicate: Predicate,
  settings: StoreSettings,
): FragmentRange[] {
  if (index.fragments === 0) return [];
  const condition = new KeyCondition(predicate, index.keys);
  const keys = index.keys.slice(0, condition.keysUsed);
  const judge: Judge = (from, to) => {
    const verdict = { canBeTrue: false, canBeFalse: false };
    for (const box of boxesBetween(keys, from, to)) {
      const { canBeTrue, canBeFalse } = condition.judge(box);
      verdict.canBeTrue ||= canBeTrue;
      verdict.canBeFalse ||= canBeFalse;
      if (verdict.canBeTrue && verdict.canBeFalse) break;
    }
    return verdict;
  };
  if (keys.length <= 1) return join(binarySearch(index.fragments, judge), 0);
  const kept = exclusionSearch([0, index.fragments], judge, settings.coarseIndexFragment);
  return join(kept, settings.minRowsForSeek / index.fragmentRows);
}

/**
 * Covers the keys that sort between two index rows with boxes. From (1, 3) to (4, 2) they are
 * (1, 4) × any, 1 × [3, ∞] and 4 × [-∞, 2].
 */
function* boxesBetween(
  keys: readonly KeyColumn[],
  from: number,
  to: number,
): Generator<KeyRange[]> {
  const last = keys.length - 1;
  /** Keys before `key` are those of index row `row`; keys after it are free. */
  const box = (row: number, key: number, range: KeyRange) =>
    keys.map(({ marks }, i) => {
      if (i < key) return { low: marks[row], high: marks[row] };
      return i === key ? range : ANY_KEY;
    });
  if (last < 0) return yield [];

  const split = keys.findIndex(({ marks }, i) => i === last || marks[from] !== marks[to]);
  const [low, high] = [keys[split].marks[from], keys[split].marks[to]];
  yield box(from, split, { low, high, lowOpen: split < last, highOpen: split < last });
  for (let key = split + 1; key <= last; key++) {
    const { marks } = keys[key];
    yield box(from, key, { ...ANY_KEY, low: marks[from], lowOpen: key < last });
    yield box(to, key, { ...ANY_KEY, high: marks[to], highOpen: key < last });
  }
}

/** Bisects for both ends of each run of matches, so that a set skips the gaps between its values. */
function* binarySearch(fragments: number, judge: Judge): Generator<FragmentRange> {
  for (let start = 0; start < fragments;) {
    const from = firstWhere(start, fragments, (i) => judge(start, i + 1).canBeTrue);
    if (from === fragments) return;
    start = firstWhere(from + 1, fragments, (i) => judge(from, i + 1).canBeFalse);
    yield [from, start];
  }
}

function* exclusionSearch(
  [from, to]: FragmentRange,
  judge: Judge,
  pieces: number,
): Generator<FragmentRange> {
  const { canBeTrue, canBeFalse } = judge(from, to);
  if (!canBeTrue) return;
  if (!canBeFalse || to - from === 1) return yield [from, to];
  const size = Math.ceil((to - from) / Math.max(2, pieces));
  for (let start = from; start < to; start += size) {
    yield* exclusionSearch([start, Math.min(to, start + size)], judge, pieces);
  }
}

/** Joins ranges that touch, or that are fewer than `gap` fragments apart. */
function join(ranges: Iterable<FragmentRange>, gap: number): FragmentRange[] {
  const joined: FragmentRange[] = [];
  for (const [from, to] of ranges) {
    const previous = joined.at(-1);
    if (previous && (from === previous[1] || from - previous[1] < gap)) previous[1] = to;
    else joined.push([from, to]);
  }
  return joined;
}
