import { concatBytes } from '../../model/bytes';
import { FerulaError, messageOf } from '../../model/errors';
import type { InputFile } from '../../model/import-report';
import type { Chunks } from '../text/chunks';
import { seekableFile, type Seekable } from './seekable';

const PIECE_BYTES = 2 ** 23;
const HELD_BYTES = 2 ** 26;

type Piece = Required<Pick<InputFile, 'slice'>>;

/** Keeps a copy of bytes outside the heap, until the result is no longer referred to. */
export type PutAside = (bytes: Uint8Array<ArrayBuffer>) => Promise<Piece>;

/** A browser keeps blobs outside the tab, and moves them to disk as they grow. */
const inBlob: PutAside = async (bytes) => {
  const blob = new Blob([bytes]);
  // This waits until the browser has taken the bytes over, and fails if it had no room.
  await blob.slice(0, 1).arrayBuffer();
  return blob;
};

/** Makes streams seekable: the first 64 MiB of them all stay in memory, and the rest is put aside. */
export class Spool {
  private held = 0;

  constructor(private readonly putAside = inBlob) {}

  /** Where the chunks end in an error, `onError` may throw it, or return to keep what came before. */
  async keep(name: string, chunks: Chunks, onError: (error: unknown) => void): Promise<Seekable> {
    const pieces: (Piece | Uint8Array)[] = [];
    let piece = new Uint8Array(PIECE_BYTES);
    let size = 0;
    async function* surviving(): Chunks {
      try {
        yield* chunks;
      } catch (error) {
        onError(error);
      }
    }
    for await (let chunk of surviving()) {
      while (chunk.length > 0) {
        const taken = chunk.subarray(0, PIECE_BYTES - (size % PIECE_BYTES));
        piece.set(taken, size % PIECE_BYTES);
        chunk = chunk.subarray(taken.length);
        if ((size += taken.length) % PIECE_BYTES > 0) continue;
        pieces.push(await this.store(piece));
        if (pieces.at(-1) === piece) piece = new Uint8Array(PIECE_BYTES);
      }
    }
    if (size % PIECE_BYTES > 0) pieces.push(await this.store(piece.slice(0, size % PIECE_BYTES)));

    return seekableFile(name, size, async (start, end) => {
      const parts: Uint8Array[] = [];
      for (let i = Math.floor(start / PIECE_BYTES); i * PIECE_BYTES < end; i++) {
        const from = Math.max(0, start - i * PIECE_BYTES);
        const to = Math.min(PIECE_BYTES, end - i * PIECE_BYTES);
        const piece = pieces[i];
        if (piece instanceof Uint8Array) parts.push(piece.subarray(from, to));
        else parts.push(new Uint8Array(await piece.slice(from, to).arrayBuffer()));
      }
      return concatBytes(parts);
    });
  }

  private async store(bytes: Uint8Array<ArrayBuffer>): Promise<Piece | Uint8Array> {
    if ((this.held += bytes.length) <= HELD_BYTES) return bytes;
    return this.putAside(bytes).catch((error: unknown) => {
      const remedy = 'Unpack it yourself and give the folder, which is read where it lies.';
      throw new FerulaError(
        'quota',
        `There is no room to unpack it (${messageOf(error)}). ${remedy}`,
      );
    });
  }
}
