import { FLOAT, type Row } from '../runtime/row';

/** Whether `a` is the first of two to be evicted. NaN always is. */
const weaker = (a: number, b: number) => a < b || a !== a;

/**
 * For each step, the largest values offered so far, with the weakest at the root. It sifts just as
 * Go's heap does, so that among equal values the same series survive as in Prometheus.
 */
export class Heaps {
  readonly sizes: Uint32Array;
  /** Step s has the cells from `s * capacity` on. */
  readonly values: Float64Array;
  readonly owners: Uint32Array;
  /** What a value must exceed to enter a full heap. NaN where that is not known. */
  private readonly bars: Float64Array;

  constructor(
    private readonly limits: Float64Array,
    private readonly capacity: number,
    private readonly replacesInPlace: boolean,
  ) {
    this.sizes = new Uint32Array(limits.length);
    this.bars = new Float64Array(limits.length).fill(NaN);
    this.values = new Float64Array(limits.length * capacity);
    this.owners = new Uint32Array(limits.length * capacity);
  }

  /** Offers each float of a row, multiplied by `sign`. */
  offer({ kinds, values, from, to }: Row, sign: number, owner: number): void {
    const { bars } = this;
    for (let step = from; step < to; step++) {
      const value = sign * values[step];
      if (!(value <= bars[step]) && kinds[step] === FLOAT) this.insert(step, value, owner);
    }
  }

  clear(from: number, to: number): void {
    this.sizes.fill(0, from, to);
    this.bars.fill(NaN, from, to);
  }

  private insert(step: number, value: number, owner: number): void {
    const { values, owners, sizes } = this;
    const root = step * this.capacity;
    const size = sizes[step];
    if (size < this.limits[step]) this.siftUp(root, sizes[step]++, value, owner);
    else if (size === 0 || !weaker(values[root], value)) return;
    else if (!this.replacesInPlace) {
      this.siftDown(root, size - 1, values[root + size - 1], owners[root + size - 1]);
      this.siftUp(root, size - 1, value, owner);
    } else if (!Number.isNaN(value)) this.siftDown(root, size, value, owner);
    if (sizes[step] >= this.limits[step]) this.bars[step] = values[root];
  }

  private siftUp(root: number, hole: number, value: number, owner: number): void {
    const { values, owners } = this;
    while (hole > 0) {
      const parent = (hole - 1) >> 1;
      if (!weaker(value, values[root + parent])) break;
      this.put(root + hole, values[root + parent], owners[root + parent]);
      hole = parent;
    }
    this.put(root + hole, value, owner);
  }

  private siftDown(root: number, size: number, value: number, owner: number): void {
    const { values, owners } = this;
    let hole = 0;
    for (let child = 1; child < size; hole = child, child = 2 * hole + 1) {
      if (child + 1 < size && weaker(values[root + child + 1], values[root + child])) child++;
      if (!weaker(values[root + child], value)) break;
      this.put(root + hole, values[root + child], owners[root + child]);
    }
    this.put(root + hole, value, owner);
  }

  private put(cell: number, value: number, owner: number): void {
    this.values[cell] = value;
    this.owners[cell] = owner;
  }
}
