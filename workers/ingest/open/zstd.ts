import type * as Fzstd from 'fzstd';
import { concatBytes, littleEndian } from '../../model/bytes';
import { FerulaError } from '../../model/errors';
import { Xxh64 } from '../../model/xxh64';
import type { Chunks } from '../text/chunks';

const FRAME = 0xfd2fb528;
const isSkippable = (magic: number) => magic >>> 4 === 0x184d2a5;
/** As much as the zstd command takes without being told to. */
const MAX_WINDOW_BYTES = 2 ** 27;
const MAX_BLOCK_BYTES = 2 ** 17;
const RUN_BLOCK = 1;

export function isZstd(start: Uint8Array): boolean {
  const magic = littleEndian(start, 0, 4);
  return magic === FRAME || isSkippable(magic);
}

/** Loaded with the first frame. A log has one for each record. */
let library: typeof Fzstd | undefined;

class CutShort extends Error {}

/**
 * Decompresses every frame. The frames are walked here, because the library would allocate any
 * window that one asks for, and checks no checksum.
 */
export async function* unzstd(chunks: Chunks, onCutShort: () => void): Chunks {
  let rest: Uint8Array = new Uint8Array(0);
  async function hasMore(): Promise<boolean> {
    while (rest.length === 0) {
      const { done, value } = await chunks.next();
      if (done) return false;
      rest = value;
    }
    return true;
  }
  async function take(length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length;) {
      if (!(await hasMore())) throw new CutShort();
      const part = rest.subarray(0, length - filled);
      bytes.set(part, filled);
      filled += part.length;
      rest = rest.subarray(part.length);
    }
    return bytes;
  }

  try {
    while (await hasMore()) {
      const magic = await take(4);
      if (littleEndian(magic, 0, 4) === FRAME) yield* frame(magic, take);
      else if (!isZstd(magic)) throw damaged();
      else {
        const length = littleEndian(await take(4), 0, 4);
        for (let left = length; left > 0;) left -= (await take(Math.min(left, 65_536))).length;
      }
    }
  } catch (error) {
    if (!(error instanceof CutShort)) throw error;
    onCutShort();
  } finally {
    await chunks.return();
  }
}

async function* frame(magic: Uint8Array, take: (length: number) => Promise<Uint8Array>): Chunks {
  const [flags] = await take(1);
  const isOneSegment = (flags >> 5) & 1;
  const sizeBytes = flags >> 6 ? 1 << (flags >> 6) : isOneSegment;
  const header = await take(1 - isOneSegment + [0, 1, 2, 4][flags & 3] + sizeBytes);
  const window = isOneSegment
    ? littleEndian(header, header.length - sizeBytes, sizeBytes)
    : 2 ** (10 + (header[0] >> 3)) * (1 + (header[0] & 7) / 8);
  if (window > MAX_WINDOW_BYTES) {
    throw new FerulaError(
      'limit',
      'Its zstd window is larger than the limit of 128 MiB. Decompress it first, with "zstd -d --long=31".',
    );
  }

  const output: Uint8Array[] = [];
  const { Decompress } = (library ??= await import('fzstd'));
  const decoder = new Decompress((bytes) => output.push(bytes));
  const hash = flags & 4 ? new Xxh64() : undefined;
  // The library is told of no checksum, so that for it the frame ends with its last block.
  let unsent = [magic, Uint8Array.of(flags & ~4), header];
  for (let isLast = false; !isLast; unsent = []) {
    const blockHeader = await take(3);
    const bits = littleEndian(blockHeader, 0, 3);
    if (bits >> 3 > MAX_BLOCK_BYTES) throw damaged();
    const body = await take(((bits >> 1) & 3) === RUN_BLOCK ? 1 : bits >> 3);
    isLast = (bits & 1) === 1;
    try {
      decoder.push(concatBytes([...unsent, blockHeader, body]), isLast);
    } catch {
      throw damaged();
    }
    for (const bytes of output.splice(0)) {
      hash?.add(bytes);
      yield bytes;
    }
  }
  // A frame keeps the low half of the hash.
  if (hash && littleEndian(await take(4), 0, 4) !== Number(hash.digest() & 0xffffffffn))
    throw damaged();
}

function damaged(): FerulaError {
  return new FerulaError('input', 'The zstd data is damaged. Copy or download the file again.');
}
