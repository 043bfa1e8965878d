import type { TextSpan } from './errors';
import type { ScanStats } from './result';
import type { InstantQuery, RangeQuery } from './source';
import type { TimeRange } from './time';

export type AnyQuery = InstantQuery | RangeQuery;

/** What running one node came to. Times include its children. */
export interface Measured extends Partial<ScanStats> {
  series: number;
  milliseconds: number;
}

export interface ExplainedNode {
  /** The node without its operands, such as `sum by (job)`. */
  title: string;
  /** The node with its operands: a query of its own. */
  text: string;
  sentence: string;
  /** Absent for a literal, and for a node that failed. */
  measured?: Measured;
  error?: string;
  children: ExplainedNode[];
}

export type EmptyCause =
  | 'no-data'
  | 'unknown-metric'
  | 'matcher'
  | 'anchored-regex'
  | 'outside-range'
  | 'sparse-samples'
  | 'stale'
  | 'short-window'
  | 'unmatched-labels'
  | 'filtered'
  | 'no-buckets'
  | 'other';

/** A change that removes a cause: another query, or else another range and evaluation time. */
export type Fix = { label: string } & ({ query: string } | { range: TimeRange; time: number });

export interface Diagnosis {
  cause: EmptyCause;
  message: string;
  /** The part of the query where the last series was lost. */
  span: TextSpan;
  /** The likeliest first. */
  fixes: Fix[];
  /** Other local databases that have the query's metrics. Switching to one is likelier still. */
  databases?: string[];
}
