import type { TextEncoding } from '../../model/import-report';
import type { Chunks } from './chunks';

/** How many bytes `encodingOf` wants. */
export const ENCODING_SAMPLE_BYTES = 64;

/** Windows-1252 has no mark: see `decodeText`. */
export function encodingOf(start: Uint8Array): TextEncoding {
  if (start[0] === 0xff && start[1] === 0xfe) return 'UTF-16LE';
  if (start[0] === 0xfe && start[1] === 0xff) return 'UTF-16BE';
  // PowerShell's >> appends UTF-16 to any file. The lines before are still 8-bit text.
  if (start.subarray(0, 8).every((byte) => byte > 0 && byte < 0x80)) return 'UTF-8';
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  const zeros = [0, 0];
  start.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (zeros[0] === 0 && zeros[1] > start.length / 4) return 'UTF-16LE';
  if (zeros[1] === 0 && zeros[0] > start.length / 4) return 'UTF-16BE';
  return 'UTF-8';
}

export async function* toUtf8(chunks: Chunks, encoding: TextEncoding): Chunks {
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  for await (const chunk of chunks) yield encoder.encode(decoder.decode(chunk, { stream: true }));
  yield encoder.encode(decoder.decode());
}
