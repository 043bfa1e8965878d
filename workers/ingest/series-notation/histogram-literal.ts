import {
  CUSTOM_SCHEMA,
  type Buckets,
  type Histogram,
  type ResetHint,
} from '../../model/histogram/histogram';
import { formatValue, parseValue } from '../../model/numbers';
import { refuse } from './refuse';

const ENTRY = /(\w+):\s*(\[[^\]]*\]|[^\s[]+)|\S+/g;
const KEYS =
  'schema sum count z_bucket z_bucket_w buckets offset n_buckets n_offset custom_values counter_reset_hint';
const HINTS: readonly ResetHint[] = ['unknown', 'reset', 'not_reset', 'gauge'];

export function readNumber(text: string): number {
  return parseValue(text) ?? refuse(text, 'expected a number');
}

/** Reads `{{schema:0 count:3 buckets:[1 2]}}`. Every key is optional. */
export function readHistogram(literal: string): Histogram {
  const entries = new Map<string, string>();
  for (const [entry, key, value] of literal.slice(2, -2).matchAll(ENTRY)) {
    if (!KEYS.split(' ').includes(key)) refuse(entry, `expected key:value with one of ${KEYS}`);
    if (entries.has(key)) refuse(entry, 'the histogram has this key already');
    entries.set(key, value);
  }
  const number = (key: string) => readNumber(entries.get(key) ?? '0');
  const list = (key: string) => readList(entries.get(key) ?? '[]');
  const buckets = (key: string, offsetKey: string): Buckets => {
    const [counts, offset] = [list(key), number(offsetKey)];
    if (offset !== (offset | 0)) refuse(literal, `${offsetKey} must be a whole number`);
    return { indexes: counts.map((_, i) => offset + i), counts };
  };
  const hint = entries.get('counter_reset_hint') ?? 'unknown';
  const histogram = {
    schema: number('schema'),
    count: number('count'),
    sum: number('sum'),
    zeroThreshold: number('z_bucket_w'),
    zeroCount: number('z_bucket'),
    positive: buckets('buckets', 'offset'),
    negative: buckets('n_buckets', 'n_offset'),
    customValues: list('custom_values'),
    hint: HINTS.find((known) => known === hint) ?? refuse(hint, `expected ${HINTS.join(', ')}`),
  };
  const fault = layoutFault(histogram);
  return fault ? refuse(literal, fault) : histogram;
}

function readList(text: string): number[] {
  if (!text.startsWith('[')) refuse(text, 'expected a list, such as [1 2]');
  return (text.slice(1, -1).match(/\S+/g) ?? []).map(readNumber);
}

function layoutFault(histogram: Histogram): string | undefined {
  const { schema, customValues, positive, negative, zeroThreshold, zeroCount } = histogram;
  if (schema !== CUSTOM_SCHEMA) {
    if (!Number.isInteger(schema) || schema < -4 || schema > 8) {
      return `the schema must be -4 to 8, or ${CUSTOM_SCHEMA} for custom buckets`;
    }
    if (!(zeroThreshold >= 0)) return 'z_bucket_w must be 0 or more';
    return customValues.length > 0 ? `custom_values need schema:${CUSTOM_SCHEMA}` : undefined;
  }
  if (negative.counts.length > 0 || zeroThreshold !== 0 || zeroCount !== 0) {
    return 'custom buckets go with no negative buckets and no zero bucket';
  }
  if (customValues.some((bound, i) => Number.isNaN(bound) || bound <= customValues[i - 1])) {
    return 'custom_values must ascend';
  }
  const outside = positive.indexes.some((index) => index < 0 || index > customValues.length);
  return outside ? 'there are more buckets than custom_values allow' : undefined;
}

/** The inverse of `readHistogram`. What is 0, empty or unknown is left out. */
export function formatHistogram(histogram: Histogram): string {
  const list = (values: readonly number[]) => `[${values.map(formatValue).join(' ')}]`;
  const entries = {
    schema: histogram.schema,
    count: formatValue(histogram.count),
    sum: formatValue(histogram.sum),
    z_bucket: formatValue(histogram.zeroCount),
    z_bucket_w: formatValue(histogram.zeroThreshold),
    custom_values: list(histogram.customValues),
    offset: histogram.positive.indexes[0] ?? 0,
    buckets: list(denseCounts(histogram.positive)),
    n_offset: histogram.negative.indexes[0] ?? 0,
    n_buckets: list(denseCounts(histogram.negative)),
    counter_reset_hint: histogram.hint,
  };
  const shown = Object.entries(entries).filter(
    ([, value]) => !/^(0|\[]|unknown)$/.test(`${value}`),
  );
  return `{{${shown.map(([key, value]) => `${key}:${value}`).join(' ')}}}`;
}

function denseCounts({ indexes, counts }: Buckets): number[] {
  const dense: number[] = [];
  indexes.forEach((index, i) => (dense[index - indexes[0]] = counts[i]));
  return Array.from(dense, (count) => count ?? 0);
}
