import { NO_BUCKETS } from './buckets';
import { mapFields, someBucket, zipFields } from './fields';
import type { Histogram, ResetHint } from './histogram';
import { commonLayout, sameBounds, sameLayout, toLayout } from './layout';

/** A result, and what the evaluator should say about it. */
export interface Combined {
  histogram: Histogram;
  /** The custom bounds differed, and only the shared ones were kept. */
  reconciledBounds: boolean;
  /** One operand said that it follows a reset, and another that it does not. */
  hintConflict: boolean;
}

/** Undefined when the layouts are incompatible: one exponential, the other custom. */
export const add = (a: Histogram, b: Histogram) => combine(a, b, (x, y) => x + y);

/** As `add`. The hint is merged too: the binary operator and `rate` go on to call `asGauge`. */
export const subtract = (a: Histogram, b: Histogram) => combine(a, b, (x, y) => x - y);

function combine(
  a: Histogram,
  b: Histogram,
  operation: (a: number, b: number) => number,
): Combined | undefined {
  const layout = commonLayout(a, b);
  if (!layout) return undefined;
  const fields = zipFields(toLayout(a, layout), toLayout(b, layout), operation);
  const hints = new Set([a.hint, b.hint]);
  return {
    histogram: { ...fields, hint: mergeHints(hints) },
    reconciledBounds: !sameBounds(a, b),
    hintConflict: hintsConflict(hints),
  };
}

export function mergeHints(hints: ReadonlySet<ResetHint>): ResetHint {
  if (hints.size === 1) return [...hints][0];
  return hints.has('gauge') ? 'gauge' : 'unknown';
}

export const hintsConflict = (hints: ReadonlySet<ResetHint>): boolean =>
  hints.has('reset') && hints.has('not_reset');

export const asGauge = (histogram: Histogram): Histogram => ({ ...histogram, hint: 'gauge' });

/** A negative factor makes a gauge. */
export function scale(histogram: Histogram, factor: number): Histogram {
  const scaled = mapFields(histogram, (value) => value * factor);
  return factor < 0 ? asGauge(scaled) : scaled;
}

/** As `scale`. Division by zero leaves only the count, the sum and the zero bucket. */
export function divide(histogram: Histogram, divisor: number): Histogram {
  const divided = mapFields(histogram, (value) => value / divisor);
  if (divisor === 0) return { ...divided, positive: NO_BUCKETS, negative: NO_BUCKETS };
  return divisor < 0 ? asGauge(divided) : divided;
}

/** The same layout and the same numbers, where NaN equals NaN. Hints and empty buckets are ignored. */
export function equal(a: Histogram, b: Histogram): boolean {
  const differ = (x: number, y: number) => x !== y && !Object.is(x, y);
  if (!sameLayout(a, b) || differ(a.count, b.count) || differ(a.sum, b.sum)) return false;
  return !someBucket(a, b, differ);
}
