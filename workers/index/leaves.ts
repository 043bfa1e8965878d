import { compareText } from '../model/labels';
import type { Comparison, Predicate } from '../model/predicate';
import type { TextFilter } from '../model/scan';
import { isLike } from './like';
import { hasAnyWord, hasPhrase } from './words';

/** A predicate on one column. */
export type Leaf = Extract<Predicate, { column: string }>;

export const COMPARISONS: Record<Comparison, (a: number, b: number) => boolean> = {
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

const SEARCHES = { match: hasAnyWord, phrase: hasPhrase, like: isLike };

/** What a leaf asks of a column's text, if anything. */
export function textFilterOf(leaf: Leaf): TextFilter | undefined {
  if (leaf.kind === 'text') return leaf.filter;
  if (leaf.kind === 'in') {
    const literals = leaf.values.filter((value) => typeof value === 'string');
    const set = new Set(literals);
    return set.size > 0 ? { literals, matches: (text) => set.has(text) } : undefined;
  }
  if (leaf.kind !== 'compare') return { matches: SEARCHES[leaf.kind](leaf.pattern) };
  const { op, value } = leaf;
  if (typeof value !== 'string') return undefined;
  const matches = (text: string) => COMPARISONS[op](compareText(text, value), 0);
  return op === '=' ? { matches, literals: [value] } : { matches };
}

export interface NumberTest {
  op: Comparison;
  value: number;
  nanos?: number;
}

/** What a leaf asks of a column's number. A row that passes any of these matches. */
export function numberTestsOf(leaf: Leaf): NumberTest[] {
  if (leaf.kind === 'in') {
    return leaf.values.flatMap((value) => (typeof value === 'number' ? [{ op: '=', value }] : []));
  }
  if (leaf.kind !== 'compare' || typeof leaf.value !== 'number') return [];
  return [{ op: leaf.op, value: leaf.value, nanos: leaf.nanos }];
}

/** Every leaf of a predicate, left to right. */
export function leavesOf(predicate: Predicate): Leaf[] {
  if ('column' in predicate) return [predicate];
  return predicate.kind === 'not'
    ? leavesOf(predicate.operand)
    : predicate.operands.flatMap(leavesOf);
}
