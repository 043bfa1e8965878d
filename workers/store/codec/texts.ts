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
