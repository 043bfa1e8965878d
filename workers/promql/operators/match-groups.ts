import { groupSeries, keyLabels } from '../labels/grouping';
import { concatTables, type LabelTable } from '../labels/table';
import type { Meter } from '../runtime/meter';
import type { Matching } from '../syntax/ast';

export const matchLabels = (table: LabelTable, { labels, on }: Matching): LabelTable =>
  keyLabels(table, labels, on);

/** Numbers the series of two tables, so that those that match have the same number. */
export async function matchGroups(
  meter: Meter,
  matching: Matching,
  first: LabelTable,
  second: LabelTable,
) {
  const keys = concatTables(meter, matchLabels(first, matching), matchLabels(second, matching));
  const { ids, firsts } = await groupSeries(meter, keys);
  return {
    count: firsts.length,
    first: ids.subarray(0, first.count),
    second: ids.subarray(first.count),
  };
}
