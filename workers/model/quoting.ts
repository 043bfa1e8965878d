import { isPlainLabelName } from './labels';

/**
 * Go's string literals, which PromQL uses. Go strings are bytes, so an escape can spell text that
 * is not UTF-8. Each such byte is kept as a lone surrogate: U+DC00 plus its value.
 */

const SIMPLE_ESCAPES = new Map(
  Object.entries({ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', '\\': '\\' }),
);
const ESCAPE_LETTERS = new Map([...SIMPLE_ESCAPES].map(([letter, text]) => [text, letter]));

const ESCAPE = /((?:\\x\p{AHex}{2}|\\[0-3][0-7]{2})+)|\\(u\p{AHex}{4}|U\p{AHex}{8}|[^]?)/gu;
const NEEDS_ESCAPE = /["\\]|[^\p{L}\p{M}\p{N}\p{P}\p{S} ]/gu;
const STRAY_BYTE_BASE = 0xdc00;

/** Reads a literal in double quotes, single quotes or backticks. `refuse` gets any unknown escape. */
export function unquote(literal: string, refuse: (escape: string, at: number) => never): string {
  const body = literal.slice(1, -1);
  if (literal[0] === '`') return body;
  return body.replace(ESCAPE, (escape, bytes: string | undefined, rest: string, at: number) => {
    if (bytes !== undefined) return decodeBytes(bytes.split('\\').slice(1).map(byteOf));
    if (rest === literal[0]) return rest;
    return SIMPLE_ESCAPES.get(rest) ?? codePointOf(rest) ?? refuse(escape, at + 1);
  });
}

/** Spells text in double quotes, as Go's `%q` does. */
export function quote(text: string): string {
  return `"${text.replace(NEEDS_ESCAPE, escapeOf)}"`;
}

/** A label's name as a query has it: in quotes only where it needs them. */
export function quoteName(name: string): string {
  return isPlainLabelName(name) ? name : quote(name);
}

/** Whether text is free of the stray bytes that escapes can spell. */
export function isValidUtf8(text: string): boolean {
  return !/\p{Surrogate}/u.test(text);
}

function byteOf(digits: string): number {
  return digits.startsWith('x') ? parseInt(digits.slice(1), 16) : parseInt(digits, 8);
}

function codePointOf(escape: string): string | undefined {
  const code = parseInt(escape.slice(1), 16);
  return code < 0xd800 || (code > 0xdfff && code <= 0x10ffff)
    ? String.fromCodePoint(code)
    : undefined;
}

function decodeBytes(bytes: number[]): string {
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  let text = '';
  for (let i = 0; i < bytes.length;) {
    const size = bytes[i] < 0xc0 ? 1 : Math.clz32(~bytes[i] << 24);
    try {
      text += decoder.decode(Uint8Array.from(bytes.slice(i, i + size)));
      i += size;
    } catch {
      text += String.fromCharCode(STRAY_BYTE_BASE + bytes[i++]);
    }
  }
  return text;
}

function escapeOf(character: string): string {
  const letter = character === '"' ? '"' : ESCAPE_LETTERS.get(character);
  if (letter) return `\\${letter}`;
  const code = character.codePointAt(0) ?? 0;
  const hex = (value: number, width: number) => value.toString(16).padStart(width, '0');
  if (code < 0x80 || !isValidUtf8(character)) return `\\x${hex(code & 0xff, 2)}`;
  return code > 0xffff ? `\\U${hex(code, 8)}` : `\\u${hex(code, 4)}`;
}
