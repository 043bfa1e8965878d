/**
 * A word is a run of anything but spaces and punctuation, or one Han character. The ranges are
 * spelled out because stored filters depend on them, and `\p{L}` grows with each Unicode release.
 */
const WORD =
  /[\u4e00-\u9fff]|[\w\u00c0-\u1fff\u2070-\u2fff\u3040-\u4dff\ua000-\ufeff\uff21-\uffff]+/g;

export function wordsOf(text: string): string[] {
  return text.match(WORD) ?? [];
}

/** `MATCH`: the text has any of the pattern's words. Letter case counts. */
export function hasAnyWord(pattern: string): (text: string) => boolean {
  const wanted = new Set(wordsOf(pattern));
  return (text) => wordsOf(text).some((word) => wanted.has(word));
}

/** `MATCHPHRASE`: the text has all of the pattern's words, in a row. */
export function hasPhrase(pattern: string): (text: string) => boolean {
  const spaced = (text: string) => ` ${wordsOf(text).join(' ')} `;
  const phrase = spaced(pattern);
  return phrase.trim() === '' ? () => false : (text) => spaced(text).includes(phrase);
}
