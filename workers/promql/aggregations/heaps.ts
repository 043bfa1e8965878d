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
    readonly capacity: number,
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
    let hole = 0;
    if (size < this.limits[step]) {
      for (hole = sizes[step]++; hole > 0; hole = (hole - 1) >> 1) {
        if (!weaker(value, values[root + ((hole - 1) >> 1)])) break;
        this.move(root + ((hole - 1) >> 1), root + hole);
      }
    } else if (size > 0 && value === value) {
      for (let child = 1; child < size; hole = child, child = 2 * hole + 1) {
        if (child + 1 < size && weaker(values[root + child + 1], values[root + child])) child++;
        if (!weaker(values[root + child], value)) break;
        this.move(root + child, root + hole);
      }
    } else return;
    values[root + hole] = value;
    owners[root + hole] = owner;
    if (sizes[step] >= this.limits[step]) this.bars[step] = values[root];
  }

  private move(from: number, to: number): void {
    this.values[to] = this.values[from];
    this.owners[to] = this.owners[from];
  }
}
