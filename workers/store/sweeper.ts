import { COMMIT_LOCK, REWRITE_LOCK, withLock, type Release } from '../persist/locks';
import { liveTest } from './manifest';
import type { StoreState } from './state';

const LEASE = 'ferula-lease-';
/** Most reads end sooner, and a lock that other tabs can see would cost them half of their time. */
const BRIEF_MS = 5;

/**
 * Removes the blobs that no manifest names, once nobody can need them. Whoever reads a snapshot or
 * writes blobs holds a lease meanwhile, and a blob outlasts the leases that were held when it died.
 */
export class Sweeper {
  private readonly pending = new Set<Promise<void>>();

  private readonly deferred = new Set<() => Promise<unknown>>();

  constructor(private readonly state: StoreState) {}

  lease(): Promise<Release> {
    return this.state.kv.lock(LEASE + crypto.randomUUID());
  }

  /** A lease that is taken only if it lasts, or if blobs are to be removed here meanwhile. */
  deferredLease(): () => void {
    let lease: Promise<Release | undefined> | undefined;
    const take = () => (lease ??= this.lease().catch(() => undefined));
    const timer = setTimeout(take, BRIEF_MS);
    this.deferred.add(take);
    return () => {
      clearTimeout(timer);
      this.deferred.delete(take);
      void lease?.then((end) => end?.());
    };
  }

  /** Discards what a process that died has left. */
  async sweep(): Promise<void> {
    await this.discard(await this.state.kv.keys());
  }

  /**
   * Removes those of the blobs that are not live. It resolves without waiting for a lease to end,
   * and never rejects: what it cannot remove is left to the next start.
   */
  async discard(keys: readonly string[]): Promise<void> {
    const dead = this.deadAmong(keys);
    if (dead.length === 0) return;
    await Promise.all([...this.deferred].map((take) => take()));
    const held = this.state.kv.heldLocks().then((all) => all.filter((n) => n.startsWith(LEASE)));
    const removal = held
      .then((leases) => this.removeAfter(leases, dead))
      .catch(() => undefined)
      .finally(() => this.pending.delete(removal));
    this.pending.add(removal);
    if ((await held.catch(() => [])).length === 0) await removal;
  }

  /** Resolves once all that was discarded is gone, however long leases last. */
  async idle(): Promise<void> {
    while (this.pending.size > 0) await Promise.all(this.pending);
  }

  private async removeAfter(leases: readonly string[], keys: readonly string[]): Promise<void> {
    const { state } = this;
    const { kv } = state;
    for (const lease of leases) await withLock(kv, lease, async () => undefined);
    // A commit may have named some of them since, and a restore may be about to.
    await withLock(kv, REWRITE_LOCK, async () => {
      await withLock(kv, COMMIT_LOCK, () => state.refresh());
      await kv.remove(this.deadAmong(keys));
    });
  }

  private deadAmong(keys: readonly string[]): string[] {
    const isLive = liveTest(this.state.manifest);
    return keys.filter((key) => !isLive(key));
  }
}
