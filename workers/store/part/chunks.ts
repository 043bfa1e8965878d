// A chunk is one column of one fragment, encoded.
import type { RowBatch } from '../../model/rows';
import { lowerBound, takeCodes } from '../batch/order';
import { sliceValues, type StoredValues } from '../batch/values';
import { ByteReader, type ByteWriter } from '../codec/bytes';
import { readHistograms, writeHistograms } from '../codec/histograms';
import { readCodes, writeCodes } from '../codec/integers';
import { readNumbers, writeNumbers } from '../codec/numbers';
import { readTexts, writeTexts } from '../codec/texts';

/** A fragment's tags, as runs of rows that share them all. */
export interface Runs {
  /** Run i is rows `starts[i]` up to `starts[i + 1]`. */
  starts: Uint32Array;
  /** For each of the part's tags, each run's code. */
  codes: Uint32Array[];
}

export function writeRuns(out: ByteWriter, batch: RowBatch, from: number, to: number): void {
  const { tagSets } = batch;
  const starts = new Uint32Array(to - from + 1);
  const sets = new Uint32Array(to - from);
  let count = 0;
  for (let row = from; row < to; row++) {
    if (row > from && tagSets[row] === tagSets[row - 1]) continue;
    sets[count] = tagSets[row];
    starts[count++] = row - from;
  }
  starts[count] = to - from;
  out.unsigned(count);
  writeCodes(out, starts.subarray(0, count + 1));
  for (const { codes } of batch.tags) writeCodes(out, takeCodes(codes, sets.subarray(0, count)));
}

export function readRuns(chunk: Uint8Array, tagCount: number): Runs {
  const input = new ByteReader(chunk);
  const count = input.unsigned();
  const starts = readCodes(input, count + 1);
  return { starts, codes: Array.from({ length: tagCount }, () => readCodes(input, count)) };
}

export interface Times {
  times: Float64Array;
  nanos?: Uint32Array;
}

export function writeTimes(out: ByteWriter, batch: Times, from: number, to: number): void {
  out.unsigned(to - from);
  writeNumbers(out, batch.times.subarray(from, to));
  const nanos = batch.nanos?.subarray(from, to);
  const hasNanos = nanos?.some((value) => value !== 0);
  out.byte(hasNanos ? 1 : 0);
  if (nanos && hasNanos) writeNumbers(out, new Float64Array(nanos));
}

export function readTimes(input: ByteReader): Times {
  const count = input.unsigned();
  const times = readNumbers(input, count);
  return { times, nanos: input.byte() ? new Uint32Array(readNumbers(input, count)) : undefined };
}

/** A field's values in one fragment; `rows` count from the fragment's first. */
interface FieldValues extends StoredValues {
  rows?: Uint32Array;
  texts?: readonly string[];
}

const HAS = { rows: 1, texts: 2, stale: 4, shadowed: 8, startTimes: 16, histograms: 32 };

/** The positions of a field's values that lie in the rows `[from, to)`. */
export function valuesInRows(field: FieldValues, from: number, to: number): [number, number] {
  return field.rows ? [lowerBound(field.rows, from), lowerBound(field.rows, to)] : [from, to];
}

export function writeField(out: ByteWriter, field: FieldValues, from: number, to: number): void {
  const [first, last] = valuesInRows(field, from, to);
  const { values, stale, shadowed, startTimes, histograms } = sliceValues(field, first, last);
  const rows = last - first < to - from ? field.rows?.subarray(first, last) : undefined;
  const flags =
    (rows ? HAS.rows : 0) |
    (field.texts ? HAS.texts : 0) |
    (stale?.some(Boolean) ? HAS.stale : 0) |
    (shadowed?.some(Boolean) ? HAS.shadowed : 0) |
    (startTimes?.some(Boolean) ? HAS.startTimes : 0) |
    (histograms?.some(Boolean) ? HAS.histograms : 0);
  out.byte(flags);
  out.unsigned(values.length);
  if (rows) {
    writeNumbers(
      out,
      new Float64Array(rows).map((row) => row - from),
    );
  }
  if (field.texts) writeTextValues(out, values, field.texts);
  else writeNumbers(out, values);
  if (stale && flags & HAS.stale) writeCodes(out, stale);
  if (shadowed && flags & HAS.shadowed) writeCodes(out, shadowed);
  if (startTimes && flags & HAS.startTimes) writeNumbers(out, startTimes);
  if (histograms && flags & HAS.histograms) writeHistograms(out, histograms);
}

/** Each fragment lists its own distinct texts, so reading one needs no other. */
function writeTextValues(out: ByteWriter, values: Float64Array, texts: readonly string[]): void {
  const distinct = new Map<string, number>();
  const codes = values.map((position) => {
    const code = distinct.get(texts[position]) ?? distinct.size;
    distinct.set(texts[position], code);
    return code;
  });
  writeTexts(out, [...distinct.keys()]);
  writeNumbers(out, codes);
}

export function readField(input: ByteReader): FieldValues {
  const flags = input.byte();
  const count = input.unsigned();
  return {
    rows: flags & HAS.rows ? new Uint32Array(readNumbers(input, count)) : undefined,
    texts: flags & HAS.texts ? readTexts(input) : undefined,
    values: readNumbers(input, count),
    stale: flags & HAS.stale ? new Uint8Array(readCodes(input, count)) : undefined,
    shadowed: flags & HAS.shadowed ? new Uint8Array(readCodes(input, count)) : undefined,
    startTimes: flags & HAS.startTimes ? readNumbers(input, count) : undefined,
    histograms: flags & HAS.histograms ? readHistograms(input, count) : undefined,
  };
}

/** Whether every row of the fragment has a value, told without decoding any. */
export function isDense(chunk: Uint8Array): boolean {
  return !(chunk[0] & HAS.rows);
}
