import { rowOf } from '../../model/rows';
import { sequence, takeCodes, takeNumbers } from './order';
import { takeValues, type StoredBatch, type StoredField } from './values';

/** The given rows, which ascend. Fields left with no value are dropped; tag sets stay as they are. */
export function takeRows(batch: StoredBatch, rows: Uint32Array): StoredBatch {
  if (rows.length === batch.times.length) return batch;
  const moved = new Int32Array(batch.times.length).fill(-1);
  rows.forEach((row, i) => (moved[row] = i));
  const fields = batch.fields.map((field) => {
    const kept = keepValues(field, (row) => moved[row] >= 0);
    return { ...kept, rows: kept.rows.map((row) => moved[row]) };
  });
  return {
    ...batch,
    tagSets: takeCodes(batch.tagSets, rows),
    times: takeNumbers(batch.times, rows),
    nanos: batch.nanos && takeCodes(batch.nanos, rows),
    lines: batch.lines && takeCodes(batch.lines, rows),
    fields: fields.filter((field) => field.values.length > 0),
  };
}

export function filterRows(batch: StoredBatch, keep: (row: number) => boolean): StoredBatch {
  return takeRows(batch, sequence(batch.times.length).filter(keep));
}

/** The field with only its values in the rows that pass. */
export function keepValues(
  field: StoredField,
  keep: (row: number) => boolean,
): StoredField & { rows: Uint32Array } {
  const positions = sequence(field.values.length).filter((i) => keep(rowOf(field, i)));
  return { ...field, ...takeValues(field, positions), rows: positions.map((i) => rowOf(field, i)) };
}
