import { compareText } from '../../model/labels';
import type { Predicate } from '../../model/predicate';
import type { MeasurementSchema } from '../../model/schema';
import { checksum } from '../../persist/checksum';
import { keyValues } from './keys';
import type { SortedBatch } from './sort';
import { filterRows } from './take';

const SHARDS = 8;

/** Which rows a part holds: those whose key hashes to `number`, or lies from `low` to `high`. */
export type Shard =
  | { type: 'hash'; columns: string[]; number: number }
  | { type: 'range'; column: string; low: string | number; high: string | number };

type Value = string | number;
const encoder = new TextEncoder();

const hashOf = (values: readonly Value[]) => checksum(encoder.encode(values.join('\n'))) % SHARDS;

function compareValues(a: Value, b: Value): number {
  return typeof a === 'string' && typeof b === 'string' ? compareText(a, b) : Number(a) - Number(b);
}

/** Splits a batch by its shard key. A range key splits on its first column. */
export function splitShards(
  batch: SortedBatch,
  schema: MeasurementSchema | undefined,
): { batch: SortedBatch; shard?: Shard }[] {
  if (!schema || schema.shardKey.length === 0) return [{ batch }];
  const columns = schema.shardKey;
  const readers = columns.map((name) => {
    const key = batch.keys.find((candidate) => candidate.name === name);
    if (!key) return () => '';
    const { dictionary, at } = keyValues(batch, key);
    // JSON has no infinities, and a range is stored as JSON.
    const finite = (value: number) =>
      Math.max(-Number.MAX_VALUE, Math.min(value, Number.MAX_VALUE));
    return (row: number): Value => (dictionary ? dictionary[at(row)] : finite(at(row)));
  });
  const memo = new Map<Value, number>();
  const shards: Shard[] = [];
  if (schema.shardType === 'range') {
    const distinct = [...new Set(Array.from(batch.times, (_, row) => readers[0](row)))];
    const size = Math.ceil(distinct.sort(compareValues).length / SHARDS);
    distinct.forEach((value, i) => {
      const number = Math.floor(i / size);
      memo.set(value, number);
      shards[number] = {
        type: 'range',
        column: columns[0],
        low: distinct[number * size],
        high: value,
      };
    });
  } else
    for (let number = 0; number < SHARDS; number++) shards.push({ type: 'hash', columns, number });

  const numbers = Uint8Array.from(batch.times, (_, row) => {
    const key =
      schema.shardType === 'range' ? readers[0](row) : readers.map((read) => read(row)).join('\n');
    const number = memo.get(key) ?? hashOf([key]);
    memo.set(key, number);
    return number;
  });
  return shards
    .map((shard, number) => ({
      shard,
      batch: { ...filterRows(batch, (row) => numbers[row] === number), keys: batch.keys },
    }))
    .filter((split) => split.batch.times.length > 0);
}

/** False only when the predicate's equalities rule out every row of the shard. */
export function shardMayMatch(shard: Shard, predicate: Predicate): boolean {
  if (shard.type === 'range') {
    const inside = (value: Value) =>
      typeof value !== typeof shard.low ||
      (compareValues(shard.low, value) <= 0 && compareValues(value, shard.high) <= 0);
    return allowedValues(predicate, shard.column)?.some(inside) ?? true;
  }
  let keys: Value[][] = [[]];
  for (const column of shard.columns) {
    const values = allowedValues(predicate, column);
    if (!values || keys.length * values.length > SHARDS ** 3) return true;
    keys = keys.flatMap((key) => values.map((value) => [...key, value]));
  }
  return keys.some((key) => hashOf(key) === shard.number);
}

/** The only values of a column that can satisfy the predicate, if it lists them. */
function allowedValues(predicate: Predicate, column: string): readonly Value[] | undefined {
  if ('operands' in predicate) {
    const lists = predicate.operands.map((operand) => allowedValues(operand, column));
    if (predicate.kind === 'and') return lists.find((list) => list !== undefined);
    return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
  }
  if (predicate.kind === 'not' || predicate.column !== column) return undefined;
  let values: readonly Value[] | undefined;
  if (predicate.kind === 'in') values = predicate.values;
  if (predicate.kind === 'text') values = predicate.filter.literals;
  if (predicate.kind === 'compare' && predicate.op === '=') values = [predicate.value];
  // '' also stands for a missing value, and a missing number is not spelled ''.
  return values?.every((value) =>
    typeof value === 'string' ? value !== '' : Number.isFinite(value),
  )
    ? values
    : undefined;
}
