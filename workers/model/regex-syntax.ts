import { formatCount } from './counts';

/** Compiling cannot be interrupted, and takes time in step with `regexSize`. */
export const MAX_REGEX_SIZE = 100_000;

export const TOO_LARGE = `over ${formatCount(MAX_REGEX_SIZE)} characters with repeats written out; use smaller counts, or + in place of {n}`;

/** A repeat count, quoted text, an escape, a character class, or one character. */
const TOKEN =
  /\{(\d+)(?:,(\d*))?\}|\\Q[^]*?(?:\\E|$)|\\[pPx]\{\^?\w*\}|\\[^]|\[\^?\]?(?:\[:\^?[a-z]+:\]|\\[^]|[^\]])*\]?|[^]/g;

/** RE2 refuses a larger count, and says so better than a limit on size would. */
const MOST_REPEATS = 1000;

/** About how many characters a pattern has with its counted repeats written out. It need not be valid. */
export function regexSize(pattern: string): number {
  const groupStarts: number[] = [];
  let size = 0;
  /** Where that which a count would repeat begins. */
  let start = 0;
  for (const [token, least, most] of pattern.matchAll(TOKEN)) {
    if (least !== undefined) {
      const count = Math.min(Number(most || least), MOST_REPEATS);
      size += (size - start) * Math.max(0, count - 1);
      continue;
    }
    if (token === '(') groupStarts.push(size);
    start = token === ')' ? (groupStarts.pop() ?? size) : size;
    size += token.length;
  }
  return size;
}

/** Whether a `\Q` has no `\E`, and so would quote whatever is put after the pattern. */
export function endsInQuote(pattern: string): boolean {
  const last = pattern.match(TOKEN)?.at(-1) ?? '';
  return last.startsWith('\\Q') && !last.endsWith('\\E');
}
