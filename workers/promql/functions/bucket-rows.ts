import type { ClassicHistogram } from '../histogram/classic';
import { ABSENT, FLOAT, type Row } from '../runtime/row';
import type { Scope } from '../runtime/scope';

interface Bucket {
  bound: number;
  kinds: Uint8Array;
  counts: Float64Array;
}

/** The `le` series of one classic histogram over all steps, in buffers that the next one reuses. */
export class BucketRows {
  private used: Bucket[] = [];
  private readonly spare: Bucket[] = [];

  constructor(private readonly scope: Scope) {}

  get count(): number {
    return this.used.length;
  }

  add(bound: number, { kinds, values, from, to }: Row): void {
    const steps = this.scope.grid.count;
    this.scope.meter.hold(steps);
    const bucket = this.spare.pop() ?? {
      bound,
      kinds: new Uint8Array(steps),
      counts: new Float64Array(steps),
    };
    bucket.bound = bound;
    bucket.kinds.fill(ABSENT).set(kinds.subarray(from, to), from);
    bucket.counts.set(values.subarray(from, to), from);
    this.used.push(bucket);
  }

  sort(): void {
    this.used.sort((a, b) => Number(a.bound > b.bound) - Number(a.bound < b.bound));
  }

  /** Once sorted, fills a histogram with the buckets present at a step. Tells whether any is. */
  load(step: number, histogram: ClassicHistogram): boolean {
    const { used } = this;
    histogram.size = 0;
    for (let i = 0; i < used.length; i++) {
      const { bound, kinds, counts } = used[i];
      if (kinds[step] === FLOAT) histogram.push(bound, counts[step]);
    }
    return histogram.size > 0;
  }

  clear(): void {
    this.scope.meter.release(this.used.length * this.scope.grid.count);
    for (const bucket of this.used) this.spare.push(bucket);
    this.used = [];
  }
}
