import type { LabelTable } from './table';

/** Gives a comparison of two series in Prometheus's order of labels, made on codes alone. */
export async function labelOrder(table: LabelTable): Promise<(a: number, b: number) => number> {
  const columns = (await table.allColumns()).map((column) => column.codes);
  const hasLabelAfter = (series: number, column: number) => {
    for (let later = column + 1; later < columns.length; later++) {
      if (columns[later][series] !== 0) return true;
    }
    return false;
  };
  return (a, b) => {
    for (let column = 0; column < columns.length; column++) {
      const x = columns[column][a];
      const y = columns[column][b];
      if (x === y) continue;
      // A series without this label goes on with a later name, unless it ends here.
      if (x === 0) return hasLabelAfter(a, column) ? 1 : -1;
      if (y === 0) return hasLabelAfter(b, column) ? -1 : 1;
      return x - y;
    }
    return 0;
  };
}
