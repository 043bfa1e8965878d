import type { KeyColumn } from '../../index/primary-index';
import { buildBloom } from '../../index/text-index';
import type { Pacer } from '../../model/task';
import type { StreamWriter } from '../../persist/blob-stream';
import { keyValues, type Key } from '../batch/keys';
import { sequence } from '../batch/order';
import type { SortedBatch } from '../batch/sort';
import { ByteWriter } from '../codec/bytes';
import { erasOf } from '../eras';
import { valuesInRows, writeField, writeRuns, writeTimes } from './chunks';
import type { PartDescriptor } from './descriptor';
import { indexedKeys, writeHeader } from './header';

interface PartLayout {
  fragmentRows: number;
  textIndex: readonly string[];
}

/** Appends a batch, which must have rows, to the stream as one part. */
export async function writePart(
  stream: StreamWriter,
  batch: SortedBatch,
  { fragmentRows, textIndex }: PartLayout,
  pacer: Pacer,
): Promise<Omit<PartDescriptor, 'batch' | 'shard'>> {
  const rows = batch.times.length;
  const all = sequence(Math.ceil(rows / fragmentRows));
  const rowsOf = (fragment: number): [number, number] => [
    fragment * fragmentRows,
    Math.min(rows, (fragment + 1) * fragmentRows),
  ];
  const offset = stream.length;
  const offsets = [0];
  const out = new ByteWriter();
  const column = async (fragments: Uint32Array, write: (from: number, to: number) => void) => {
    for (const fragment of fragments) {
      write(...rowsOf(fragment));
      stream.append(out.finish());
      offsets.push(stream.length - offset);
      if (pacer.due()) await Promise.all([pacer.pause(), stream.drain()]);
    }
  };

  const fieldFragments = batch.fields.map((field) =>
    all.filter((fragment) => {
      const [first, last] = valuesInRows(field, ...rowsOf(fragment));
      return first < last;
    }),
  );
  await column(all, (from, to) => writeRuns(out, batch, from, to));
  await column(all, (from, to) => writeTimes(out, batch, from, to));
  for (const [i, field] of batch.fields.entries()) {
    await column(fieldFragments[i], (from, to) => writeField(out, field, from, to));
  }
  for (const name of textIndex) {
    const textsIn = textReader(batch, name);
    await column(all, (from, to) => {
      const bloom = buildBloom(textsIn(from, to));
      out.unsigned(bloom.length);
      out.raw(bloom);
    });
  }

  const bounds = Array.from(all, (fragment) => timeBounds(batch.times, ...rowsOf(fragment)));
  const starts = Float64Array.from(bounds, ({ start }) => start);
  const ends = Float64Array.from(bounds, ({ end }) => end);
  const span = {
    start: starts.reduce((a, b) => Math.min(a, b)),
    end: ends.reduce((a, b) => Math.max(a, b)),
  };
  const markRows = [...all.map((fragment) => fragment * fragmentRows), rows - 1];
  const keys = indexedKeys(batch.keys).map((key) => keyColumn(batch, key, markRows));
  writeHeader(
    out,
    {
      dictionaries: batch.tags.map((tag) => tag.values),
      index: { keys, fragments: all.length, fragmentRows },
      starts,
      ends,
      fieldFragments,
      textIndexed: [...textIndex],
      offsets: new Float64Array(offsets),
    },
    batch.keys,
  );
  const header = out.finish();
  stream.append(header);
  return {
    database: batch.database,
    measurement: batch.measurement,
    rows,
    values: batch.fields.reduce((sum, field) => sum + field.values.length, 0),
    fragments: all.length,
    ...span,
    eras: erasOf(batch.times, span),
    tags: batch.tags.map((tag) => tag.name),
    keys: batch.keys,
    fields: batch.fields.map(({ name, type, labels }) => ({ name, type, labels })),
    offset,
    length: stream.length - offset,
    headerLength: header.length,
  };
}

function timeBounds(times: Float64Array, from: number, to: number) {
  let start = Infinity;
  let end = -Infinity;
  for (let row = from; row < to; row++) {
    if (times[row] < start) start = times[row];
    if (times[row] > end) end = times[row];
  }
  return { start, end };
}

function keyColumn(batch: SortedBatch, key: Key, markRows: readonly number[]): KeyColumn {
  const { dictionary, at } = keyValues(batch, key);
  return { name: key.name, dictionary, marks: Float64Array.from(markRows, at) };
}

/** Lists the texts that a tag or string field has in some rows. */
function textReader(batch: SortedBatch, name: string): (from: number, to: number) => string[] {
  const tag = batch.tags.find((column) => column.name === name);
  if (tag) {
    return (from, to) =>
      Array.from(batch.tagSets.subarray(from, to), (set) => tag.values[tag.codes[set]]);
  }
  const field = batch.fields.find((column) => column.name === name && column.texts);
  const texts = field?.texts;
  if (!field || !texts) return () => [];
  return (from, to) =>
    Array.from(field.values.subarray(...valuesInRows(field, from, to)), (code) => texts[code]);
}
