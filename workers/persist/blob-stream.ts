import { FerulaError } from '../model/errors';
import { checksum } from './checksum';
import type { Blobs } from './key-value-store';

/** IndexedDB moves bytes several times faster in values of this size than in small ones. */
export const BLOB_BYTES = 1 << 20;
const WRITES_IN_FLIGHT = 8;

/** A run of bytes, stored as blobs of `BLOB_BYTES` under the keys `id-0`, `id-1`, … */
export interface StreamRef {
  id: string;
  length: number;
  checksums: number[];
}

export function blobKeys(stream: StreamRef): string[] {
  return stream.checksums.map((_, number) => `${stream.id}-${number}`);
}

/** Reads and verifies one blob. `owner` names it for the user, as in `import "a.lp"`. */
export async function readBlob(
  kv: Blobs,
  stream: StreamRef,
  number: number,
  owner: string,
): Promise<Uint8Array> {
  const key = `${stream.id}-${number}`;
  const bytes = await kv.get(key);
  if (bytes instanceof Uint8Array && checksum(bytes) === stream.checksums[number]) return bytes;
  throw new FerulaError(
    'damaged',
    `Blob ${key} of ${owner} ${bytes ? 'fails its checksum' : 'is missing'}. ` +
      'Other data is not affected. Remove that import, then import its files again or restore a backup.',
  );
}

export async function readJson<T>(kv: Blobs, stream: StreamRef, owner: string): Promise<T> {
  const decoder = new TextDecoder();
  let text = '';
  for (let number = 0; number < stream.checksums.length; number++) {
    text += decoder.decode(await readBlob(kv, stream, number, owner), { stream: true });
  }
  return JSON.parse(text) as T;
}

export function writeJson(kv: Blobs, value: unknown): Promise<StreamRef> {
  const writer = new StreamWriter(kv);
  writer.append(new TextEncoder().encode(JSON.stringify(value)));
  return writer.close();
}

/** Writes a stream under fresh keys. Nothing refers to it until a manifest does. */
export class StreamWriter {
  private readonly ref: StreamRef = { id: crypto.randomUUID(), length: 0, checksums: [] };
  private readonly writes: Promise<void>[] = [];
  private blob = new Uint8Array(4096);
  private filled = 0;

  constructor(private readonly kv: Blobs) {}

  get length(): number {
    return this.ref.length;
  }

  /** Copies the bytes. Call `drain` now and then, or pending writes pile up. */
  append(bytes: Uint8Array): void {
    for (let from = 0; from < bytes.length;) {
      const piece = bytes.subarray(from, from + BLOB_BYTES - this.filled);
      if (this.filled + piece.length > this.blob.length) {
        const grown = new Uint8Array(Math.min(BLOB_BYTES, 4 * (this.filled + piece.length)));
        grown.set(this.blob);
        this.blob = grown;
      }
      this.blob.set(piece, this.filled);
      this.filled += piece.length;
      from += piece.length;
      if (this.filled === BLOB_BYTES) this.putBlob();
    }
    this.ref.length += bytes.length;
  }

  async drain(inFlight = WRITES_IN_FLIGHT): Promise<void> {
    while (this.writes.length > inFlight) await this.writes.shift();
  }

  async close(): Promise<StreamRef> {
    if (this.filled > 0) this.putBlob();
    await this.drain(0);
    return this.ref;
  }

  private putBlob(): void {
    const bytes = this.blob.slice(0, this.filled);
    const write = this.kv.put(`${this.ref.id}-${this.ref.checksums.length}`, bytes);
    // A failure surfaces in `drain`; until then it must not count as unhandled.
    write.catch(() => undefined);
    this.writes.push(write);
    this.ref.checksums.push(checksum(bytes));
    this.filled = 0;
  }
}

/** Notes the blobs that are written, so that none is still on its way when a failure is cleaned up. */
export function trackWrites(kv: Blobs) {
  const keys: string[] = [];
  const pending: Promise<void>[] = [];
  const put: Blobs['put'] = (key, bytes) => {
    const write = kv.put(key, bytes);
    keys.push(key);
    pending.push(write);
    return write;
  };
  const get: Blobs['get'] = (key) => kv.get(key);
  return { kv: { get, put }, keys, settled: () => Promise.allSettled(pending) };
}
