import { Pacer } from '../../workers/model/task';
import { compareKeys, type SortKey } from '../ui/natural-order';
import type { Column } from './columns';
import type { Rows } from './rows';

const CHECK_EVERY = 1023;

/**
 * The rows' order by one column: stable, with NaN last either way. A merge sort, because the
 * built-in sort cannot pause, and the page must answer while 100,000 rows are sorted.
 */
export async function sortRows(
  rows: Rows,
  column: Column,
  descending: boolean,
  signal?: AbortSignal,
): Promise<Uint32Array> {
  const pacer = new Pacer(signal);
  const { count } = rows;
  const sign = descending ? -1 : 1;
  const keys: SortKey[] = [];
  let order = new Uint32Array(count);
  let merged = new Uint32Array(count);
  for (let row = 0; row < count; row++) {
    order[row] = row;
    keys.push(column.sortKey(rows.at(row)));
    if ((row & CHECK_EVERY) === 0 && pacer.due()) await pacer.pause();
  }
  for (let width = 1; width < count; width *= 2) {
    for (let start = 0; start < count; start += 2 * width) {
      const middle = Math.min(start + width, count);
      const end = Math.min(middle + width, count);
      for (let to = start, left = start, right = middle; to < end; to++) {
        const takeLeft =
          left < middle &&
          (right === end || compareKeys(keys[order[left]], keys[order[right]], sign) <= 0);
        merged[to] = order[takeLeft ? left++ : right++];
        if ((to & CHECK_EVERY) === 0 && pacer.due()) await pacer.pause();
      }
    }
    [order, merged] = [merged, order];
  }
  return order;
}
