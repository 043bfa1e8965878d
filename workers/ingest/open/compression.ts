import { FerulaError } from '../../model/errors';
import { FREE_EXPANSION_BYTES, MAX_DECOMPRESSED_BYTES, MAX_EXPANSION } from '../limits';
import { inPieces, type Chunks } from '../text/chunks';
import { gunzip, isGzip } from './gzip';
import { isZstd, unzstd } from './zstd';

/** Small, because a piece can grow a thousandfold. */
const PIECE_BYTES = 16_384;

export type Compression = 'gzip' | 'zstd';

export function compressionOf(start: Uint8Array): Compression | undefined {
  if (isGzip(start)) return 'gzip';
  return isZstd(start) ? 'zstd' : undefined;
}

/**
 * Decompresses, and checks checksums and the limits of growth. Where the data just stops, all that
 * came before is sound: `onCutShort` is called and the chunks end.
 */
export async function* decompress(
  kind: Compression,
  chunks: Chunks,
  onCutShort: () => void,
): Chunks {
  let [read, written] = [0, 0];
  async function* counted(): Chunks {
    for await (const piece of inPieces(chunks, PIECE_BYTES)) {
      read += piece.length;
      yield piece;
    }
  }
  for await (const chunk of (kind === 'gzip' ? gunzip : unzstd)(counted(), onCutShort)) {
    checkGrowth(read, (written += chunk.length));
    yield chunk;
  }
}

export function checkGrowth(read: number, written: number): void {
  if (written > MAX_DECOMPRESSED_BYTES) {
    throw new FerulaError('limit', 'It decompresses to more than the limit of 64 GiB. Split it.');
  }
  if (written > FREE_EXPANSION_BYTES && written > MAX_EXPANSION * read) {
    throw new FerulaError(
      'limit',
      `It decompresses to more than the limit of ${MAX_EXPANSION} times its size. If that is right, decompress it first.`,
    );
  }
}
