import type { Dialect } from '../dialect';
import { compensate } from './compensated';

/** Many averages side by side, each taking one value at a time in Prometheus's order of operations. */
export class Means {
  private readonly counts: Float64Array;
  /** The sum, or once `running` is set the mean so far. */
  private readonly sums: Float64Array;
  private readonly corrections: Float64Array;
  private readonly running: Uint8Array;
  private readonly fromSum: boolean;
  private readonly dividesApart: boolean;

  /** `compensatesOld` picks between the two running means of versions before 2.55. */
  constructor(
    cells: number,
    dialect: Dialect,
    private readonly compensatesOld: boolean,
  ) {
    this.counts = new Float64Array(cells);
    this.sums = new Float64Array(cells);
    this.corrections = new Float64Array(cells);
    this.running = new Uint8Array(cells);
    this.fromSum = dialect.averageFromSum;
    this.dividesApart = dialect.averageDividesApart;
  }

  add(cell: number, value: number): void {
    const count = ++this.counts[cell];
    const sum = this.sums[cell];
    const total = sum + value;
    if (this.fromSum && this.running[cell] === 0 && Math.abs(total) !== Infinity) {
      this.corrections[cell] = compensate(this.corrections[cell], sum, value, total);
      this.sums[cell] = total;
    } else if (count === 1) this.sums[cell] = value;
    else if (this.fromSum) this.addToOverflowed(cell, value, count);
    else this.addToOld(cell, value, count);
  }

  has(cell: number): boolean {
    return this.counts[cell] > 0;
  }

  /** The mean of some values, by way of the first cell. */
  of(values: Float64Array, from: number, to: number): number {
    let next = from;
    if (this.fromSum) {
      // As `add`, with the state in local variables for as long as the sum stays finite.
      let sum = 0;
      let correction = 0;
      for (; next < to; next++) {
        const total = sum + values[next];
        if (Math.abs(total) === Infinity) break;
        correction = compensate(correction, sum, values[next], total);
        sum = total;
      }
      this.counts[0] = next - from;
      this.sums[0] = sum;
      this.corrections[0] = correction;
    }
    for (; next < to; next++) this.add(0, values[next]);
    return this.take(0);
  }

  /** Gives the mean, and empties the cell. */
  take(cell: number): number {
    const count = this.counts[cell];
    const sum = this.sums[cell];
    const correction = this.corrections[cell];
    const isMean = !this.fromSum || this.running[cell] === 1;
    this.counts[cell] = this.sums[cell] = this.corrections[cell] = this.running[cell] = 0;
    if (isMean) return sum + correction;
    return this.dividesApart ? sum / count + correction / count : (sum + correction) / count;
  }

  /** A sum that would be infinite gives way to a running mean, which is less exact. */
  private addToOverflowed(cell: number, value: number, count: number): void {
    if (this.running[cell] === 0) {
      this.running[cell] = 1;
      this.sums[cell] /= count - 1;
      this.corrections[cell] /= count - 1;
    }
    const weight = (count - 1) / count;
    const mean = weight * this.sums[cell];
    const share = value / count;
    this.corrections[cell] = compensate(weight * this.corrections[cell], mean, share, mean + share);
    this.sums[cell] = mean + share;
  }

  private addToOld(cell: number, value: number, count: number): void {
    const mean = this.sums[cell];
    if (Math.abs(mean) === Infinity && (value === mean || Number.isFinite(value))) return;
    const change = value / count - mean / count;
    if (this.compensatesOld) {
      this.corrections[cell] = compensate(this.corrections[cell], mean, change, mean + change);
    }
    this.sums[cell] = mean + change;
  }
}
