import type { FieldType } from './rows';
import type { MeasurementSchema } from './schema';
import type { DataSpan } from './source';
import type { TimeRange } from './time';

/**
 * Files dropped together, a pull, a rule run, the demo, a database's console and HTTP writes, its
 * scrapes, or a dashboard, which has no rows.
 */
export type ImportKind = 'files' | 'pull' | 'rules' | 'demo' | 'writes' | 'scrapes' | 'dashboard';

export interface ImportSummary {
  id: string;
  kind: ImportKind;
  name: string;
  created: number;
  databases: string[];
  rows: number;
  bytes: number;
  span?: DataSpan;
}

/** What an import came to once repeated rows were resolved. */
export interface ImportTotals {
  rows: number;
  series: number;
  /** As PromQL sees them: one for each series and millisecond. */
  samples: number;
  /** Field values that a later row of the same import replaced with another value. */
  overwritten: number;
  /** Those that a later row merely gave again. Absent in the reports of the first release. */
  repeated?: number;
  /** The first hundred that were overwritten, where their lines are known. */
  overwrites: Overwrite[];
  /** Values that are stored, but that PromQL does not see: a later one shares their millisecond. */
  hidden: number;
}

export interface Overwrite {
  measurement: string;
  field: string;
  /** The line whose value was lost, and the line that replaced it. */
  line: number;
  byLine: number;
}

export interface MeasurementSummary {
  name: string;
  tags: string[];
  fields: { name: string; type: FieldType }[];
  /** The columns that the newest part is sorted by. */
  keys: string[];
  schema?: MeasurementSchema;
  parts: number;
  fragments: number;
  /** Stored rows: one that a later import overwrote still counts. */
  rows: number;
  bytes: number;
  span?: TimeRange;
}

export interface DatabaseSummary {
  name: string;
  measurements: number;
  rows: number;
  bytes: number;
  span?: DataSpan;
}

/** What a commit changed. */
export interface Change {
  /** Those that may now answer differently: none for a merge. Left out if any may. */
  databases?: string[];
}
