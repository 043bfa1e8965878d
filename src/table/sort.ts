import { sortedOrder } from '../../workers/model/paced-sort';
import { Pacer } from '../../workers/model/task';
import { compareKeys, type SortKey } from '../ui/natural-order';
import type { Column } from './columns';
import type { Rows } from './rows';

/** The rows' order by one column: stable, with NaN last either way. The page answers meanwhile. */
export async function sortRows(
  rows: Rows,
  column: Column,
  descending: boolean,
  signal?: AbortSignal,
): Promise<Uint32Array> {
  const pacer = new Pacer(signal);
  const sign = descending ? -1 : 1;
  const keys: SortKey[] = [];
  await pacer.each(rows.count, (row) => keys.push(column.sortKey(rows.at(row))));
  return sortedOrder(pacer, rows.count, (a, b) => compareKeys(keys[a], keys[b], sign));
}
