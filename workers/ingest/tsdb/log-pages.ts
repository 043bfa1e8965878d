import snappy from 'snappyjs';
import { concatBytes } from '../../model/bytes';
import { FerulaError, isKind } from '../../model/errors';
import { decompress } from '../open/compression';
import { crc32c } from '../open/crc32';
import { FileWindow, type Seekable } from '../open/seekable';
import type { Chunks } from '../text/chunks';
import { DAMAGE, int32At } from './bytes';

export const PAGE_BYTES = 32_768;
const HEADER_BYTES = 7;
const [PADDING, WHOLE, FIRST, LAST] = [0, 1, 2, 4];
const [SNAPPY, ZSTD] = [0x08, 0x10];
const MAX_RECORD_BYTES = 2 ** 28;
/** Snappy's best is 64 bytes from 3. */
const MAX_SNAPPY_GROWTH = 22;

/** A record as it is stored. */
export interface StoredRecord {
  flags: number;
  bytes: Uint8Array;
}

/** Where records are lost: to damage, or because the segment ends within one. */
export type Gap = 'damaged' | 'cut off';

/**
 * A segment's records, a page at a time. After a bad checksum it tries the fragment that should come
 * next, and failing that the next page, until a record begins.
 */
export async function* readPages(file: Seekable): AsyncGenerator<(StoredRecord | Gap)[], void> {
  const window = new FileWindow(file);
  let pieces: Uint8Array[] | undefined;
  let followsBlank = false;
  for (let start = 0; start < file.size; start += PAGE_BYTES) {
    const found: (StoredRecord | Gap)[] = [];
    const lose = (gap: Gap) => {
      found.push(gap);
      pieces = undefined;
    };
    const page = await window.read(start, PAGE_BYTES).catch((error: unknown) => {
      if (!isKind(error, 'input')) throw error;
    });
    if (!page) return yield ['damaged'];
    if (followsBlank && page[0] !== PADDING) lose('damaged');
    followsBlank = page[0] === PADDING;

    for (let at = 0, isSure = true; at < page.length;) {
      const flags = page[at];
      const kind = flags & 7;
      if (kind === PADDING) {
        if (page.subarray(at).some((byte) => byte !== 0)) lose('damaged');
        break;
      }
      const end = at + HEADER_BYTES + ((page[at + 1] << 8) | page[at + 2]);
      if (end > page.length) {
        lose(end > PAGE_BYTES || !isSure || holdsRecord(page, at + 1) ? 'damaged' : 'cut off');
        break;
      }
      const bytes = page.subarray(at + HEADER_BYTES, end);
      const isSound = kind <= LAST && crc32c(bytes) === int32At(page, at + 3);
      at = end;
      if (!isSound) {
        lose('damaged');
        if (!isSure) break;
      } else if (kind === WHOLE || kind === FIRST) {
        if (pieces) lose('damaged');
        if (kind === WHOLE) found.push({ flags, bytes });
        else pieces = [bytes];
      } else if (!pieces || pieces.push(bytes) * PAGE_BYTES > MAX_RECORD_BYTES) lose('damaged');
      else if (kind === LAST) {
        found.push({ flags, bytes: concatBytes(pieces) });
        pieces = undefined;
      }
      isSure = isSound;
    }
    yield found;
  }
  if (pieces || file.isCutShort) yield ['cut off'];
}

/** Tells a damaged length in the last page from a file that ends too soon: sound records follow it. */
function holdsRecord(page: Uint8Array, from: number): boolean {
  for (let at = from; at + HEADER_BYTES < page.length; at++) {
    const [start, length] = [at + HEADER_BYTES, (page[at + 1] << 8) | page[at + 2]];
    if ((page[at] & ~(SNAPPY | ZSTD)) !== WHOLE || length === 0 || start + length > page.length)
      continue;
    if (crc32c(page, 0, start, start + length) === int32At(page, at + 3)) return true;
  }
  return false;
}

/** A record's first byte, where that can be seen without decompressing it. */
export function typeOf({ flags, bytes }: StoredRecord): number | undefined {
  if (!(flags & SNAPPY)) return flags & ZSTD ? undefined : bytes[0];
  // After the length comes a literal, whose own length may take up to four more bytes.
  const tag = bytes.findIndex((byte) => byte < 0x80) + 1;
  return bytes[tag + 1 + Math.max(0, (bytes[tag] >> 2) - 59)];
}

/** Throws `DAMAGE`. Only zstd makes the caller wait. */
export function contentOf({ flags, bytes }: StoredRecord): Uint8Array | Promise<Uint8Array> {
  if (!(flags & SNAPPY)) return flags & ZSTD ? unzstd(bytes) : bytes;
  try {
    return snappy.uncompress(bytes, Math.min(MAX_SNAPPY_GROWTH * bytes.length, MAX_RECORD_BYTES));
  } catch {
    throw DAMAGE;
  }
}

async function unzstd(bytes: Uint8Array): Promise<Uint8Array> {
  async function* whole(): Chunks {
    yield bytes;
  }
  const parts: Uint8Array[] = [];
  let length = 0;
  try {
    const chunks = decompress('zstd', whole(), () => {
      throw DAMAGE;
    });
    for await (const part of chunks) {
      if ((length += part.length) > MAX_RECORD_BYTES) throw DAMAGE;
      parts.push(part);
    }
  } catch (error) {
    throw error instanceof FerulaError ? DAMAGE : error;
  }
  return concatBytes(parts);
}
