import { METRIC_NAME } from '../../model/labels';
import type { LabelColumn } from '../../model/scan';
import type { Meter } from '../runtime/meter';
import { keepNames, type LabelTable } from './table';

/** Series sorted into groups, which are numbered in order of their first series. */
interface Groups {
  /** The group of each series. */
  ids: Uint32Array;
  /** The first series of each group. */
  firsts: number[];
}

/** Group g has the series `members[starts[g]]` up to `members[starts[g + 1]]`, ascending. */
export interface Members {
  starts: Uint32Array;
  members: Uint32Array;
}

/** The labels that `by` or `on` keeps, or else those that `without` or `ignoring` leaves. */
export function keyLabels(table: LabelTable, names: readonly string[], keep: boolean): LabelTable {
  return keepNames(
    table,
    (name) => names.includes(name) === keep && (keep || name !== METRIC_NAME),
  );
}

/** Groups the series whose labels are all equal. It compares codes, and never touches a string. */
export async function groupSeries(meter: Meter, table: LabelTable): Promise<Groups> {
  let groups: Groups = { ids: new Uint32Array(table.count), firsts: table.count > 0 ? [0] : [] };
  for (const name of table.names) {
    if (groups.firsts.length === table.count) break;
    groups = await split(meter, groups, await table.column(name));
  }
  return groups;
}

/** Splits each group by one more label, through a hash table of (group, code) pairs. */
async function split(meter: Meter, groups: Groups, { codes, values }: LabelColumn) {
  const before = groups.ids;
  const most = Math.min(before.length, groups.firsts.length * values.length);
  const bits = 33 - Math.clz32(most);
  const mask = 2 ** bits - 1;
  /** 0 is free. Any other entry is one more than the first series that had its pair. */
  const slots = new Uint32Array(mask + 1);
  const ids = new Uint32Array(before.length);
  const firsts: number[] = [];
  await meter.inChunks(before.length, 4, (from, to) => {
    for (let series = from; series < to; series++) {
      const group = before[series];
      const code = codes[series];
      let slot = Math.imul(Math.imul(group, 0x85ebca6b) + code, 0x9e3779b1) >>> (32 - bits);
      let first = slots[slot] - 1;
      while (first >= 0 && (before[first] !== group || codes[first] !== code)) {
        slot = (slot + 1) & mask;
        first = slots[slot] - 1;
      }
      if (first < 0) slots[slot] = series + 1;
      ids[series] = first < 0 ? firsts.push(series) - 1 : ids[first];
    }
  });
  return { ids, firsts };
}

/** Lists the series of each group, by a counting sort. */
export function membersOf(ids: ArrayLike<number>, groupCount: number): Members {
  const starts = new Uint32Array(groupCount + 1);
  for (let series = 0; series < ids.length; series++) starts[ids[series] + 1]++;
  for (let group = 0; group < groupCount; group++) starts[group + 1] += starts[group];
  const next = starts.slice();
  const members = new Uint32Array(ids.length);
  for (let series = 0; series < ids.length; series++) members[next[ids[series]]++] = series;
  return { starts, members };
}

export const membersIn = ({ starts, members }: Members, group: number): Uint32Array =>
  members.subarray(starts[group], starts[group + 1]);

/** Groups a table's series by all its labels, and lists the members. */
export async function partition(meter: Meter, table: LabelTable): Promise<Groups & Members> {
  const groups = await groupSeries(meter, table);
  return { ...groups, ...membersOf(groups.ids, groups.firsts.length) };
}
