import type { ByteReader, ByteWriter } from './bytes';
import { readCodes, writeCodes } from './integers';

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
/** Texts are joined this many at a time, which keeps each string far below the engine's limit. */
const GROUP = 256;

/** Writes each text's length in UTF-16 units, then the texts joined as UTF-8. */
export function writeTexts(out: ByteWriter, texts: readonly string[]): void {
  out.unsigned(texts.length);
  writeCodes(
    out,
    texts.map((text) => text.length),
  );
  for (let from = 0; from < texts.length; from += GROUP) {
    const bytes = encoder.encode(texts.slice(from, from + GROUP).join(''));
    out.unsigned(bytes.length);
    out.raw(bytes);
  }
}

export function readTexts(input: ByteReader): string[] {
  const lengths = readCodes(input, input.unsigned());
  const texts = new Array<string>(lengths.length);
  for (let from = 0; from < lengths.length; from += GROUP) {
    const joined = decoder.decode(input.raw(input.unsigned()));
    const to = Math.min(from + GROUP, lengths.length);
    for (let i = from, at = 0; i < to; i++) texts[i] = joined.slice(at, (at += lengths[i]));
  }
  return texts;
}
