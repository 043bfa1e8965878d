/** A place for one cached value. Whoever needs the value owns the slot; the cache may empty it. */
export class Slot<T> {
  value: T | undefined = undefined;
  bytes = 0;
  lives = 0;

  /** `worth` is the number of sweeps that the value outlives after a use. */
  constructor(readonly worth = 1) {}

  get(): T | undefined {
    this.lives = this.worth;
    return this.value;
  }
}

/** What an entry's objects weigh beyond its arrays. */
const OVERHEAD = 400;

/** Keeps blobs and decoded columns within a byte budget, by sweeping out those not used lately. */
export class Cache {
  private readonly filled = new Set<Slot<unknown>>();
  private bytes = 0;

  constructor(private readonly budget: number) {}

  fill<T>(slot: Slot<T>, value: T, bytes: number): T {
    this.empty(slot);
    this.makeRoom(bytes + OVERHEAD);
    slot.value = value;
    slot.bytes = bytes + OVERHEAD;
    slot.lives = slot.worth - 1;
    this.bytes += slot.bytes;
    this.filled.add(slot);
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
    if (this.filled.delete(slot)) this.bytes -= slot.bytes;
    slot.value = undefined;
  }

  private makeRoom(bytes: number): void {
    if (this.bytes + bytes <= this.budget) return;
    // Freeing a little extra spares the next entries a sweep each.
    const target = this.budget * 0.9 - bytes;
    for (const slot of this.filled) {
      if (this.bytes <= target) return;
      if (slot.lives > 0) {
        slot.lives--;
        this.filled.delete(slot);
        this.filled.add(slot);
      } else this.empty(slot);
    }
  }
}
