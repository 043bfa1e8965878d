import { Pacer } from '../../model/task';
import { writeJson } from '../../persist/blob-stream';
import type { Blobs } from '../../persist/key-value-store';
import { createLocalLocks, withLock } from '../../persist/locks';
import type { Cache } from '../cache';
import { writeContext, type ImportRecord, type Manifest } from '../manifest';
import { SegmentLibrary, type Segment } from '../segment';
import type { Head } from './head';

/** Entries of a head as a segment whose blobs are in memory, so that readers need know of no head. */
export interface Slice {
  from: number;
  to: number;
  blobs: Map<string, Uint8Array>;
  /** One, or none if the entries have only metadata. */
  segments: Segment[];
  metadata: ImportRecord['metadata'];
}

/**
 * Shows a head as slices, and makes them only when somebody reads. A new slice takes in those
 * before it that are not much larger, so there are few, and a value is encoded only a few times.
 */
export class HeadView {
  private slices: readonly Slice[] = [];
  private readonly locks = createLocalLocks();

  constructor(
    readonly head: Head,
    private readonly cache: Cache,
  ) {}

  /** Oldest first. They have every entry that the head has now. */
  read(manifest: Manifest, owner: ImportRecord): Promise<readonly Slice[]> {
    return withLock(this.locks, 'slices', async () => {
      const { head } = this;
      const to = head.length;
      const kept = [...this.slices];
      let from = kept.at(-1)?.to ?? 0;
      if (from === to) return this.slices;
      for (const last of this.slices.toReversed()) {
        if (head.values(last.from, last.to) > 2 * head.values(from, to)) break;
        from = last.from;
        kept.pop();
      }
      const slice = await this.slice(manifest, owner, from, to);
      retire(this.slices.slice(kept.length));
      return (this.slices = [...kept, slice]);
    });
  }

  /** For when the log is gone. Readers that have its slices can finish. */
  close(): void {
    void withLock(this.locks, 'slices', async () => retire(this.slices));
  }

  private async slice(manifest: Manifest, owner: ImportRecord, from: number, to: number) {
    const { head } = this;
    const blobs = new Map<string, Uint8Array>();
    const kv: Blobs = {
      get: async (key) => blobs.get(key),
      put: async (key, bytes) => void blobs.set(key, bytes),
    };
    const record = await head.writeSegment(writeContext(kv, manifest, new Pacer()), from, to);
    const imports = [{ ...owner, segments: record ? [record] : [] }];
    const segments = await new SegmentLibrary(kv, this.cache).segmentsOf({ ...manifest, imports });
    const said = head.metadata(from, to);
    const { database } = head.log;
    const metadata = said.length > 0 ? [{ database, stream: await writeJson(kv, said) }] : [];
    return { from, to, blobs, segments, metadata };
  }
}

function retire(slices: readonly Slice[]): void {
  for (const { data } of slices.flatMap(({ segments }) => segments)) data.cache.retire();
}
