import { rowOf, type FieldColumn, type RowBatch } from '../../model/rows';
import { splitColumn } from './split-column';

const BOUND = /^[+-]?(?:Inf|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)$/;

/** A field whose name is a bucket's bound or a quantile. */
export const isBound = (field: string): boolean => BOUND.test(field);
const isTotal = (field: string): boolean => field === 'count' || field === 'sum';
export const isTypeName = (field: string): boolean => field === 'counter' || field === 'gauge';

const canBeQuantile = (bound: string): boolean => Number(bound) >= 0 && Number(bound) <= 1;

/** What the fields of a measurement say about its being Telegraf's `metric_version = 1`. */
export interface Evidence {
  /** A field that Telegraf would not write, beside which `gauge` is an ordinary name. */
  foreign: boolean;
  totals: boolean;
  infinity: boolean;
  /** A bound that cannot be a quantile. */
  buckets: boolean;
}

export function gatherEvidence(fields: readonly string[], earlier?: Evidence): Evidence {
  const found = { foreign: false, totals: false, infinity: false, buckets: false, ...earlier };
  for (const field of fields) {
    if (isTotal(field)) found.totals = true;
    else if (isBound(field)) {
      found.infinity ||= field === '+Inf';
      found.buckets ||= !canBeQuantile(field);
    } else if (field !== 'value' && !isTypeName(field)) found.foreign = true;
  }
  return found;
}

export const BUCKET = 0;
const QUANTILE = 1;

/**
 * Gives a function that shares out a bound's values between `BUCKET` and `QUANTILE`. A row with a
 * count or sum speaks for itself. A row without, as in dumps of one field a line, goes by the
 * measurement.
 */
export function boundSplitter(
  batch: RowBatch,
  evidence: Evidence,
): (column: FieldColumn) => Map<number, FieldColumn> {
  if (!evidence.buckets) return (column) => new Map([[QUANTILE, column]]);
  const kinds = new Uint8Array(batch.times.length).fill(BUCKET);
  const mark = (kind: number, picks: (field: string) => boolean): void => {
    for (const column of batch.fields) {
      if (column.type === 'string' || !picks(column.name)) continue;
      for (let i = 0; i < column.values.length; i++) kinds[rowOf(column, i)] = kind;
    }
  };
  mark(QUANTILE, isTotal);
  mark(BUCKET, (field) => isBound(field) && !canBeQuantile(field));
  return (column) => splitColumn(column, (row) => kinds[row]);
}
