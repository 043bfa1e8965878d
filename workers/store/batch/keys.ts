import { compareText } from '../../model/labels';
import { rowOf, TIME_COLUMN, type RowBatch } from '../../model/rows';
import type { MeasurementSchema } from '../../model/schema';
import { sortDictionary } from './dictionary';

/** A column that rows are sorted by. */
export interface Key {
  name: string;
  kind: 'tag' | 'field' | 'time';
}

/**
 * All that identifies a row, in sort order: the declared keys, then the other tags with the fewest
 * distinct values first, then time. A declared column that no row has is left out.
 */
export function keysOf(batch: RowBatch, schema: MeasurementSchema | undefined): Key[] {
  const tags = batch.tags
    .toSorted((a, b) => a.values.length - b.values.length || compareText(a.name, b.name))
    .map((tag) => tag.name);
  const declared = (names: Iterable<string>) =>
    [...names].flatMap((name): Key[] => {
      if (name === TIME_COLUMN) return [{ name, kind: 'time' }];
      if (tags.includes(name)) return [{ name, kind: 'tag' }];
      return batch.fields.some((field) => field.name === name) ? [{ name, kind: 'field' }] : [];
    });
  const keys = [
    ...declared(schema ? [...schema.primaryKey, ...schema.sortKey] : []),
    ...tags.map((name): Key => ({ name, kind: 'tag' })),
    ...declared([...(schema?.shardKey ?? []), TIME_COLUMN]),
  ];
  return keys.filter(
    (key, i) => i === keys.findIndex(({ name, kind }) => name === key.name && kind === key.kind),
  );
}

/** A key's value in each row: a code into the dictionary if there is one, else the number. */
interface KeyValues {
  dictionary?: readonly string[];
  /** A missing number is -Infinity, and so is NaN. */
  at(row: number): number;
}

export function keyValues(batch: RowBatch, { name, kind }: Key): KeyValues {
  if (kind === 'time') return { at: (row) => batch.times[row] };
  const tag = kind === 'tag' && batch.tags.find((column) => column.name === name);
  if (tag) return { dictionary: tag.values, at: (row) => tag.codes[batch.tagSets[row]] };
  const columns = batch.fields.filter((field) => field.name === name);
  const text = columns.find((field) => field.texts);
  if (text?.texts) {
    const { values: dictionary, codes } = sortDictionary(text.texts, new Uint32Array(text.values));
    const values = new Uint32Array(batch.times.length);
    codes.forEach((code, i) => (values[rowOf(text, i)] = code));
    return { dictionary, at: (row) => values[row] };
  }
  const values = new Float64Array(batch.times.length).fill(-Infinity);
  for (const field of columns) {
    field.values.forEach((value, i) => {
      if (!Number.isNaN(value)) values[rowOf(field, i)] = value;
    });
  }
  return { at: (row) => values[row] };
}
