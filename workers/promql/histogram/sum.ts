import { hintsConflict, mergeHints, type Combined } from '../../model/histogram/arithmetic';
import { NO_BUCKETS } from '../../model/histogram/buckets';
import { mapFields, someBucket, zipFields } from '../../model/histogram/fields';
import type { Histogram, ResetHint } from '../../model/histogram/histogram';
import { commonLayout, sameBounds, toLayout } from '../../model/histogram/layout';
import { compensate } from '../numeric/compensated';

const plus = (a: number, b: number) => a + b;

const overflows = (a: number, b: number) =>
  Number.isFinite(a) && Number.isFinite(b) && !Number.isFinite(a + b);

/** What rounding takes from `a + b`. */
const lostIn = (a: number, b: number) => compensate(0, a, b, a + b);

/** A running sum or mean of histograms, with every field compensated for rounding. */
export class HistogramSum {
  private total: Histogram;
  private lost: Histogram;
  private terms = 1;
  /** What each term is multiplied by. A mean halves it, which is exact, sooner than overflow. */
  private weight = 1;
  private readonly hints = new Set<ResetHint>();
  private reconciledBounds = false;
  private incompatible = false;

  constructor(
    first: Histogram,
    private readonly kind: 'sum' | 'mean' = 'sum',
  ) {
    this.total = first;
    const buckets = { positive: NO_BUCKETS, negative: NO_BUCKETS };
    this.lost = { ...first, count: 0, sum: 0, zeroCount: 0, ...buckets };
    this.hints.add(first.hint);
  }

  /** False once exponential and custom buckets were mixed. */
  get compatible(): boolean {
    return !this.incompatible;
  }

  add(histogram: Histogram): void {
    const layout = commonLayout(this.total, histogram);
    if (!layout) {
      this.incompatible = true;
      return;
    }
    this.terms++;
    this.hints.add(histogram.hint);
    this.reconciledBounds ||= !sameBounds(this.total, histogram);

    let total = toLayout(this.total, layout);
    let lost = toLayout(this.lost, layout);
    let term = toLayout(histogram, layout);
    if (this.weight !== 1) term = mapFields(term, (value) => value * this.weight);
    if (this.kind === 'mean' && anyOverflows(total, term)) {
      [total, lost, term] = [total, lost, term].map((part) => mapFields(part, (x) => x / 2));
      this.weight /= 2;
    }
    this.lost = zipFields(lost, zipFields(total, term, lostIn), plus);
    this.total = zipFields(total, term, plus);
  }

  /** Undefined when exponential and custom buckets were mixed. */
  result(): Combined | undefined {
    if (this.incompatible) return undefined;
    const divisor = this.kind === 'mean' ? this.terms * this.weight : 1;
    const fields = zipFields(this.total, this.lost, (a, b) => a / divisor + b / divisor);
    return {
      histogram: { ...fields, hint: mergeHints(this.hints) },
      reconciledBounds: this.reconciledBounds,
      hintConflict: hintsConflict(this.hints),
    };
  }
}

function anyOverflows(a: Histogram, b: Histogram): boolean {
  return overflows(a.count, b.count) || overflows(a.sum, b.sum) || someBucket(a, b, overflows);
}
