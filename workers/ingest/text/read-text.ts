import { concatBytes } from '../../model/bytes';
import type { InputFile } from '../../model/import-report';
import { peek, readChunks } from './chunks';
import { decodeText } from './decode';
import { ENCODING_SAMPLE_BYTES, encodingOf, toUtf8 } from './encoding';

interface TextOptions {
  /** Reading stops once it has this many bytes. */
  enough?: number;
  /** Called if some bytes were read as Windows-1252. */
  onRecoded?: () => void;
}

/** A small file as one string, in whichever encoding it was saved, with plain line ends and no byte-order mark. */
export async function readText(
  file: InputFile,
  { enough = Infinity, onRecoded }: TextOptions = {},
): Promise<string> {
  const [start, chunks] = await peek(readChunks(file), ENCODING_SAMPLE_BYTES);
  const parts: Uint8Array[] = [];
  let size = 0;
  const encoding = encodingOf(start);
  for await (const chunk of encoding === 'UTF-8' ? chunks : toUtf8(chunks, encoding)) {
    parts.push(chunk.slice());
    if ((size += chunk.length) >= enough) break;
  }
  return decodeText(concatBytes(parts), onRecoded)
    .replace(/^\uFEFF/, '')
    .replace(/\r+\n?/g, '\n');
}
