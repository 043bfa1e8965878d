import { isMissing } from './numbers';

/** A column to offer as a label may have this many values, however few rows share a time. */
export const FEW_VALUES = 24;
/** How many columns are tried, one on top of another. */
export const MOST_LABELS = 3;

export interface SampleRow {
  time: string;
  cells: readonly string[];
}

/** What rows that overwrite one another have in common. No cell holds a carriage return. */
export function keyOf({ time, cells }: SampleRow, labels: readonly number[]): string {
  let key = time;
  for (const column of labels) key += `\r${cells[column] ?? ''}`;
  return key;
}

/** The rows of a sample that would overwrite one another with other values. */
export class Clashes {
  readonly groups: SampleRow[][];

  constructor(
    private readonly rows: readonly SampleRow[],
    private readonly labels: readonly number[],
    private readonly metrics: readonly number[],
  ) {
    const byKey = new Map<string, SampleRow[]>();
    for (const row of rows) {
      const key = keyOf(row, labels);
      const group = byKey.get(key);
      if (group) group.push(row);
      else byKey.set(key, [row]);
    }
    this.groups = [...byKey.values()].filter(
      (group) => group.length > 1 && metrics.some((column) => valuesIn(group, column).size > 1),
    );
  }

  /** The suspects that would keep the rows apart as labels, and still leave a metric. */
  apart(suspects: readonly number[], most = MOST_LABELS): number[] {
    const { rows, labels, metrics } = this;
    const spare = suspects.filter((column) => metrics.length > 1 || column !== metrics[0]);
    const best = most > 0 ? this.best(spare, FEW_VALUES) : undefined;
    if (best === undefined) return [];
    const rest = new Clashes(
      rows,
      [...labels, best],
      metrics.filter((column) => column !== best),
    );
    return [best, ...rest.apart(suspects, most - 1)];
  }

  /** The cells of the rows, with two that clash first. */
  examples(): (readonly string[])[] {
    return [...(this.groups[0]?.slice(0, 2) ?? []), ...this.rows].map(({ cells }) => cells);
  }

  /** How many rows would be kept if the column were a label. */
  gainOf(column: number): number {
    const kinds = (group: SampleRow[]) => new Set(group.map(({ cells }) => cells[column] ?? ''));
    return this.groups.reduce((sum, group) => sum + kinds(group).size - 1, 0);
  }

  /**
   * The column that keeps most rows with fewest values. Things that are numbered are about as many as
   * the rows that share a time, unlike amounts, so a column with more than that and `slack` is none.
   */
  best(columns: readonly number[], slack = 0): number | undefined {
    const most = this.groups.reduce((size, group) => Math.max(size, 2 * group.length), slack);
    let [best, bestScore]: [number | undefined, number] = [undefined, 0];
    for (const column of this.groups.length > 0 ? columns : []) {
      const { size } = valuesIn(this.rows, column);
      const score = size > most ? 0 : this.gainOf(column) / Math.max(size, 2);
      if (score > bestScore) [best, bestScore] = [column, score];
    }
    return best;
  }
}

export function valuesIn(rows: readonly SampleRow[], column: number): Set<string> {
  const values = new Set(rows.map(({ cells }) => cells[column] ?? ''));
  for (const value of values) if (isMissing(value)) values.delete(value);
  return values;
}

/** Whether its values come back, as those of a counter of rows do not, even with a row given twice. */
export function repeats(rows: readonly SampleRow[], column: number): boolean {
  const filled = rows.filter(({ cells }) => !isMissing(cells[column] ?? ''));
  return valuesIn(filled, column).size <= 0.9 * filled.length;
}
