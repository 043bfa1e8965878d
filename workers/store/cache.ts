/** A place for one cached value. Whoever needs the value owns the slot; the cache may empty it. */
export class Slot<T> {
  value: T | undefined = undefined;
  bytes = 0;
  lives = 0;
  filler?: Cache;

  /** `worth` is the number of sweeps that the value outlives after a use. */
  constructor(readonly worth = 1) {}

  get(): T | undefined {
    this.lives = this.worth;
    return this.value;
  }
}

/** All that is decoded of a part goes with its header, so that must outlive a query that floods the cache. */
export const HEADER_WORTH = 8;

/** What an entry's objects weigh beyond its arrays. */
const OVERHEAD = 400;

/** What a cache and its shares have in common. */
interface Pool {
  filled: Set<Slot<unknown>>;
  bytes: number;
  /** Whether a retired share may have entries. */
  hasRetired: boolean;
}

/** Keeps blobs and decoded columns within a byte budget, by sweeping out those not used lately. */
export class Cache {
  private retired = false;

  constructor(
    private readonly budget: number,
    private readonly pool: Pool = { filled: new Set(), bytes: 0, hasRetired: false },
  ) {}

  /** A cache within the same budget, for one segment, whose entries can be dropped together. */
  share(): Cache {
    return new Cache(this.budget, this.pool);
  }

  /**
   * For a share whose segment has been replaced. An entry keeps far more alive than it is counted
   * as, so these must not wait for the sweep. A reader that is still at work may add more.
   */
  retire(): void {
    this.retired = this.pool.hasRetired = true;
  }

  dropRetired(): void {
    if (!this.pool.hasRetired) return;
    this.pool.hasRetired = false;
    for (const slot of this.pool.filled) if (slot.filler?.retired) this.empty(slot);
  }

  fill<T>(slot: Slot<T>, value: T, bytes: number): T {
    const { pool } = this;
    this.empty(slot);
    this.makeRoom(bytes + OVERHEAD);
    slot.value = value;
    slot.bytes = bytes + OVERHEAD;
    slot.lives = slot.worth - 1;
    slot.filler = this;
    pool.bytes += slot.bytes;
    pool.filled.add(slot);
    pool.hasRetired ||= this.retired;
    return value;
  }

  /** Loads the value once, however many ask for it meanwhile. A failure is not kept. */
  load<T>(slot: Slot<Promise<T>>, read: () => Promise<T>, size: (value: T) => number): Promise<T> {
    const cached = slot.get();
    if (cached) return cached;
    const loading = this.fill(slot, read(), 0);
    loading.then(
      (value) => void this.fill(slot, loading, size(value)),
      () => this.empty(slot),
    );
    return loading;
  }

  private empty(slot: Slot<unknown>): void {
    if (this.pool.filled.delete(slot)) this.pool.bytes -= slot.bytes;
    slot.value = undefined;
  }

  private makeRoom(bytes: number): void {
    if (this.pool.bytes + bytes <= this.budget) return;
    // Freeing a little extra spares the next entries a sweep each.
    const target = this.budget * 0.9 - bytes;
    for (const slot of this.pool.filled) {
      if (this.pool.bytes <= target) return;
      if (slot.lives > 0) {
        slot.lives--;
        this.pool.filled.delete(slot);
        this.pool.filled.add(slot);
      } else this.empty(slot);
    }
  }
}
