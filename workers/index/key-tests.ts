import { firstWhere } from '../model/bisect';
import type { Comparison } from '../model/predicate';
import { TIME_COLUMN } from '../model/rows';
import { matchingCodes, positionOf, type Dictionary } from './dictionary';
import { contains, either, NEVER, type KeyRange, type Verdict } from './key-range';
import { COMPARISONS, numberTestsOf, textFilterOf } from './leaves';
import type { Leaf, NumberTest } from './leaves';

/** Judges one leaf for a range of one key. */
export type KeyTest = (range: KeyRange) => Verdict;

/** Undefined where the key cannot tell: text and numbers of one name are separate columns. */
export function compileKeyTest(leaf: Leaf, dictionary?: Dictionary): KeyTest | undefined {
  const filter = textFilterOf(leaf);
  const numberTests = numberTestsOf(leaf);
  if (!dictionary) {
    if (filter) return undefined;
    const judge = leaf.column === TIME_COLUMN ? judgeTime : judgeNumber;
    return (range) => numberTests.reduce((sum, test) => either(sum, judge(test, range)), NEVER);
  }
  if (!filter || numberTests.length > 0) return undefined;
  if (leaf.kind === 'compare') {
    return compareCodes(dictionary, leaf.op, positionOf(dictionary, String(leaf.value)));
  }
  const codes = matchingCodes(dictionary, filter);
  const below = (code: number) => firstWhere(0, codes.length, (i) => codes[i] >= code);
  return (range) => {
    const [first, last] = codesIn(dictionary, range);
    const matching = below(last + 1) - below(first);
    return { canBeTrue: matching > 0, canBeFalse: matching <= last - first };
  };
}

/** The first and last code of a range; they cross when it holds none. */
function codesIn(dictionary: Dictionary, range: KeyRange): [number, number] {
  return [
    Math.max(0, range.low + Number(range.lowOpen ?? false)),
    Math.min(dictionary.length - 1, range.high - Number(range.highOpen ?? false)),
  ];
}

function compareCodes(dictionary: Dictionary, op: Comparison, position: number): KeyTest {
  return (range) => {
    const [first, last] = codesIn(dictionary, range);
    if (first > last) return { canBeTrue: false, canBeFalse: false };
    const holdsIt = Number.isInteger(position) && first <= position && position <= last;
    return verdictOf(op, [first - position, last - position, ...(holdsIt ? [0] : [])]);
  };
}

/** A comparison only depends on which sides of its value a range reaches: -1, 0 or 1. */
function verdictOf(op: Comparison, sides: number[]): Verdict {
  const outcomes = sides.map((side) => COMPARISONS[op](side, 0));
  return { canBeTrue: outcomes.includes(true), canBeFalse: outcomes.includes(false) };
}

function sidesReached(range: KeyRange, value: number): number[] {
  const sides = contains(range, value) ? [0] : [];
  if (range.low < value) sides.push(-1);
  if (range.high > value) sides.push(1);
  return sides;
}

/** -Infinity also stands for NaN, which only passes `!=`, and for no value, which passes nothing. */
function judgeNumber({ op, value }: NumberTest, range: KeyRange): Verdict {
  const verdict = verdictOf(op, Number.isNaN(value) ? [NaN] : sidesReached(range, value));
  if (!contains(range, -Infinity)) return verdict;
  return { canBeTrue: verdict.canBeTrue || op === '!=', canBeFalse: true };
}

/** The index knows milliseconds, so rows in the bound's own may fall on any side of it. */
function judgeTime({ op, value, nanos }: NumberTest, range: KeyRange): Verdict {
  const sides = sidesReached(range, value);
  if (sides.includes(0)) sides.push(1, nanos ? -1 : 0);
  return verdictOf(op, sides);
}
