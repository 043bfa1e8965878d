import { Gunzip } from 'fflate';
import { FerulaError } from '../../model/errors';
import { FREE_EXPANSION_BYTES, MAX_DECOMPRESSED_BYTES, MAX_EXPANSION } from '../limits';
import { inPieces, type Chunks } from './chunks';
import { crc32 } from './crc32';

/** Small, because a piece can grow a thousandfold. */
const PIECE_BYTES = 16_384;
const TRAILER_BYTES = 8;
/** Enough to reach back over the next member's header to a trailer. */
const KEPT_BYTES = 8192;

export const isGzip = (start: Uint8Array): boolean => start[0] === 0x1f && start[1] === 0x8b;

/**
 * Decompresses every member and checks its checksum, which the library does not. Where the data
 * just stops, all that came before is sound: `onCutShort` is called and the chunks end.
 */
export async function* gunzip(chunks: Chunks, onCutShort: () => void): Chunks {
  const output: Uint8Array[] = [];
  let recent = new Uint8Array(0);
  let read = 0;
  let written = 0;
  let crc = 0;

  const checkMember = (end: number): void => {
    const trailer = recent.length - (read - end) - TRAILER_BYTES;
    if (trailer >= 0 && new DataView(recent.buffer).getInt32(trailer, true) !== crc) {
      throw damaged();
    }
    crc = 0;
  };
  const inflater = new Gunzip((bytes) => {
    crc = crc32(bytes, crc);
    written += bytes.length;
    output.push(bytes);
  });
  inflater.onmember = checkMember;

  for await (const piece of inPieces(chunks, PIECE_BYTES)) {
    const kept = recent.subarray(-KEPT_BYTES);
    recent = new Uint8Array(kept.length + piece.length);
    recent.set(kept);
    recent.set(piece, kept.length);
    read += piece.length;
    try {
      inflater.push(recent.subarray(kept.length));
    } catch {
      throw damaged();
    }
    checkGrowth(read, written);
    yield* output.splice(0);
  }
  try {
    inflater.push(new Uint8Array(0), true);
  } catch {
    onCutShort();
    return;
  }
  checkMember(read);
  yield* output;
}

function damaged(): FerulaError {
  return new FerulaError('input', 'The gzip data is damaged. Copy or download the file again.');
}

function checkGrowth(read: number, written: number): void {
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
