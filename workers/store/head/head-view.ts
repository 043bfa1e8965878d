import { Pacer } from '../../model/task';
import { writeJson } from '../../persist/blob-stream';
import type { Blobs } from '../../persist/key-value-store';
import { createLocalLocks, withLock } from '../../persist/locks';
import type { Cache } from '../cache';
import { writeContext, type ImportRecord, type Manifest } from '../manifest';
import { SegmentLibrary, type Segment } from '../segment';
import type { Head } from './head';

const FAN_IN = 12;

/** Entries of a head as a segment whose blobs are in memory, so that readers need know of no head. */
export interface Slice {
  /** It has the entries from the slice before it up to this one. */
  to: number;
  /** How many times its oldest entries have been taken into a larger slice. */
  level: number;
  blobs: Map<string, Uint8Array>;
  /** One, or none if the entries have only metadata. */
  segments: Segment[];
  metadata: ImportRecord['metadata'];
}

/**
 * Shows a head as slices, and makes them only when somebody reads. Every `FAN_IN` slices of one
 * level make one of the next, so there are few, and a value is encoded only a few times.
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
      const to = this.head.length;
      let kept = this.slices.length;
      if (this.slices.at(-1)?.to === to) return this.slices;
      let level = 0;
      while (this.slices[kept - FAN_IN + 1]?.level === level) {
        kept -= FAN_IN - 1;
        level++;
      }
      const slice = await this.slice(manifest, owner, this.slices[kept - 1]?.to ?? 0, to);
      retire(this.slices.slice(kept));
      return (this.slices = [...this.slices.slice(0, kept), { ...slice, level }]);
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
    return { to, blobs, segments, metadata };
  }
}

function retire(slices: readonly Slice[]): void {
  for (const { data } of slices.flatMap(({ segments }) => segments)) data.cache.retire();
}
