import type { Change } from '../model/catalog';
import { isKind } from '../model/errors';
import { Pacer, throwIfCanceled } from '../model/task';
import type { KeyValueStore } from '../persist/key-value-store';
import { Cache } from './cache';
import { Draft } from './draft';
import { decodeManifest, emptyManifest, isSame, liveKeys } from './manifest';
import { mergeSegments, nextMerge, type Unreadable } from './merge';
import { SegmentLibrary } from './segment';
import { Snapshot } from './snapshot';
import { swapManifest } from './swap-manifest';
import { Transaction } from './transaction';

interface StoreOptions {
  /** The budget for blobs and decoded columns held in memory. */
  cacheBytes?: number;
}

const DEFAULT_CACHE_BYTES = 256 * 2 ** 20;

/** The columnstore. Readers take a snapshot and never wait; writers take turns, in any tab. */
export class Store {
  private current: Snapshot;
  private readonly library: SegmentLibrary;
  private readonly listeners = new Set<(change: Change) => void>();
  private readonly unreadable: Unreadable = new WeakSet();
  private background: Promise<void> = Promise.resolve();

  private constructor(
    readonly kv: KeyValueStore,
    { cacheBytes = DEFAULT_CACHE_BYTES }: StoreOptions,
  ) {
    this.library = new SegmentLibrary(kv, new Cache(cacheBytes));
    this.current = new Snapshot(kv, emptyManifest(), []);
  }

  /** Refuses a newer or damaged manifest, and then touches nothing. */
  static async open(kv: KeyValueStore, options: StoreOptions = {}): Promise<Store> {
    const store = new Store(kv, options);
    kv.watch(() => void store.refresh().catch(() => undefined));
    await store.refresh();
    store.inBackground(() => kv.exclusive(() => store.sweep()));
    store.inBackground(() => store.mergeAll());
    return store;
  }

  snapshot(): Snapshot {
    return this.current;
  }

  /** Runs `work` on a snapshot, and again if a commit took away blobs that it needed. */
  async read<T>(work: (snapshot: Snapshot) => Promise<T>): Promise<T> {
    for (;;) {
      const snapshot = this.current;
      try {
        return await work(snapshot);
      } catch (error) {
        if (!isKind(error, 'damaged')) throw error;
        await this.refresh();
        if (this.current === snapshot) throw error;
      }
    }
  }

  /** Holds writers off while `work` reads: for output that cannot start over, such as an export. */
  freeze<T>(work: (snapshot: Snapshot) => Promise<T>, signal?: AbortSignal): Promise<T> {
    return this.kv.exclusive(async () => {
      await this.refresh();
      return work(this.current);
    }, signal);
  }

  /** Commits all that `work` does, or nothing if it throws. Resolves once the commit is durable. */
  async write<T>(work: (tx: Transaction) => T | Promise<T>, signal?: AbortSignal): Promise<T> {
    const result = await this.commit(work, signal);
    this.inBackground(() => this.mergeAll());
    return result;
  }

  /** Calls back after each commit, here or in another tab. */
  onChange(listener: (change: Change) => void): void {
    this.listeners.add(listener);
  }

  /** Resolves once the sweep and the merges that are due have ended. */
  idle(): Promise<void> {
    return this.background;
  }

  private commit<T>(
    work: (tx: Transaction) => T | Promise<T>,
    signal?: AbortSignal,
    change?: Change,
  ): Promise<T> {
    return this.freeze(async (before) => {
      const writes = trackWrites(this.kv);
      const manifest = structuredClone(before.manifest);
      const draft = new Draft(writes.kv, manifest, new Pacer(signal), this.library);
      const tx = new Transaction(draft);
      try {
        const result = await work(tx);
        await tx.flush();
        const live = liveKeys(manifest);
        const dead = [...liveKeys(before.manifest), ...writes.keys].filter((key) => !live.has(key));
        if (!isSame(manifest, before.manifest)) {
          manifest.revision++;
          const segments = await this.library.segmentsOf(manifest);
          throwIfCanceled(signal);
          await swapManifest(this.kv, manifest, writes.keys.length === 0 ? dead : []);
          this.publish(new Snapshot(this.kv, manifest, segments), change);
        }
        if (dead.length > 0) await this.kv.remove(dead).catch(() => undefined);
        return result;
      } catch (error) {
        await writes.settled();
        // A swap that reported failure may still have happened: the stored manifest decides.
        await this.sweep().catch(() => undefined);
        throw error;
      }
    }, signal);
  }

  /**
   * Catches up with the stored manifest. Its revision cannot tell whether that is needed, as it
   * starts over when the browser clears or evicts the store under an open tab.
   */
  private async refresh(): Promise<void> {
    const stored = async () => decodeManifest(await this.kv.readManifest());
    for (;;) {
      const known = this.current;
      const manifest = await stored();
      if (isSame(manifest, this.current.manifest)) return;
      const segments = await this.library.segmentsOf(manifest);
      // A catalog that seems damaged may only have been replaced by a commit since.
      if (segments.some(({ damage }) => damage) && !isSame(manifest, await stored())) continue;
      // What was published meanwhile may be newer than what was read.
      if (this.current === known) return this.publish(new Snapshot(this.kv, manifest, segments));
    }
  }

  private publish(
    snapshot: Snapshot,
    change: Change = { databases: snapshot.changedSince(this.current) },
  ): void {
    if (isSame(snapshot.manifest, this.current.manifest)) return;
    this.current = snapshot;
    this.library.retain(snapshot.segments);
    for (const listener of this.listeners) listener(change);
  }

  /** Removes the blobs that no commit came to name. Only while holding the lock. */
  private async sweep(): Promise<void> {
    await this.refresh();
    const live = liveKeys(this.current.manifest);
    const leftovers = (await this.kv.keys()).filter((key) => !live.has(key));
    if (leftovers.length > 0) await this.kv.remove(leftovers);
  }

  private async mergeAll(): Promise<void> {
    const due = () => nextMerge(this.current.segments, this.unreadable);
    while (due()) {
      await this.commit(
        async ({ draft }) => {
          const segments = due();
          if (segments) await mergeSegments(draft, segments, this.unreadable);
        },
        undefined,
        { databases: [] },
      );
    }
  }

  /** Tidying that fails, say on a full disk, loses nothing and is tried again later. */
  private inBackground(work: () => Promise<void>): void {
    this.background = this.background.then(work).catch(() => undefined);
  }
}

/** Notes a transaction's blobs, so that none is still on its way when a failure is cleaned up. */
function trackWrites(kv: KeyValueStore) {
  const keys: string[] = [];
  const pending: Promise<void>[] = [];
  const put: KeyValueStore['put'] = (key, bytes) => {
    const write = kv.put(key, bytes);
    keys.push(key);
    pending.push(write);
    return write;
  };
  const get: KeyValueStore['get'] = (key) => kv.get(key);
  return { kv: { get, put }, keys, settled: () => Promise.allSettled(pending) };
}
