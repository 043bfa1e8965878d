import { positionOf } from '../../index/dictionary';
import type { FieldType } from '../../model/rows';
import { ByteReader, ByteWriter } from '../codec/bytes';
import { readList, writeList } from '../codec/integers';
import { readNumbers, writeNumbers } from '../codec/numbers';
import { readSortedTexts, readTexts, writeSortedTexts, writeTexts } from '../codec/texts';

export const FIELD_TYPES: readonly FieldType[] = ['float', 'integer', 'unsigned', 'boolean'];

const LISTS = [
  'tagStarts',
  'tags',
  'fieldStarts',
  'fieldNameOf',
  'typeOf',
  'metricOf',
  'fragments',
] as const;
const NUMBERS = ['rows', 'bytes', 'starts', 'ends'] as const;

/**
 * What a series part holds, column by column, so that a name costs a few numbers and no object.
 * Measurement m has `rows[m]` rows in `fragments[m]` fragments, from `starts[m]` to `ends[m]`. Its
 * tags are `tags[tagStarts[m]…tagStarts[m + 1])` in key order, as positions in `labelNames`, and its
 * fields are those from `fieldStarts[m]`. A field's name and metric are positions in their lists.
 */
export interface Directory
  extends
    Record<(typeof LISTS)[number], Uint32Array>,
    Record<(typeof NUMBERS)[number], Float64Array> {
  /** Sorted, with '' first. */
  metrics: readonly string[];
  /** Sorted. */
  measurements: readonly string[];
  /** Sorted. */
  labelNames: readonly string[];
  fieldNames: readonly string[];
}

/** As base64, for the catalog. */
export function encodeDirectory(directory: Directory): string {
  const { metrics, measurements } = directory;
  const out = new ByteWriter();
  writeSortedTexts(out, metrics);
  // A measurement with the name of a metric is not spelled again.
  const codes = measurements.map((name) => positionOf(metrics, name));
  const own = Uint32Array.from(codes, (code) => (Number.isInteger(code) ? code : 0));
  writeList(out, own);
  writeSortedTexts(
    out,
    measurements.filter((_, i) => own[i] === 0),
  );
  writeSortedTexts(out, directory.labelNames);
  writeTexts(out, directory.fieldNames);
  for (const key of LISTS) writeList(out, directory[key]);
  for (const key of NUMBERS) writeNumbers(out, directory[key]);
  return btoa(Array.from(out.finish(), (byte) => String.fromCharCode(byte)).join(''));
}

export function decodeDirectory(base64: string): Directory {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const input = new ByteReader(bytes);
  const metrics = readSortedTexts(input);
  const codes = readList(input);
  const others = readSortedTexts(input);
  let next = 0;
  return {
    metrics,
    measurements: Array.from(codes, (code) => (code === 0 ? others[next++] : metrics[code])),
    labelNames: readSortedTexts(input),
    fieldNames: readTexts(input),
    ...input.each(LISTS, () => readList(input)),
    ...input.each(NUMBERS, () => readNumbers(input, codes.length)),
  };
}
