import { FerulaError } from '../../model/errors';
import { METRIC_NAME } from '../../model/labels';
import {
  rowOf,
  TIME_COLUMN,
  type FieldColumn,
  type FieldType,
  type RowBatch,
  type TagColumn,
} from '../../model/rows';
import type { DeclaredColumn, MeasurementSchema } from '../../model/schema';
import { sequence } from './order';
import { copyValues } from './values';

const FITS: Record<Exclude<FieldType, 'string'>, (value: number) => boolean> = {
  float: () => true,
  integer: Number.isInteger,
  unsigned: (value) => Number.isInteger(value) && value >= 0,
  boolean: (value) => value === 0 || value === 1,
};

/** Holds a batch to its declared columns: refuses another type, and fills in the defaults. */
export function applyDeclared(batch: RowBatch, schema: MeasurementSchema): RowBatch {
  let { tags, fields } = batch;
  for (const column of schema.columns) {
    const { name, type } = column;
    if (name === TIME_COLUMN) continue;
    check(batch, column);
    if (type !== 'tag') fields = fields.map((f) => (f.name === name ? { ...f, type } : f));
    if (column.default === undefined) continue;
    if (type === 'tag') tags = fillTag(tags, name, String(column.default), batch.tagSetCount);
    else fields = fillField({ ...batch, fields }, name, type, column.default);
  }
  return { ...batch, tags, fields };
}

function check(batch: RowBatch, { name, type }: DeclaredColumn): void {
  const refuse = (row: number, found: string) => {
    const where = batch.lines ? `line ${batch.lines[row]}` : 'a row';
    return new FerulaError(
      'input',
      `Column "${name}" of measurement "${batch.measurement}" is declared as ${type}, but ${where} has ${found}. ` +
        'Nothing was stored. Correct the data, or drop the measurement and declare it again.',
    );
  };
  const tag = type !== 'tag' && batch.tags.find((column) => column.name === name);
  const tagged = tag ? batch.tagSets.findIndex((set) => tag.codes[set] !== 0) : -1;
  if (tagged >= 0) throw refuse(tagged, 'it as a tag');
  for (const field of batch.fields) {
    if (field.name !== name || field.values.length === 0) continue;
    if (type === 'tag') throw refuse(rowOf(field, 0), 'it as a field');
    if ((type === 'string') !== (field.type === 'string')) {
      throw refuse(rowOf(field, 0), type === 'string' ? 'a number' : 'text');
    }
    const misfit = type === 'string' ? -1 : field.values.findIndex((value) => !FITS[type](value));
    if (misfit >= 0) throw refuse(rowOf(field, misfit), String(field.values[misfit]));
  }
}

function fillTag(tags: TagColumn[], name: string, value: string, count: number): TagColumn[] {
  const tag = tags.find((column) => column.name === name);
  const values = [...new Set([...(tag?.values ?? ['']), value])];
  const filler = values.indexOf(value);
  const codes = (tag?.codes ?? new Uint32Array(count)).map((code) => code || filler);
  return [...tags.filter((column) => column !== tag), { name, values, codes }];
}

function fillField(batch: RowBatch, name: string, type: FieldType, value: string | number) {
  const { measurement, fields, times } = batch;
  const columns = fields.filter((field) => field.name === name);
  const metric = name === 'value' ? measurement : `${measurement}_${name}`;
  const labels = type === 'string' ? undefined : { [METRIC_NAME]: metric };
  const empty: FieldColumn = { name, type, labels, values: new Float64Array(0) };
  const [first = empty, ...others] = columns;
  const taken = new Uint8Array(times.length);
  for (const field of others) field.values.forEach((_, i) => (taken[rowOf(field, i)] = 1));
  const rows = sequence(times.length).filter((row) => taken[row] === 0);

  const texts = type === 'string' ? [...(first.texts ?? []), String(value)] : undefined;
  const values = new Float64Array(rows.length).fill(texts ? texts.length - 1 : Number(value));
  const filled: FieldColumn = { name, type, labels: first.labels, rows, texts, values };
  for (let at = 0, i = 0; at < rows.length && i < first.values.length; at++) {
    if (rows[at] === rowOf(first, i)) copyValues(filled, at, first, i, ++i);
  }
  return [...fields.filter((field) => field !== first), filled];
}
