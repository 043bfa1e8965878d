import { rowOf, type FieldColumn } from '../../model/rows';

/** Shares out a column of plain numbers by the group of each row. One group is not copied. */
export function splitColumn(
  column: FieldColumn,
  groupOf: (row: number) => number,
): Map<number, FieldColumn> {
  const { name, type, values } = column;
  const sizes = new Map<number, number>();
  for (let i = 0; i < values.length;) {
    const start = i;
    const group = groupOf(rowOf(column, i++));
    while (i < values.length && groupOf(rowOf(column, i)) === group) i++;
    sizes.set(group, (sizes.get(group) ?? 0) + i - start);
  }
  if (sizes.size === 1) return new Map([...sizes.keys()].map((group) => [group, column]));

  const columns = new Map<number, FieldColumn>();
  const filling: { rows: Uint32Array; values: Float64Array; count: number }[] = [];
  for (const [group, size] of sizes) {
    const arrays = { rows: new Uint32Array(size), values: new Float64Array(size) };
    columns.set(group, { name, type, ...arrays });
    filling[group] = { ...arrays, count: 0 };
  }
  for (let i = 0; i < values.length; i++) {
    const row = rowOf(column, i);
    const part = filling[groupOf(row)];
    part.rows[part.count] = row;
    part.values[part.count++] = values[i];
  }
  return columns;
}
