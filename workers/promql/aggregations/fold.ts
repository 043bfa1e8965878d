import type { LabelTable } from '../labels/table';
import type { Row } from '../runtime/row';
import type { Scope } from '../runtime/scope';
import type { Aggregation } from '../syntax/ast';

/** The running state of one group at every step. It is used again for the next group. */
export interface Fold {
  /** Histograms are taken out of a row before `add` sees it. */
  readonly floatsOnly: boolean;
  add(row: Row, series: number): void;
  /** Writes every step of the row's extent, which covers all that was added, and starts afresh. */
  take(row: Row): void | Promise<void>;
}

export interface FoldInput {
  scope: Scope;
  expr: Aggregation;
  parameter: Float64Array | undefined;
  labels: LabelTable;
}
