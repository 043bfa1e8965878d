/** The schema of a histogram whose bounds are listed in `customValues`. */
export const CUSTOM_SCHEMA = -53;

export type ResetHint = 'unknown' | 'reset' | 'not_reset' | 'gauge';

/** Sparse buckets: ascending indexes, and the count of each (not cumulative). */
export interface Buckets {
  readonly indexes: readonly number[];
  readonly counts: readonly number[];
}

/** A native histogram. Immutable: the store and the evaluator share these. */
export interface Histogram {
  readonly schema: number;
  readonly count: number;
  readonly sum: number;
  readonly zeroThreshold: number;
  readonly zeroCount: number;
  readonly positive: Buckets;
  readonly negative: Buckets;
  /** Upper bounds under `CUSTOM_SCHEMA`; otherwise empty. */
  readonly customValues: readonly number[];
  readonly hint: ResetHint;
}
