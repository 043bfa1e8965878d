type Numbers = Float64Array | Uint32Array;
type Maker<T> = new (length: number) => T;

const SMALLEST_CHUNK = 4;
const LARGEST_CHUNK = 65_536;
/** Chunks below this size are cut from a shared slab, so that a tiny column costs no array. */
const OWN_ARRAY_FROM = 1024;

/** Room for the column's entries `first` to `limit`; entry i is `array[i + shift]`. */
interface Chunk<T> {
  array: T;
  shift: number;
  first: number;
  limit: number;
  previous: Chunk<T> | undefined;
}

class Pool<T extends Numbers> {
  readonly empty: Chunk<T>;
  private slab: T;
  private used = 0;

  constructor(
    readonly make: Maker<T>,
    private readonly memory: Memory,
  ) {
    this.slab = new make(0);
    this.empty = { array: this.slab, shift: 0, first: 0, limit: 0, previous: undefined };
  }

  chunk(first: number, previous: Chunk<T>): Chunk<T> {
    const size = Math.min(Math.max(first, SMALLEST_CHUNK), LARGEST_CHUNK);
    const limit = first + size;
    this.memory.bytes += size * this.slab.BYTES_PER_ELEMENT + 48;
    if (size >= OWN_ARRAY_FROM) {
      return { array: new this.make(size), shift: -first, first, limit, previous };
    }
    if (this.used + size > this.slab.length) {
      this.slab = new this.make(Math.min(2 * (this.slab.length + size), LARGEST_CHUNK));
      this.used = 0;
    }
    this.used += size;
    return { array: this.slab, shift: this.used - limit, first, limit, previous };
  }
}

/** Where the columns of one flush get their room, and the count of all that they hold. */
export class Memory {
  bytes = 0;
  readonly floats = new Pool<Float64Array>(Float64Array, this);
  readonly integers = new Pool<Uint32Array>(Uint32Array, this);
}

/**
 * Grows by chunks, so nothing is copied until `join`. Indexes must not descend; skipped entries
 * are 0. Each subclass has its own `set`, so that the engine sees one array type in each.
 */
abstract class Column<T extends Numbers> {
  protected chunk: Chunk<T>;

  constructor(protected readonly pool: Pool<T>) {
    this.chunk = pool.empty;
  }

  get used(): boolean {
    return this.chunk !== this.pool.empty;
  }

  /** Copies the first `length` entries into one array, and lets the chunks go. */
  join(length: number): T {
    const joined = new this.pool.make(length);
    for (let chunk = this.chunk; chunk.previous; chunk = chunk.previous) {
      const { array, shift, first } = chunk;
      const limit = Math.min(chunk.limit, length);
      if (limit - first > 32) joined.set(array.subarray(first + shift, limit + shift), first);
      else for (let i = first; i < limit; i++) joined[i] = array[i + shift];
    }
    this.chunk = this.pool.empty;
    return joined;
  }
}

export class FloatColumn extends Column<Float64Array> {
  set(index: number, value: number): void {
    let chunk = this.chunk;
    if (index >= chunk.limit) chunk = this.chunk = this.pool.chunk(index, chunk);
    chunk.array[index + chunk.shift] = value;
  }
}

export class IntegerColumn extends Column<Uint32Array> {
  set(index: number, value: number): void {
    let chunk = this.chunk;
    if (index >= chunk.limit) chunk = this.chunk = this.pool.chunk(index, chunk);
    chunk.array[index + chunk.shift] = value;
  }
}
