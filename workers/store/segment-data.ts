import { BLOB_BYTES, readBlob, type StreamRef } from '../persist/blob-stream';
import type { Blobs } from '../persist/key-value-store';
import { Slot, type Cache } from './cache';

export type Extent = [from: number, to: number];

/** The bytes of a segment's parts. Blobs load when first needed, and stay while the cache allows. */
export class SegmentData {
  private readonly blobs: Slot<Promise<Uint8Array>>[];

  constructor(
    private readonly kv: Blobs,
    readonly cache: Cache,
    private readonly stream: StreamRef,
    private readonly owner: string,
  ) {
    this.blobs = stream.checksums.map(() => new Slot());
  }

  /** Each extent's bytes, which must not be empty: a view of its blob, or a copy if it spans several. */
  async read(extents: readonly Extent[]): Promise<Uint8Array[]> {
    const blobs: Uint8Array[] = [];
    const needed = new Set<number>();
    for (const [from, to] of extents) {
      for (let blob = blobAt(from); blob <= blobAt(to - 1); blob++) needed.add(blob);
    }
    await Promise.all([...needed].map(async (blob) => (blobs[blob] = await this.blob(blob))));
    return extents.map(([from, to]) => {
      const within = (blob: number) =>
        blobs[blob].subarray(Math.max(0, from - blob * BLOB_BYTES), to - blob * BLOB_BYTES);
      if (blobAt(from) === blobAt(to - 1)) return within(blobAt(from));
      const joined = new Uint8Array(to - from);
      for (let blob = blobAt(from); blob <= blobAt(to - 1); blob++) {
        joined.set(within(blob), Math.max(0, blob * BLOB_BYTES - from));
      }
      return joined;
    });
  }

  private blob(number: number): Promise<Uint8Array> {
    const read = () => readBlob(this.kv, this.stream, number, this.owner);
    return this.cache.load(this.blobs[number], read, (bytes) => bytes.length);
  }
}

function blobAt(offset: number): number {
  return Math.floor(offset / BLOB_BYTES);
}
