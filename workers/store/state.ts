import type { Change } from '../model/catalog';
import { FerulaError, isKind } from '../model/errors';
import type { KeyValueStore } from '../persist/key-value-store';
import { createLocalLocks, withLock } from '../persist/locks';
import type { Cache } from './cache';
import { Head } from './head/head';
import { HeadView, type Slice } from './head/head-view';
import {
  decodeManifest,
  emptyManifest,
  encodeManifest,
  type ImportRecord,
  type Manifest,
} from './manifest';
import { ownerName, SegmentLibrary } from './segment';
import { Snapshot } from './snapshot';

interface SwapOptions {
  /** The commit changes no answer, as with a merge. */
  tidying?: boolean;
  /** Blobs that may go first, if nothing else makes room for the manifest. */
  unwanted?: readonly string[];
}

/** What this tab knows of what is stored: the manifest, its segments, and the heads of its logs. */
export class StoreState {
  readonly library: SegmentLibrary;
  /** The segments alone, without the heads. */
  committed: Snapshot;
  private manifestBytes?: Uint8Array;
  /** By the id of their log. */
  private views = new Map<string, HeadView>();
  private whole?: Promise<Snapshot>;
  private lastRead?: Snapshot;
  private readonly listeners = new Set<(change: Change) => void>();
  private readonly locks = createLocalLocks();

  constructor(
    readonly kv: KeyValueStore,
    private readonly cache: Cache,
  ) {
    this.library = new SegmentLibrary(kv, cache);
    this.committed = new Snapshot(kv, emptyManifest(), []);
  }

  get manifest(): Manifest {
    return this.committed.manifest;
  }

  head(log: string | undefined): Head | undefined {
    return log === undefined ? undefined : this.views.get(log)?.head;
  }

  heads(): Head[] {
    return Array.from(this.views.values(), ({ head }) => head);
  }

  onChange(listener: (change: Change) => void): void {
    this.listeners.add(listener);
  }

  /** All that is known to be stored, with each head as segments of its import. */
  latest(): Promise<Snapshot> {
    if (this.whole) return this.whole;
    const whole = this.withHeads().then((snapshot) => {
      if (this.lastRead) snapshot.inheritReaders(this.lastRead);
      return (this.lastRead = snapshot);
    });
    whole.catch(() => (this.whole = undefined));
    return (this.whole = whole);
  }

  /**
   * Catches up with the stored manifest and logs. A revision cannot tell whether that is needed, as
   * it starts over when the browser clears or evicts the store under an open tab.
   */
  refresh({ tidying }: SwapOptions = {}): Promise<void> {
    return withLock(this.locks, 'refresh', async () => {
      const before = this.committed;
      const lengths = new Map(this.heads().map((head) => [head, head.length]));
      await this.followManifest();
      try {
        for (const head of this.heads()) if (lengths.has(head)) await head.catchUp(this.kv);
      } finally {
        const grown = this.heads().filter((head) => head.length !== lengths.get(head));
        const databases = grown.map(({ log }) => log.database);
        const swapped = this.committed !== before;
        if (swapped && !tidying) databases.push(...this.committed.changedSince(before));
        if (swapped || grown.length > 0) this.publish(databases);
      }
    });
  }

  /** Commits the next manifest. Needs `COMMIT_LOCK`. */
  async swap(manifest: Manifest, options: SwapOptions = {}): Promise<void> {
    const bytes = encodeManifest({ ...manifest, revision: this.manifest.revision + 1 });
    await this.settle(swapManifest(this.kv, bytes, options.unwanted ?? []));
    await this.refresh(options);
  }

  /** Commits a head's next entry. Needs `COMMIT_LOCK`. */
  async append(head: Head, entry: Uint8Array): Promise<void> {
    const number = head.length;
    await this.settle(this.kv.append(head.keyOf(number), entry));
    head.accept(number, entry);
    this.publish([head.log.database]);
  }

  /** A write that reports failure may still have happened: what is stored decides. */
  private settle(write: Promise<void>): Promise<void> {
    return write.catch(async (error) => {
      await this.refresh().catch(() => undefined);
      throw error;
    });
  }

  private publish(databases: readonly string[]): void {
    this.whole = undefined;
    for (const listener of this.listeners) listener({ databases: [...new Set(databases)] });
  }

  private async followManifest(): Promise<void> {
    const { kv } = this;
    const bytes = await kv.readManifest();
    if (areSame(bytes, this.manifestBytes)) return;
    const manifest = decodeManifest(bytes);
    const segments = await this.library.segmentsOf(manifest);
    const views = new Map<string, HeadView>();
    for (const log of manifest.imports.flatMap(({ logs = [] }) => logs)) {
      const view = this.views.get(log.id) ?? new HeadView(new Head(log), this.cache);
      if (view.head.length === 0) await view.head.catchUp(kv, await kv.keys());
      views.set(log.id, view);
    }
    const isDamaged =
      segments.some(({ damage }) => damage) ||
      [...views.values()].some(({ head }) => head.damagedKey);
    // What seems damaged may only have been replaced by a commit since.
    if (isDamaged && !areSame(bytes, await kv.readManifest())) return this.followManifest();

    for (const [log, view] of this.views) if (!views.has(log)) view.close();
    this.library.retain(segments);
    this.committed = new Snapshot(kv, manifest, segments);
    this.views = views;
    this.manifestBytes = bytes;
    this.whole = undefined;
  }

  private async withHeads(): Promise<Snapshot> {
    const { committed, views, kv } = this;
    if (views.size === 0) return committed;
    const { manifest } = committed;
    const slices: Slice[] = [];
    const imports: ImportRecord[] = [];
    const damage: { database: string; message: string }[] = [];
    for (const { logs = [], ...record } of manifest.imports) {
      for (const view of logs.flatMap(({ id }) => views.get(id) ?? [])) {
        for (const slice of await view.read(manifest, record)) {
          slices.push(slice);
          record.segments = [...record.segments, ...slice.segments.map((one) => one.record)];
          record.metadata = [...record.metadata, ...slice.metadata];
        }
        const { damagedKey, log } = view.head;
        if (damagedKey) damage.push({ ...log, message: lostWrites(damagedKey, record) });
      }
      imports.push(record);
    }
    const segments = [...committed.segments, ...slices.flatMap((slice) => slice.segments)];
    segments.sort((a, b) => a.record.sequence - b.record.sequence);
    const get = async (key: string) =>
      slices.find(({ blobs }) => blobs.has(key))?.blobs.get(key) ?? kv.get(key);
    return new Snapshot({ get, put: kv.put }, { ...manifest, imports }, segments, damage);
  }
}

function lostWrites(key: string, owner: ImportRecord): string {
  return (
    `Blob ${key} of ${ownerName(owner)} is damaged or missing, so some of its writes are left out. ` +
    'Back up or export the rest, then remove that import.'
  );
}

function areSame(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  if (!a || !b || a.length !== b.length) return a === b;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/**
 * A full disk refuses even the manifest that would free it. So the blobs in `unwanted`, which a
 * commit that only deletes is about to give up, go first when nothing else will make room.
 */
async function swapManifest(kv: KeyValueStore, bytes: Uint8Array, unwanted: readonly string[]) {
  try {
    return await kv.swapManifest(bytes);
  } catch (error) {
    if (!isKind(error, 'quota') || unwanted.length === 0) throw error;
  }
  await kv.remove(unwanted);
  try {
    await kv.swapManifest(bytes);
  } catch (error) {
    if (!isKind(error, 'quota')) throw error;
    throw new FerulaError(
      'quota',
      'The data was deleted, but storage is still too full to note that, so it is listed as damaged. ' +
        'Remove more, or free some disk space, then remove it again.',
    );
  }
}
