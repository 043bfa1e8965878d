import { fieldIdentity, rowOf, widerType, type TagColumn } from '../../model/rows';
import { mergeDictionaries } from './dictionary';
import { copyValues, type StoredBatch, type StoredField } from './values';

/** A stretch of one field, and the row of the whole at which its own rows start. */
export interface FieldStretch {
  field: StoredField;
  firstRow: number;
}

/** Joins batches of one measurement, in order. Their dictionaries must be sorted. */
export function concatBatches(batches: readonly StoredBatch[]): StoredBatch {
  if (batches.length === 1) return batches[0];
  const rows = batches.reduce((sum, batch) => sum + batch.times.length, 0);
  const times = new Float64Array(rows);
  const tagSets = new Uint32Array(rows);
  const nanos = batches.some((batch) => batch.nanos) ? new Uint32Array(rows) : undefined;
  const stretches = new Map<string, FieldStretch[]>();
  let firstRow = 0;
  let tagSetCount = 0;
  for (const batch of batches) {
    times.set(batch.times, firstRow);
    if (batch.nanos) nanos?.set(batch.nanos, firstRow);
    for (let i = 0; i < batch.tagSets.length; i++) {
      tagSets[firstRow + i] = batch.tagSets[i] + tagSetCount;
    }
    for (const field of batch.fields) {
      const identity = fieldIdentity(field);
      const list = stretches.get(identity) ?? [];
      list.push({ field, firstRow });
      stretches.set(identity, list);
    }
    firstRow += batch.times.length;
    tagSetCount += batch.tagSetCount;
  }
  const names = new Set(batches.flatMap((batch) => batch.tags.map((tag) => tag.name)));
  return {
    database: batches[0].database,
    measurement: batches[0].measurement,
    tagSetCount,
    tags: [...names].map((name) => concatTag(name, batches, tagSetCount)),
    tagSets,
    times,
    nanos,
    fields: [...stretches.values()].map((list) => concatField(list, rows)),
  };
}

function concatTag(name: string, batches: readonly StoredBatch[], count: number): TagColumn {
  const columns = batches.map((batch) => batch.tags.find((tag) => tag.name === name));
  const { values, renumbered } = mergeDictionaries(columns.map((tag) => tag?.values ?? ['']));
  const codes = new Uint32Array(count);
  let at = 0;
  columns.forEach((tag, b) => {
    tag?.codes.forEach((code, i) => (codes[at + i] = renumbered[b][code]));
    at += batches[b].tagSetCount;
  });
  return { name, values, codes };
}

export function concatField(stretches: readonly FieldStretch[], rowCount: number): StoredField {
  const count = stretches.reduce((sum, { field }) => sum + field.values.length, 0);
  const { name, type, labels } = stretches[0].field;
  const rows = count < rowCount ? new Uint32Array(count) : undefined;
  const texts: string[] | undefined = type === 'string' ? [] : undefined;
  const whole: StoredField = { name, type, labels, rows, texts, values: new Float64Array(count) };
  let at = 0;
  for (const { field, firstRow } of stretches) {
    const { length } = field.values;
    whole.type = widerType(whole.type, field.type);
    copyValues(whole, at, field);
    if (rows) for (let i = 0; i < length; i++) rows[at + i] = firstRow + rowOf(field, i);
    if (texts) {
      for (let i = at; i < at + length; i++) whole.values[i] += texts.length;
      field.texts?.forEach((text) => texts.push(text));
    }
    at += length;
  }
  return whole;
}
