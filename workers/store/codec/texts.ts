import type { ByteReader, ByteWriter } from './bytes';
import { readCodes, writeCodes } from './integers';

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
/** Texts are joined this many at a time, which keeps each string far below the engine's limit. */
const GROUP = 256;

/** Writes groups of texts: each text's length in UTF-16 units, then the texts joined as UTF-8. */
export function writeTexts(out: ByteWriter, texts: readonly string[]): void {
  out.unsigned(texts.length);
  for (let from = 0; from < texts.length; from += GROUP) {
    const group = texts.slice(from, from + GROUP);
    const bytes = encoder.encode(group.join(''));
    writeCodes(
      out,
      group.map((text) => text.length),
    );
    out.unsigned(bytes.length);
    out.raw(bytes);
  }
}

export function readTexts(input: ByteReader): string[] {
  const texts = new Array<string>(input.unsigned());
  for (let from = 0; from < texts.length; from += GROUP) {
    const lengths = readCodes(input, Math.min(GROUP, texts.length - from));
    const joined = decoder.decode(input.raw(input.unsigned()));
    for (let i = 0, at = 0; i < lengths.length; i++)
      texts[from + i] = joined.slice(at, (at += lengths[i]));
  }
  return texts;
}

/** Writes each text as the length of the start that it shares with the one before, and the rest. */
export function writeSortedTexts(out: ByteWriter, texts: readonly string[]): void {
  const shared = texts.map((text, i) => {
    const before = i === 0 ? '' : texts[i - 1];
    let length = 0;
    // It stops at a surrogate, as half of a pair has no UTF-8.
    while (text.charCodeAt(length) === before.charCodeAt(length) && text[length] < '\ud800')
      length++;
    return length;
  });
  writeTexts(
    out,
    texts.map((text, i) => text.slice(shared[i])),
  );
  writeCodes(out, shared);
}

export function readSortedTexts(input: ByteReader): string[] {
  const texts = readTexts(input);
  const shared = readCodes(input, texts.length);
  for (let i = 1; i < texts.length; i++) texts[i] = texts[i - 1].slice(0, shared[i]) + texts[i];
  return texts;
}
