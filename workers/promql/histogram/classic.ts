import { invalidQuantile, isValidQuantile } from '../numeric/quantile';
import { almostEqual } from '../numeric/tolerance';
import { shareBelow } from './interpolation';

/** One classic histogram: distinct ascending bounds with cumulative counts, in reused arrays. */
export class ClassicHistogram {
  bounds = new Float64Array(16);
  counts = new Float64Array(16);
  size = 0;
  /** Told of each count that `quantile` had to raise, and by how much. */
  onRepair: (bound: number, shortfall: number) => void = () => {};

  /** `flattens` treats counts that differ only by rounding as equal. */
  constructor(private readonly flattens: boolean) {}

  reserve(buckets: number): void {
    if (buckets <= this.bounds.length) return;
    this.bounds = new Float64Array(buckets);
    this.counts = new Float64Array(buckets);
  }

  /** Takes buckets in ascending order. Those with the same bound are added together. */
  push(bound: number, count: number): void {
    if (this.size > 0 && this.bounds[this.size - 1] === bound) this.counts[this.size - 1] += count;
    else {
      this.bounds[this.size] = bound;
      this.counts[this.size++] = count;
    }
  }

  /** Repairs the counts in place first. */
  quantile(quantile: number): number {
    if (!isValidQuantile(quantile)) return invalidQuantile(quantile);
    const { bounds, counts } = this;
    const last = this.size - 1;
    if (bounds[last] !== Infinity) return NaN;
    this.makeMonotonic();
    if (last < 1 || counts[last] === 0) return NaN;

    const rank = quantile * counts[last];
    let bucket = 0;
    for (let end = last; bucket < end;) {
      const middle = (bucket + end) >> 1;
      if (counts[middle] >= rank) end = middle;
      else bucket = middle + 1;
    }
    if (bucket === last) return bounds[last - 1];
    if (bucket === 0) return bounds[0] <= 0 ? bounds[0] : bounds[0] * (rank / counts[0]);
    const lower = bounds[bucket - 1];
    const below = counts[bucket - 1];
    return lower + (bounds[bucket] - lower) * ((rank - below) / (counts[bucket] - below));
  }

  /** The share of observations between two values. */
  fraction(lower: number, upper: number): number {
    const total = this.counts[this.size - 1];
    if (this.bounds[this.size - 1] !== Infinity || total === 0) return NaN;
    if (Number.isNaN(lower) || Number.isNaN(upper)) return NaN;
    if (lower >= upper) return 0;
    return (
      (Math.min(total, this.countBelow(upper)) - Math.min(total, this.countBelow(lower))) / total
    );
  }

  private countBelow(value: number): number {
    const { bounds, counts } = this;
    let lower = bounds[0] > 0 ? 0 : -Infinity;
    let below = 0;
    for (let i = 0; i < this.size && value > lower; lower = bounds[i], below = counts[i++]) {
      if (value >= bounds[i]) continue;
      const count = counts[i] - below;
      return (
        below + count * shareBelow({ lower, upper: bounds[i], count, logarithmic: false }, value)
      );
    }
    return below;
  }

  private makeMonotonic(): void {
    const { counts, size, flattens } = this;
    let highest = counts[0];
    for (let i = 1; i < size; i++) {
      const count = counts[i];
      if (count === highest) continue;
      if (flattens && almostEqual(count, highest, 1e-12)) counts[i] = highest;
      else if (count < highest) {
        this.onRepair(this.bounds[i], highest - count);
        counts[i] = highest;
      } else if (flattens || count > highest) highest = count;
    }
  }
}
