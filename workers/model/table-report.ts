import type { ColumnRole } from './import-report';
import type { Labels } from './labels';

export interface ColumnReport {
  /** What the option `columns` calls it. */
  name: string;
  /** The cells of a `name` column name the metric of their row. */
  role: ColumnRole | 'name';
  /** Why it has that role or what was done to its cells, where the cells do not show it. */
  note?: string;
  /** What it gives as a metric, where that is not just its name. */
  series?: Labels;
}

/** How the tables with one header were read. */
export interface TableReport {
  /** The first file that has such a table, and how many do. */
  file: string;
  fileCount: number;
  /** Whether two of them seem to put rows in one series, over the same time. */
  interleaves?: boolean;
  columns: ColumnReport[];
  /** The cells of a few rows, for a preview. */
  rows: string[][];
  /** Where rows overwrite one another with other values, the columns that would tell them apart. */
  apart: string[];
}
