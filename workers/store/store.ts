import type { Change } from '../model/catalog';
import { FerulaError, isKind } from '../model/errors';
import { Pacer, throwIfCanceled } from '../model/task';
import { trackWrites } from '../persist/blob-stream';
import type { KeyValueStore } from '../persist/key-value-store';
import { COMMIT_LOCK, REWRITE_LOCK, withLock, type Release } from '../persist/locks';
import { Cache } from './cache';
import { Draft } from './draft';
import type { SmallWrite } from './head/head';
import { LogWriter } from './head/log-writer';
import { isSame, liveKeys, liveTest, type RunningImport } from './manifest';
import { mergeSegments, nextMerge, type Unreadable } from './merge';
import type { Snapshot } from './snapshot';
import { StoreState } from './state';
import { Sweeper } from './sweeper';
import { Transaction } from './transaction';

export interface StoreOptions {
  /** The budget for blobs and decoded columns held in memory. */
  cacheBytes?: number;
  /** The most writes that a head holds before it becomes a segment. */
  headWrites?: number;
}

type Reading<T> = (snapshot: Snapshot) => T | Promise<T>;
type Writing<T> = (tx: Transaction) => T | Promise<T>;

const DEFAULT_CACHE_BYTES = 256 * 2 ** 20;
const DEFAULT_HEAD_WRITES = 1024;

/**
 * The columnstore. Readers pin a snapshot, and writers prepare their blobs side by side, in any
 * tab. They take turns only to swap the manifest or to append to a log.
 */
export class Store {
  private readonly cache: Cache;
  private readonly state: StoreState;
  private readonly sweeper: Sweeper;
  private readonly logs: LogWriter;
  private readonly unreadable: Unreadable = new WeakSet();
  private background: Promise<void> = Promise.resolve();

  private constructor(
    readonly kv: KeyValueStore,
    { cacheBytes = DEFAULT_CACHE_BYTES, headWrites = DEFAULT_HEAD_WRITES }: StoreOptions,
  ) {
    this.cache = new Cache(cacheBytes);
    this.state = new StoreState(kv, this.cache);
    this.sweeper = new Sweeper(this.state);
    this.logs = new LogWriter(this.state, this.sweeper, headWrites, () => this.mergeInBackground());
  }

  /** Refuses a newer or damaged manifest, and then touches nothing. */
  static async open(kv: KeyValueStore, options: StoreOptions = {}): Promise<Store> {
    const store = new Store(kv, options);
    kv.watch(() => void store.state.refresh().catch(() => undefined));
    await store.state.refresh();
    store.inBackground(() => store.sweeper.sweep());
    store.mergeInBackground();
    return store;
  }

  /** What transactions have committed. It lacks the recent small writes, which `read` has. */
  snapshot(): Snapshot {
    return this.state.committed;
  }

  /**
   * Runs `work` on the latest snapshot. It does not wait for its lease, so in the rare case that
   * another tab has just removed blobs that it needs, it runs again.
   */
  async read<T>(work: Reading<T>): Promise<T> {
    const endLease = this.sweeper.deferredLease();
    try {
      for (;;) {
        const { committed } = this.state;
        try {
          return await work(await this.state.latest());
        } catch (error) {
          if (!isKind(error, 'damaged')) throw error;
          await this.state.refresh();
          if (this.state.committed === committed) throw error;
        }
      }
    } finally {
      endLease();
      this.cache.dropRetired();
    }
  }

  /** As `read`, but `work` runs only once: for output that cannot start over, such as an export. */
  async pin<T>(work: Reading<T>): Promise<T> {
    const endLease = await this.sweeper.lease();
    try {
      await this.state.refresh();
      return await work(await this.state.latest());
    } finally {
      await endLease();
      this.cache.dropRetired();
    }
  }

  /** Commits all that `work` does, or nothing if it throws. Resolves once the commit is durable. */
  async write<T>(work: Writing<T>, signal?: AbortSignal): Promise<T> {
    const result = await this.transact(work, signal);
    this.mergeInBackground();
    return result;
  }

  /** Commits a small write to the log of a running import. Resolves once it is durable. */
  append(target: RunningImport, write: SmallWrite, signal?: AbortSignal): Promise<void> {
    return this.inTurn(() => this.logs.append(target, write), signal);
  }

  /** Makes segments of the heads, as far as there is room, and waits for the merges that are due. */
  async compact(): Promise<void> {
    await this.inTurn(() => this.logs.flushAll()).catch(() => undefined);
    await this.background;
  }

  /** Calls back after each commit, here or in another tab. */
  onChange(listener: (change: Change) => void): void {
    this.state.onChange(listener);
  }

  /** Resolves once the merges that are due have ended, and dead blobs are gone. */
  async idle(): Promise<void> {
    await this.background;
    await this.sweeper.idle();
  }

  private inTurn<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    return withLock(this.kv, COMMIT_LOCK, () => this.state.refresh().then(work), signal);
  }

  private async transact<T>(work: Writing<T>, signal?: AbortSignal, tidying = false): Promise<T> {
    const { kv, state } = this;
    const writes = trackWrites(kv);
    const endLease = await this.sweeper.lease();
    let endRewrite: Release | undefined;
    let dead: string[] = [];
    try {
      await state.refresh();
      const draft = new Draft(writes.kv, state.manifest, new Pacer(signal), state.library);
      const tx = new Transaction(draft, async (databases) => {
        endRewrite ??= await kv.lock(REWRITE_LOCK, signal);
        await this.inTurn(() => this.logs.flushAll(databases), signal);
        draft.rebase(state.manifest);
      });
      const result = await work(tx);
      await tx.flush();
      await this.inTurn(async () => {
        if (draft.conditions.length > 0) {
          const latest = await state.latest();
          for (const check of draft.conditions) check(latest);
        }
        await this.logs.flushAll(draft.gaining);
        const manifest = draft.rebase(state.manifest);
        if (isSame(manifest, state.manifest)) return;
        dead = await this.replacedBy(draft);
        throwIfCanceled(signal);
        await state.swap(manifest, { tidying, unwanted: writes.keys.length === 0 ? dead : [] });
      }, signal);
      return result;
    } finally {
      await writes.settled();
      await endRewrite?.();
      await endLease();
      this.cache.dropRetired();
      await this.sweeper.discard([...dead, ...writes.keys]);
    }
  }

  /** The blobs that a draft's commit leaves dead. Refuses a draft whose own blobs are gone. */
  private async replacedBy({ manifest }: Draft): Promise<string[]> {
    const stored = new Set(await this.kv.keys());
    const [wasLive, isLive] = [this.state.manifest, manifest].map(liveTest);
    if ([...liveKeys(manifest)].some((key) => !wasLive(key) && !stored.has(key))) {
      throw new FerulaError(
        'execution',
        'Storage was cleared while this was being written, so nothing was stored. Try again.',
      );
    }
    return [...stored].filter((key) => wasLive(key) && !isLive(key));
  }

  private mergeInBackground(): void {
    const due = () => nextMerge(this.state.committed.segments, this.unreadable);
    const merge = async (tx: Transaction) => {
      await tx.beginRewrite();
      const segments = due();
      if (segments) await mergeSegments(tx.draft, segments, this.unreadable);
    };
    this.inBackground(async () => {
      while (due()) await this.transact(merge, undefined, true);
    });
  }

  /** Tidying that fails, say on a full disk, loses nothing and is tried again later. */
  private inBackground(work: () => Promise<void>): void {
    this.background = this.background.then(work).catch(() => undefined);
  }
}
