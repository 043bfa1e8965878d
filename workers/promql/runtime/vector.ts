import type { Members } from '../labels/grouping';
import { pickSeries, tableOfLabels, type LabelTable } from '../labels/table';
import { fullRow, Row } from './row';
import { RowStore } from './row-store';
import type { Scope } from './scope';

/**
 * An instant vector over all steps: the one interface between operators. Its labels are known at
 * once, and its values are computed when they are read. A series may turn out absent at every step.
 */
export interface Vector {
  readonly labels: LabelTable;
  /**
   * Fills the caller's row, which the caller may then change. Every series must be read exactly
   * once, in any order, since reading is what raises errors and annotations. False means that the
   * time slice ran out: pause, then call again with the same arguments and the row untouched.
   */
  read(series: number, row: Row): boolean;
}

/** One series without labels, with a float at every step. */
export function scalarAsVector({ meter }: Scope, values: Float64Array): Vector {
  return {
    labels: tableOfLabels(meter, [{}]),
    read(_, row) {
      fullRow(values, row);
      return true;
    },
  };
}

/** Changes each row in place as it streams past. */
export function mapRows(input: Vector, change: (row: Row, series: number) => void): Vector {
  return {
    labels: input.labels,
    read(series, row) {
      if (!input.read(series, row)) return false;
      change(row, series);
      return true;
    },
  };
}

export function withLabels(input: Vector, labels: LabelTable): Vector {
  return { labels, read: (series, row) => input.read(series, row) };
}

/** The same series in another order. `order` names each of them once. */
export function reorder(input: Vector, order: ArrayLike<number>): Vector {
  return {
    labels: pickSeries(input.labels, order),
    read: (series, row) => input.read(order[series], row),
  };
}

/** Reads a whole vector in order. The row is lent to `visit` for the length of the call. */
export async function forEachRow(
  { grid, meter }: Scope,
  input: Vector,
  visit: (row: Row, series: number) => void,
): Promise<void> {
  const row = new Row(grid.count);
  for (let series = 0, count = input.labels.count; series < count; series++) {
    while (!input.read(series, row)) await meter.pause();
    const { work } = row;
    visit(row, series);
    if (meter.spend(work)) await meter.pause();
  }
}

interface GroupVisitor {
  /** Takes a member that is present at some step. */
  add(row: Row, series: number): void;
  /** Ends a group that had such a member. Together they lie within the steps `from` up to `to`. */
  close(group: number, from: number, to: number): void | Promise<void>;
}

/** Reads a whole vector one group after another, so that a visitor keeps state for only one. */
export async function forEachGroup(
  { grid, meter }: Scope,
  input: Vector,
  { starts, members }: Members,
  visitor: GroupVisitor,
): Promise<void> {
  const row = new Row(grid.count);
  for (let group = 0; group < starts.length - 1; group++) {
    let from = grid.count;
    let to = 0;
    for (let member = starts[group]; member < starts[group + 1]; member++) {
      while (!input.read(members[member], row)) await meter.pause();
      const { work } = row;
      if (row.trim()) {
        from = Math.min(from, row.from);
        to = Math.max(to, row.to);
        visitor.add(row, members[member]);
      }
      if (meter.spend(work)) await meter.pause();
    }
    if (from >= to) continue;
    const closing = visitor.close(group, from, to);
    if (closing) await closing;
    if (meter.spend(to - from)) await meter.pause();
  }
}

/** Reads a whole vector into memory, leaving out the series that are never present. */
export async function materialize(scope: Scope, input: Vector) {
  const rows = new RowStore(scope.meter);
  await forEachRow(scope, input, (row, series) => rows.add(row, series));
  return { rows, labels: pickSeries(input.labels, rows.sources) };
}
