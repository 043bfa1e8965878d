// One small write as a log keeps it: a checksum, a header as JSON, then a body of columns.
import type { Labels } from '../../model/labels';
import type { FieldColumn, RowBatch, TagColumn } from '../../model/rows';
import type { SampleValues } from '../../model/scan';
import type { MetricMetadata } from '../../model/source';
import { checksum } from '../../persist/checksum';
import { ByteReader, ByteWriter } from '../codec/bytes';
import { readHistograms, writeHistograms } from '../codec/histograms';
import { readCodes, writeCodes } from '../codec/integers';
import { readNumbers, writeNumbers } from '../codec/numbers';

export interface EntryHeader {
  /** Its place among the store's segments. */
  sequence: number;
  /** How many samples and field values the body has. */
  values: number;
  /** The series that this log has not named before. They are numbered from `firstSeries`. */
  series: Labels[];
  firstSeries: number;
  metadata: MetricMetadata[];
}

/** Samples of any series, in the order written. */
export interface NumberedSamples extends SampleValues {
  series: Uint32Array;
  times: Float64Array;
}

export interface EntryBody {
  samples: NumberedSamples;
  batches: readonly RowBatch[];
}

/** A batch without its columns. */
interface Outline extends Pick<RowBatch, 'measurement' | 'tagSetCount'> {
  tags: Omit<TagColumn, 'codes'>[];
  fields: Pick<FieldColumn, 'name' | 'type' | 'labels' | 'texts'>[];
}

const CHECKSUM_BYTES = 4;
const encoder = new TextEncoder();
const decoder = new TextDecoder();

export function encodeEntry(header: EntryHeader, { samples, batches }: EntryBody): Uint8Array {
  const out = new ByteWriter();
  out.raw(new Uint8Array(CHECKSUM_BYTES));
  writeJson(out, header);
  writeValues(out, samples);
  writeCodes(out, samples.series);
  writeNumbers(out, samples.times);
  writeJson(out, batches.map(outlineOf));
  for (const batch of batches) writeColumns(out, batch);
  const bytes = out.finish().slice();
  new DataView(bytes.buffer).setUint32(0, checksum(bytes.subarray(CHECKSUM_BYTES)), true);
  return bytes;
}

/** Undefined if the entry fails its checksum. The body stays encoded, for `decodeBody`. */
export function openEntry(bytes: Uint8Array): (EntryHeader & { body: Uint8Array }) | undefined {
  if (bytes.length <= CHECKSUM_BYTES) return undefined;
  const input = new ByteReader(bytes);
  if (input.view.getUint32(0, true) !== checksum(bytes.subarray(CHECKSUM_BYTES))) return undefined;
  input.raw(CHECKSUM_BYTES);
  return { ...readJson<EntryHeader>(input), body: bytes.slice(input.position) };
}

export function decodeBody(body: Uint8Array, database: string): EntryBody {
  const input = new ByteReader(body);
  const values = readValues(input);
  const { length } = values.values;
  const samples = {
    ...values,
    series: readCodes(input, length),
    times: readNumbers(input, length),
  };
  const batches = readJson<Outline[]>(input).map((one) => readColumns(input, one, database));
  return { samples, batches };
}

function outlineOf({ measurement, tagSetCount, tags, fields }: RowBatch): Outline {
  return {
    measurement,
    tagSetCount,
    tags: tags.map(({ name, values }) => ({ name, values })),
    fields: fields.map(({ name, type, labels, texts }) => ({ name, type, labels, texts })),
  };
}

function writeColumns(out: ByteWriter, batch: RowBatch): void {
  out.unsigned(batch.times.length);
  for (const { codes } of batch.tags) writeCodes(out, codes);
  writeCodes(out, batch.tagSets);
  writeNumbers(out, batch.times);
  writeOptional(out, batch.nanos, writeCodes);
  for (const field of batch.fields) {
    writeValues(out, field);
    writeOptional(out, field.rows, writeCodes);
  }
}

function readColumns(input: ByteReader, outline: Outline, database: string): RowBatch {
  const rows = input.unsigned();
  return {
    ...outline,
    database,
    tags: outline.tags.map((tag) => ({ ...tag, codes: readCodes(input, outline.tagSetCount) })),
    tagSets: readCodes(input, rows),
    times: readNumbers(input, rows),
    nanos: readOptional(input, rows, readCodes),
    fields: outline.fields.map((field) => {
      const values = readValues(input);
      return { ...field, ...values, rows: readOptional(input, values.values.length, readCodes) };
    }),
  };
}

function writeValues(out: ByteWriter, { values, stale, startTimes, histograms }: SampleValues) {
  out.unsigned(values.length);
  writeNumbers(out, values);
  writeOptional(out, stale, writeCodes);
  writeOptional(out, startTimes, writeNumbers);
  writeOptional(out, histograms, writeHistograms);
}

function readValues(input: ByteReader): SampleValues {
  const count = input.unsigned();
  return {
    values: readNumbers(input, count),
    stale: readOptional(input, count, () => new Uint8Array(readCodes(input, count))),
    startTimes: readOptional(input, count, readNumbers),
    histograms: readOptional(input, count, readHistograms),
  };
}

function writeOptional<T>(
  out: ByteWriter,
  column: T | undefined,
  write: (out: ByteWriter, column: T) => void,
): void {
  out.byte(column ? 1 : 0);
  if (column) write(out, column);
}

function readOptional<T>(
  input: ByteReader,
  count: number,
  read: (input: ByteReader, count: number) => T,
): T | undefined {
  return input.byte() ? read(input, count) : undefined;
}

function writeJson(out: ByteWriter, value: unknown): void {
  const bytes = encoder.encode(JSON.stringify(value));
  out.unsigned(bytes.length);
  out.raw(bytes);
}

function readJson<T>(input: ByteReader): T {
  return JSON.parse(decoder.decode(input.raw(input.unsigned()))) as T;
}
