import { firstWhere } from '../model/bisect';
import { formatValue } from '../model/numbers';
import type { FieldColumn, RowBatch } from '../model/rows';
import type { Cell } from './answers';

/** A tag and a field may share a name. */
export interface ColumnRef {
  name: string;
  tag: boolean;
}

/** Reads one column of a batch, row by row. */
export function cellReader(batch: RowBatch, column: ColumnRef): (row: number) => Cell {
  if (column.tag) {
    const tag = batch.tags.find(({ name }) => name === column.name);
    return (row) => tag?.values[tag.codes[batch.tagSets[row]]] || null;
  }
  const fields = batch.fields.filter(({ name }) => name === column.name);
  return (row) => fields.reduce<Cell>((cell, field) => fieldCell(field, row) ?? cell, null);
}

function fieldCell(field: FieldColumn, row: number): Cell {
  const { rows, values, type } = field;
  const at = rows ? firstWhere(0, rows.length, (i) => rows[i] >= row) : row;
  if (rows && rows[at] !== row) return null;
  if (field.stale?.[at]) return 'stale';
  const histogram = field.histograms?.[at];
  if (histogram) {
    return `histogram (count ${formatValue(histogram.count)}, sum ${formatValue(histogram.sum)})`;
  }
  if (type === 'string') return field.texts?.[values[at]] ?? '';
  if (type === 'boolean') return values[at] !== 0;
  // JSON has no spelling for NaN or the infinities.
  return Number.isFinite(values[at]) ? values[at] : formatValue(values[at]);
}

/** 1 for each row that has a value in any of these fields. */
export function rowsWithAny(batch: RowBatch, names: readonly string[]): Uint8Array {
  const present = new Uint8Array(batch.times.length);
  for (const { name, rows } of batch.fields) {
    if (!names.includes(name)) continue;
    if (!rows) return present.fill(1);
    for (const row of rows) present[row] = 1;
  }
  return present;
}
