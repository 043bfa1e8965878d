import { Gunzip } from 'fflate';
import { FerulaError } from '../../model/errors';
import { isLineEnd } from '../text/ascii';
import type { Chunks } from '../text/chunks';
import { crc32 } from './crc32';

const TRAILER_BYTES = 8;
/** Enough to reach back over the next member's header to a trailer. */
const KEPT_BYTES = 8192;

export const isGzip = (start: Uint8Array): boolean => start[0] === 0x1f && start[1] === 0x8b;

/** What a tape, a mail or an editor adds after the end. */
const isPadding = (byte: number): boolean => byte === 0 || isLineEnd(byte);

/** Decompresses every member and checks its checksum, which the library does not. */
export async function* gunzip(chunks: Chunks, onCutShort: () => void): Chunks {
  const output: Uint8Array[] = [];
  let recent = new Uint8Array(0);
  let read = 0;
  let crc = 0;
  /** Whether only padding has come since the last member ended. */
  let isPastEnd = false;

  const hasTrailer = (end: number): boolean =>
    end >= TRAILER_BYTES && new DataView(recent.buffer).getInt32(end - TRAILER_BYTES, true) === crc;
  const inflater = new Gunzip((bytes) => {
    crc = crc32(bytes, crc);
    output.push(bytes);
  });
  inflater.onmember = (offset) => {
    const end = recent.length - (read - offset);
    if (end >= TRAILER_BYTES && !hasTrailer(end)) throw damaged();
    crc = 0;
  };
  const push = (piece: Uint8Array, final: boolean): boolean => {
    try {
      inflater.push(piece, final);
      return true;
    } catch {
      return false;
    }
  };
  const isAtEnd = (): boolean => {
    for (let end = recent.length; !hasTrailer(end); end--) {
      if (end === 0 || !isPadding(recent[end - 1])) return false;
    }
    return true;
  };

  for await (const piece of chunks) {
    if (isPastEnd && piece.every(isPadding)) continue;
    const kept = recent.subarray(-KEPT_BYTES);
    recent = new Uint8Array(kept.length + piece.length);
    recent.set(kept);
    recent.set(piece, kept.length);
    read += piece.length;
    if (isPastEnd) throw damaged();
    if (!push(recent.subarray(kept.length), false) && !(isPastEnd = isAtEnd())) throw damaged();
    yield* output.splice(0);
  }
  const isWhole = isPastEnd || push(new Uint8Array(0), true);
  if (isPastEnd || isAtEnd()) yield* output;
  else if (isWhole) throw damaged();
  else onCutShort();
}

function damaged(): FerulaError {
  return new FerulaError('input', 'The gzip data is damaged. Copy or download the file again.');
}
