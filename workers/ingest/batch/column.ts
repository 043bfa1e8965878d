import { free } from '../../model/free';
import type { Memory } from './memory';

type Numbers = Float64Array | Uint32Array;

/** Entries are counted as held in steps of at most this many. */
const STEP = 4096;

/**
 * A growing array whose skipped entries are 0. Each subclass has its own `set`, so that the engine
 * sees one array type in each.
 */
abstract class Column<T extends Numbers> {
  /** Entries below this have room, and are counted in `memory`. */
  protected limit = 0;

  constructor(
    /** It is replaced as the column grows. */
    public array: T,
    private readonly memory: Memory,
  ) {}

  protected abstract make(length: number): T;

  get used(): boolean {
    return this.limit > 0;
  }

  /** Gives up the first `length` entries, without a copy where there is room for them. */
  take(length: number): T {
    const taken = length <= this.array.length ? this.array.subarray(0, length) : this.copy(length);
    this.array = this.make(0);
    this.limit = 0;
    return taken as T;
  }

  /** Makes room up to this entry, for a caller that writes to `array` itself. */
  reach(index: number): void {
    if (index >= this.limit) this.extend(index);
  }

  /** Makes room for exactly this many entries, where that is known to be all. */
  expect(length: number): void {
    if (length > this.array.length) this.array = this.copy(length);
  }

  /** Copies numbers in, from this entry on. */
  setAll(index: number, numbers: T): void {
    this.reach(index + numbers.length - 1);
    this.array.set(numbers, index);
  }

  fill(value: number, from: number, to: number): void {
    this.reach(to - 1);
    this.array.fill(value, from, to);
  }

  discard(): void {
    free(this.take(0));
  }

  protected extend(index: number): void {
    if (index >= this.array.length) this.array = this.copy(this.memory.roomFor(index + 2));
    const limit = Math.min(index + STEP, this.array.length);
    this.memory.bytes += (limit - this.limit) * this.array.BYTES_PER_ELEMENT;
    this.limit = limit;
  }

  private copy(length: number): T {
    const larger = this.make(length);
    larger.set(this.array);
    free(this.array);
    return larger;
  }
}

const NO_FLOATS = new Float64Array(0);
const NO_INTEGERS = new Uint32Array(0);

export class FloatColumn extends Column<Float64Array> {
  constructor(memory: Memory) {
    super(NO_FLOATS, memory);
  }

  protected make(length: number): Float64Array {
    return length === 0 ? NO_FLOATS : new Float64Array(length);
  }

  set(index: number, value: number): void {
    if (index >= this.limit) this.extend(index);
    this.array[index] = value;
  }
}

export class IntegerColumn extends Column<Uint32Array> {
  constructor(memory: Memory) {
    super(NO_INTEGERS, memory);
  }

  protected make(length: number): Uint32Array {
    return length === 0 ? NO_INTEGERS : new Uint32Array(length);
  }

  set(index: number, value: number): void {
    if (index >= this.limit) this.extend(index);
    this.array[index] = value;
  }
}
