import { ExternalTokenizer, type Stack } from '@lezer/lr';
import * as terms from './promql.grammar.terms';

const KEYWORDS = new Map([
  ['and', terms.And],
  ['or', terms.Or],
  ['unless', terms.Unless],
  ['atan2', terms.Atan2],
  ['by', terms.By],
  ['without', terms.Without],
  ['bool', terms.Bool],
  ['on', terms.On],
  ['ignoring', terms.Ignoring],
  ['group_left', terms.GroupLeft],
  ['group_right', terms.GroupRight],
  ['offset', terms.Offset],
  ['anchored', terms.Anchored],
  ['smoothed', terms.Smoothed],
]);

/** A word is a keyword, in any case, only where one can stand. Elsewhere it is a name. */
export function keyword(word: string, stack: Stack): number {
  const term = KEYWORDS.get(word.toLowerCase());
  return term !== undefined && stack.canShift(term) ? term : -1;
}

/** `fill`, `fill_left` and `fill_right` are keywords only before a bracket: `a + fill` is a sum. */
export const fill = new ExternalTokenizer((input) => {
  const characterAt = (offset: number) => String.fromCharCode(input.peek(offset));
  let word = '';
  while (/\w/.test(characterAt(word.length))) word += characterAt(word.length);
  if (!/^fill(_left|_right)?$/i.test(word)) return;
  let next = word.length;
  while (/\s/.test(characterAt(next))) next++;
  if (characterAt(next) === '(') input.acceptToken(terms.Fill, word.length);
});
