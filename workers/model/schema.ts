import type { FieldType } from './rows';

export interface DeclaredColumn {
  name: string;
  type: FieldType | 'tag';
  /** Stored for a row that lacks the column. A boolean is 1 or 0. */
  default?: string | number;
}

/** What `CREATE MEASUREMENT` declares. Empty keys take the defaults. */
export interface MeasurementSchema {
  columns: DeclaredColumn[];
  primaryKey: string[];
  sortKey: string[];
  shardKey: string[];
  shardType: 'hash' | 'range';
  textIndex: string[];
}

export interface StoreSettings {
  /** Rows in a fragment of the parts written from now on. */
  fragmentRows: number;
  /** How many pieces exclusion search splits a surviving range into. */
  coarseIndexFragment: number;
  /** Kept ranges that are fewer rows apart than this are read as one. */
  minRowsForSeek: number;
}

export const DEFAULT_SETTINGS: StoreSettings = {
  fragmentRows: 8192,
  coarseIndexFragment: 8,
  minRowsForSeek: 0,
};
