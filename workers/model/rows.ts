import { free } from './free';
import type { Labels } from './labels';
import type { SampleValues } from './scan';

/** What conditions and declared keys call a row's time. */
export const TIME_COLUMN = 'time';

/** The one field of PromQL-shaped data, whose measurement is the metric's name. */
export const VALUE_FIELD = 'value';

/** Holds the series that have no metric name. */
export const NAMELESS_MEASUREMENT = 'unnamed';

export type FieldType = 'float' | 'integer' | 'unsigned' | 'boolean' | 'string';

/** One tag of every tag set: set i has `values[codes[i]]`. Values are distinct; code 0 is ''. */
export interface TagColumn {
  name: string;
  values: readonly string[];
  codes: Uint32Array;
}

/** What a field is called. A batch has one column for each distinct `fieldIdentity`. */
export interface FieldName {
  name: string;
  type: FieldType;
  /**
   * What PromQL adds to the row's tags for this field: `__name__` and perhaps `le` or `quantile`.
   * These win over a tag of the same name. A string field has none.
   */
  labels?: Labels;
}

export interface FieldColumn extends FieldName, SampleValues {
  /** The row of each value, strictly ascending. Absent when every row has a value. */
  rows?: Uint32Array;
  /** A string field's values are positions in this list. */
  texts?: readonly string[];
}

/**
 * Rows of one measurement in the order written, column by column: what ingest hands to the store,
 * and what the store hands back. Every array has its exact length, and the store keeps none of
 * those that it is given. Two tag sets may be equal, and a row may repeat an earlier one, which
 * it overwrites.
 */
export interface RowBatch {
  database: string;
  measurement: string;
  tagSetCount: number;
  tags: TagColumn[];
  /** The tag set of each row. */
  tagSets: Uint32Array;
  /** Whole milliseconds since the epoch, rounded down. */
  times: Float64Array;
  /** Nanoseconds past the millisecond, 0 to 999,999. Absent when all are 0. */
  nanos?: Uint32Array;
  fields: FieldColumn[];
  /** Where each row stood in its file, for the report. */
  lines?: Uint32Array;
}

/** Numbers of any type share a column; text of the same name has its own. */
export function fieldIdentity({ name, type, labels }: FieldName): string {
  return JSON.stringify([name, type === 'string', Object.entries(labels ?? {}).sort()]);
}

/** The type of a column that has taken numbers of both types. */
export function widerType(a: FieldType, b: FieldType): FieldType {
  return a === b ? a : 'float';
}

/** Only for a batch that shares no column with another. */
export function freeRows({ tags, tagSets, times, nanos, lines, fields }: RowBatch): void {
  for (const column of [tagSets, times, nanos, lines]) if (column) free(column);
  for (const { codes } of tags) free(codes);
  for (const { values } of fields) free(values);
}

/** The row that holds a field's value number `i`. */
export function rowOf(field: FieldColumn, i: number): number {
  return field.rows ? field.rows[i] : i;
}
