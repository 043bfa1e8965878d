import { Gunzip } from 'fflate';
import { littleEndian } from '../../model/bytes';
import { FerulaError, isKind } from '../../model/errors';
import { isLineEnd } from '../text/ascii';
import { readChunks, type Chunks } from '../text/chunks';
import { crc32 } from './crc32';
import { readRange, type Seekable } from './seekable';

const TRAILER_BYTES = 8;
/** Enough to reach back over the next member's header to a trailer. */
const KEPT_BYTES = 8192;

/** The platform reads ahead without a bound, so it gets only what may be in memory whole. */
const AT_ONCE_BYTES = 2 ** 27;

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

/**
 * Fast path: the platform's own gzip, for one sound member of a modest stated size. It tells no
 * fault from another, so for all else this gives nothing, and `gunzip` finds out.
 */
export async function gunzipAtOnce(file: Seekable): Promise<Uint8Array[] | undefined> {
  if (file.size > AT_ONCE_BYTES || file.size < TRAILER_BYTES) return undefined;
  try {
    let left = littleEndian(await readRange(file, file.size - 4, file.size), 0, 4);
    if (left > AT_ONCE_BYTES) return undefined;
    const inflater = new DecompressionStream('gzip') as ReadableWritablePair<
      Uint8Array,
      Uint8Array
    >;
    const stream = () => file.stream().pipeThrough(inflater);
    const parts: Uint8Array[] = [];
    for await (const chunk of readChunks({ name: file.name, size: 0, stream })) {
      if ((left -= chunk.length) < 0) return undefined;
      parts.push(chunk.slice());
    }
    return left === 0 ? parts : undefined;
  } catch (error) {
    if (!isKind(error, 'input')) throw error;
    return undefined;
  }
}

function damaged(): FerulaError {
  return new FerulaError('input', 'The gzip data is damaged. Copy or download the file again.');
}
