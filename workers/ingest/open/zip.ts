import { Inflate } from 'fflate';
import { littleEndian } from '../../model/bytes';
import { FerulaError } from '../../model/errors';
import type { InputFile } from '../../model/import-report';
import { inPieces, readChunks, streamOf, type Chunks } from '../text/chunks';
import { decodeText } from '../text/decode';
import { cutOff, type Found } from './archive';
import { checkGrowth, decompress } from './compression';
import { crc32 } from './crc32';
import type { FileWindow, Seekable } from './seekable';

const [ENTRY, DESCRIPTOR, DIRECTORY] = [0x04034b50, 0x08074b50, 0x02014b50];
const HEADER_BYTES = 30;
const [ENCRYPTED, SIZES_FOLLOW] = [1, 8];
const SEARCHED_BYTES = 2 ** 16;

/** A workbook or a text document is a zip too, but no bundle of files. */
const OFFICE_PARTS = /^(?:\[Content_Types\]\.xml|mimetype|(?:_rels|docProps|xl)\/)/;

export function isZip(start: Uint8Array): boolean {
  if (littleEndian(start, 0, 4) !== ENTRY || start.length < HEADER_BYTES) return false;
  return !OFFICE_PARTS.test(decodeText(start.subarray(HEADER_BYTES, HEADER_BYTES + 20)));
}

interface Sizes {
  packed: number;
  /** Both are absent where the archive is cut off before it gives them. */
  size?: number;
  crc?: number;
  /** The length of what follows the entry's data. */
  trailer: number;
}

/** How each method of storing is undone. */
const METHODS = new Map<number, (chunks: Chunks) => Chunks>([
  [0, (chunks) => chunks],
  [8, inflate],
  [93, (chunks) => decompress('zstd', chunks, () => undefined)],
]);

/** Goes by the header before each entry, not by the directory at the end, which may be cut off. */
export async function* readZip(archive: FileWindow): AsyncGenerator<Found, void> {
  let last: InputFile | undefined;
  for (let at = 0; ;) {
    const header = await archive.read(at, HEADER_BYTES);
    const field = (offset: number, length: number) => littleEndian(header, offset, length);
    if (field(0, 4) === DIRECTORY) return;
    if (header.length < HEADER_BYTES) return yield cutOff(last);
    if (field(0, 4) !== ENTRY) {
      yield {
        warning: `It is damaged after ${last?.name ?? 'its start'}, and a file may be missing.`,
      };
      at = await search(archive, at + 1, (bytes) => littleEndian(bytes, 0, 4) === ENTRY);
      if (at >= archive.file.size) return;
      continue;
    }
    const rest = await archive.read(at + HEADER_BYTES, field(26, 2) + field(28, 2));
    const name = decodeText(rest.subarray(0, field(26, 2))).replaceAll('\\', '/');
    const start = at + HEADER_BYTES + field(26, 2) + field(28, 2);
    const sizes =
      field(6, 2) & SIZES_FOLLOW
        ? await sizesAfter(archive, start)
        : sizesBefore(header, rest.subarray(field(26, 2)));
    at = start + sizes.packed + sizes.trailer;

    const undo = METHODS.get(field(8, 2));
    if (name.endsWith('/')) yield undefined;
    else if (field(6, 2) & ENCRYPTED) {
      yield { warning: `${name} is encrypted, and was not read. Unpack it first.` };
    } else if (!undo) {
      const method = `zip's method ${field(8, 2)}`;
      yield { warning: `${name} is compressed by ${method}, and was not read. Unpack it first.` };
    } else {
      last = entryOf(archive.section(name, start, sizes.packed), undo, sizes);
      yield { file: last, growth: last.size };
    }
  }
}

function sizesBefore(header: Uint8Array, extra: Uint8Array): Sizes {
  const sizes = [22, 18].map((offset) => littleEndian(header, offset, 4));
  for (let at = 0; at + 20 <= extra.length; at += 4 + littleEndian(extra, at + 2, 2)) {
    const isZip64 = littleEndian(extra, at, 2) === 1 && sizes.includes(0xffffffff);
    if (isZip64)
      sizes.splice(0, 2, ...[4, 12].map((offset) => littleEndian(extra, at + offset, 8)));
  }
  return { size: sizes[0], packed: sizes[1], crc: littleEndian(header, 14, 4), trailer: 0 };
}

/** An entry that was written as a stream ends at a descriptor that gives its own distance from `start`. */
async function sizesAfter(archive: FileWindow, start: number): Promise<Sizes> {
  const end = await search(
    archive,
    start,
    (bytes, at) =>
      littleEndian(bytes, 0, 4) === DESCRIPTOR &&
      littleEndian(bytes, 8, 4) === (at - start) % 2 ** 32,
  );
  const bytes = await archive.read(end, 28);
  if (bytes.length < 16) return { packed: archive.file.size + 1 - start, trailer: 0 };
  const isNext = (at: number) => [ENTRY, DIRECTORY].includes(littleEndian(bytes, at, 4));
  const width = isNext(24) && !isNext(16) ? 8 : 4;
  const [crc, size] = [littleEndian(bytes, 4, 4), littleEndian(bytes, 8 + width, width)];
  return { packed: end - start, size, crc, trailer: 8 + 2 * width };
}

/** The offset of the first signature from `start` on whose 16 bytes fit, or else the file's size. */
async function search(
  archive: FileWindow,
  start: number,
  fits: (bytes: Uint8Array, at: number) => boolean,
): Promise<number> {
  for (let at = start; at < archive.file.size; at += SEARCHED_BYTES) {
    const bytes = await archive.read(at, SEARCHED_BYTES + 16);
    for (
      let i = bytes.indexOf(0x50);
      i >= 0 && i < SEARCHED_BYTES;
      i = bytes.indexOf(0x50, i + 1)
    ) {
      if (bytes[i + 1] === 0x4b && fits(bytes.subarray(i, i + 16), at + i)) return at + i;
    }
  }
  return archive.file.size;
}

function entryOf(packed: Seekable, undo: (chunks: Chunks) => Chunks, sizes: Sizes): InputFile {
  const { name, isCutShort } = packed;
  const { size, crc } = sizes;
  async function* checked(): Chunks {
    let [written, sum] = [0, 0];
    for await (const chunk of undo(readChunks(packed))) {
      written += chunk.length;
      if (size === undefined) checkGrowth(packed.size, written);
      else if (written > size) throw damaged();
      sum = crc32(chunk, sum);
      yield chunk;
    }
    if (!isCutShort && sum >>> 0 !== crc) throw damaged();
  }
  return { name, size: size ?? 0, isCutShort, stream: () => streamOf(checked()) };
}

async function* inflate(chunks: Chunks): Chunks {
  const output: Uint8Array[] = [];
  const inflater = new Inflate((bytes) => output.push(bytes));
  // Small pieces, because one can grow a thousandfold.
  for await (const piece of inPieces(chunks, 16_384)) {
    try {
      inflater.push(piece);
    } catch {
      throw damaged();
    }
    yield* output.splice(0);
  }
}

function damaged(): FerulaError {
  return new FerulaError('input', 'The zip data is damaged. Copy or download the file again.');
}
