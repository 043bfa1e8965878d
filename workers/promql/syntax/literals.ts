import type { SyntaxNode } from '@lezer/common';
import { parseValue } from '../../model/numbers';
import { unquote } from '../../model/quoting';
import { parseDuration } from '../../model/time';
import { partsOf, type QueryText } from './query-text';

/** Go counts a duration in nanoseconds, in 64 bits. */
export const MAX_SECONDS = 2 ** 63 / 1e9;

/** `Inf` and `NaN`, in any case, look like names to the grammar. */
export const isNumberWord = (word: string): boolean => /^(inf|nan)$/i.test(word);

export const hasUnits = (literal: string): boolean => parseDuration(literal) !== undefined;

/** A number, or a duration in seconds. Old dialects insist on the kind that is `wanted`. */
export function readNumber(
  query: QueryText,
  node: SyntaxNode,
  wanted: 'number' | 'duration' = 'number',
): number {
  const text = query.slice(node);
  const milliseconds = parseDuration(text);
  const value = milliseconds === undefined ? parseNumber(text) : milliseconds / 1000;
  if (value === undefined) {
    const hint = 'a duration is whole numbers with y, w, d, h, m, s or ms, largest first: 1h30m';
    query.fail(node, `bad number or duration "${text}"; ${hint}`);
  }
  const kind = milliseconds === undefined ? 'number' : 'duration';
  if (kind !== wanted) query.require('durationsAreNumbers', node, `a ${kind} as a ${wanted}`);
  if (text.includes('_')) query.require('durationsAreNumbers', node, '"_" in a number');
  if ((kind === 'duration' || wanted === 'duration') && !(value <= MAX_SECONDS)) {
    query.fail(node, 'duration out of range; the longest is 292y');
  }
  return value;
}

export function readSignedNumber(query: QueryText, node: SyntaxNode): number {
  const value = readNumber(query, partsOf(node)[0]);
  return query.text[node.from] === '-' ? -value : value;
}

function parseNumber(text: string): number | undefined {
  if (/^0(x(_?[\da-f])+|(_?[0-7])+)$/i.test(text)) {
    // Hexadecimal and octal are for 64-bit integers only.
    const integer = BigInt(text.replaceAll('_', '').replace(/^0(?=\d)/, '0o'));
    if (integer < 2n ** 63n) return Number(integer);
  }
  if (/^0x|^infinity$/i.test(text)) return undefined;
  return parseValue(text.replace(/(?<=\d)_(?=\d)/g, ''));
}

export function readString(query: QueryText, node: SyntaxNode): string {
  return unquote(query.slice(node), (escape, at) => {
    const span = { from: node.from + at, to: node.from + at + escape.length };
    const remedy = 'double the backslash, or put the string in backticks';
    return query.fail(span, `unknown escape sequence ${escape}; ${remedy}`);
  });
}
