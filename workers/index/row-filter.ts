import type { Predicate } from '../model/predicate';
import { TIME_COLUMN, type FieldColumn, type RowBatch } from '../model/rows';
import type { TextFilter } from '../model/scan';
import { testOnce } from './dictionary';
import { COMPARISONS, numberTestsOf, textFilterOf } from './leaves';
import type { Leaf, NumberTest } from './leaves';

/**
 * The rows that satisfy a predicate, ascending. Text is asked of the tag of that name, or failing
 * that of the string field, and is '' where missing. A missing number fails every comparison.
 */
export function matchingRows(batch: RowBatch, predicate: Predicate): Uint32Array {
  const mask = maskOf(batch, predicate);
  const rows = new Uint32Array(mask.length);
  let count = 0;
  for (let row = 0; row < mask.length; row++) if (mask[row]) rows[count++] = row;
  return rows.slice(0, count);
}

function maskOf(batch: RowBatch, predicate: Predicate): Uint8Array {
  if ('column' in predicate) return leafMask(batch, predicate);
  if (predicate.kind === 'not') return maskOf(batch, predicate.operand).map((bit) => bit ^ 1);
  const neutral = predicate.kind === 'and' ? 1 : 0;
  const mask = new Uint8Array(batch.times.length).fill(neutral);
  for (const operand of predicate.operands) {
    const other = maskOf(batch, operand);
    for (let row = 0; row < mask.length; row++) if (other[row] !== neutral) mask[row] = other[row];
  }
  return mask;
}

function leafMask(batch: RowBatch, leaf: Leaf): Uint8Array {
  const mask = new Uint8Array(batch.times.length);
  const filter = textFilterOf(leaf);
  if (filter) markTexts(batch, leaf.column, filter, mask);
  for (const test of numberTestsOf(leaf)) {
    if (leaf.column === TIME_COLUMN) markTimes(batch, test, mask);
    else {
      for (const field of batch.fields) {
        if (field.name === leaf.column && field.type !== 'string') markNumbers(field, test, mask);
      }
    }
  }
  return mask;
}

function markTexts(batch: RowBatch, column: string, filter: TextFilter, mask: Uint8Array): void {
  const tag = batch.tags.find(({ name }) => name === column);
  if (tag) {
    const passes = testOnce(tag.values, filter);
    for (let row = 0; row < mask.length; row++) mask[row] = passes(tag.codes[batch.tagSets[row]]);
    return;
  }
  mask.fill(Number(filter.matches('')));
  const field = batch.fields.find(({ name, type }) => name === column && type === 'string');
  if (!field) return;
  const passes = testOnce(field.texts ?? [], filter);
  field.values.forEach((code, i) => (mask[field.rows?.[i] ?? i] = passes(code)));
}

function markTimes({ times, nanos }: RowBatch, test: NumberTest, mask: Uint8Array): void {
  const holds = COMPARISONS[test.op];
  for (let row = 0; row < mask.length; row++) {
    const order = times[row] - test.value || (nanos?.[row] ?? 0) - (test.nanos ?? 0);
    if (holds(order, 0)) mask[row] = 1;
  }
}

function markNumbers(field: FieldColumn, test: NumberTest, mask: Uint8Array): void {
  const { values, rows, stale, histograms } = field;
  const holds = COMPARISONS[test.op];
  for (let i = 0; i < values.length; i++) {
    if (holds(values[i], test.value) && !stale?.[i] && !histograms?.[i]) mask[rows?.[i] ?? i] = 1;
  }
}
