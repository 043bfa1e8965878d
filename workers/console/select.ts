import { leavesOf, numberTestsOf, textFilterOf } from '../index/leaves';
import type { MeasurementSummary } from '../model/catalog';
import { FerulaError } from '../model/errors';
import { compareText } from '../model/labels';
import type { Predicate } from '../model/predicate';
import { TIME_COLUMN, type RowBatch } from '../model/rows';
import type { Cell } from './answers';
import type { Instant } from './instants';
import { cellReader, rowsWithAny, type ColumnRef } from './row-reader';

/** The most rows that one answer holds, the skipped ones included. */
export const MAX_ROWS = 100_000;

export interface Row {
  time: Instant;
  cells: Cell[];
}

/** The first rows in time order, of `matched` in all. */
export interface RowTable {
  columns: string[];
  rows: Row[];
  matched: number;
  warnings: string[];
}

/** The columns that a list of names stands for. `*` is the tags, then the fields. */
export function resolveColumns(of: MeasurementSummary, names: readonly string[]): ColumnRef[] {
  const fields = new Set(of.fields.map(({ name }) => name));
  const all = [
    ...of.tags.map((name) => ({ name, tag: true })),
    ...[...fields].map((name) => ({ name, tag: false })),
  ];
  return names.flatMap((name) => {
    if (name === TIME_COLUMN) return [];
    if (name === '*') return all;
    const column = all.findLast((known) => known.name === name);
    if (column) return [column];
    const some = all.slice(0, 20).map((known) => known.name);
    throw new FerulaError(
      'input',
      `"${of.name}" has no column "${name}". Its columns include ${some.join(', ')}.`,
    );
  });
}

/** As in InfluxQL, the second column of one name is `name_1`. */
export function titlesOf(columns: readonly ColumnRef[]): string[] {
  const seen = new Map<string, number>();
  return columns.map(({ name }) => {
    const earlier = seen.get(name) ?? 0;
    seen.set(name, earlier + 1);
    return earlier > 0 ? `${name}_${earlier}` : name;
  });
}

/** Tests that are valid, but that cannot mean what their writer hoped. */
export function doubtsAbout(predicate: Predicate, of: MeasurementSummary): string[] {
  const doubts = leavesOf(predicate).flatMap((leaf) => {
    const { column } = leaf;
    const types = of.fields.filter(({ name }) => name === column).map(({ type }) => type);
    const text = of.tags.includes(column) || types.includes('string');
    const numbers = column === TIME_COLUMN || types.some((type) => type !== 'string');
    if (!text && !numbers) return [`"${of.name}" has no column "${column}".`];
    if (!text && textFilterOf(leaf)) return [`"${column}" holds numbers, but was tested as text.`];
    const asNumber = !numbers && numberTestsOf(leaf).length > 0;
    return asNumber ? [`"${column}" holds text: put its value in single quotes.`] : [];
  });
  return [...new Set(doubts)];
}

/**
 * The `count` oldest or newest rows that have any of the selected fields. Memory grows with
 * `count`, not with the measurement. Ties go by value, so the order does not depend on storage.
 */
export async function firstRows(
  batches: AsyncIterable<RowBatch>,
  columns: readonly ColumnRef[],
  { count, newest }: { count: number; newest: boolean },
): Promise<Pick<RowTable, 'rows' | 'matched'>> {
  const direction = newest ? -1 : 1;
  const fields = columns.filter(({ tag }) => !tag).map(({ name }) => name);
  const rows: Row[] = [];
  let cutoff = Infinity;
  let matched = 0;
  const trim = () => {
    rows.sort((a, b) => direction * compareTimes(a.time, b.time) || compareCells(a.cells, b.cells));
    if (rows.splice(count).length > 0) cutoff = direction * rows[count - 1].time.value;
  };
  for await (const batch of batches) {
    const readers = columns.map((column) => cellReader(batch, column));
    const wanted = fields.length > 0 ? rowsWithAny(batch, fields) : undefined;
    for (let row = 0; row < batch.times.length; row++) {
      if (wanted?.[row] === 0) continue;
      matched++;
      if (direction * batch.times[row] > cutoff) continue;
      const time = { value: batch.times[row], nanos: batch.nanos?.[row] ?? 0 };
      if (rows.push({ time, cells: readers.map((read) => read(row)) }) > 2 * count + 1000) trim();
    }
  }
  trim();
  return { rows, matched };
}

const compareTimes = (a: Instant, b: Instant) => a.value - b.value || a.nanos - b.nanos;

function compareCells(a: readonly Cell[], b: readonly Cell[]): number {
  const at = a.findIndex((cell, i) => cell !== b[i]);
  if (at < 0) return 0;
  const [x, y] = [a[at], b[at]];
  if (typeof x === 'number' && typeof y === 'number') return x - y;
  return compareText(String(x ?? ''), String(y ?? ''));
}

/** How many rows have a value in each column. Without columns, how many rows there are. */
export async function countValues(
  batches: AsyncIterable<RowBatch>,
  columns: readonly ColumnRef[],
): Promise<number[]> {
  const counts = new Array<number>(columns.length || 1).fill(0);
  for await (const batch of batches) {
    if (columns.length === 0) counts[0] += batch.times.length;
    columns.forEach((column, at) => {
      const present = column.tag
        ? Uint8Array.from(batch.times.keys(), hasTag(batch, column))
        : rowsWithAny(batch, [column.name]);
      for (const bit of present) counts[at] += bit;
    });
  }
  return counts;
}

function hasTag(batch: RowBatch, column: ColumnRef): (row: number) => number {
  const read = cellReader(batch, column);
  return (row) => Number(read(row) !== null);
}
