import type { KeyColumn, PrimaryIndex } from '../../index/primary-index';
import { TIME_COLUMN } from '../../model/rows';
import type { Key } from '../batch/keys';
import { ByteReader, type ByteWriter } from '../codec/bytes';
import { readCodes, writeCodes } from '../codec/integers';
import { readNumbers, writeNumbers } from '../codec/numbers';
import { readTexts, writeTexts } from '../codec/texts';
import type { PartDescriptor } from './descriptor';

/**
 * What a reader needs before any fragment. Chunks lie column by column, so that one field's are
 * neighbours: every fragment's runs, then their times, each field's values, and the Bloom filters.
 */
export interface PartHeader {
  /** For each tag, its sorted values. */
  dictionaries: (readonly string[])[];
  index: PrimaryIndex;
  /** Each fragment's first and last millisecond. */
  starts: Float64Array;
  ends: Float64Array;
  /** For each field, the fragments in which it has a value. */
  fieldFragments: Uint32Array[];
  textIndexed: string[];
  /** Where each chunk starts in the part, then where the last ends. */
  offsets: Float64Array;
}

/** The keys that the index holds: up to time, whose nanoseconds it leaves out. */
export function indexedKeys(keys: readonly Key[]): Key[] {
  const end = keys.findIndex((key) => key.name === TIME_COLUMN);
  return keys.slice(0, keys[end].kind === 'time' ? end + 1 : end);
}

export function writeHeader(out: ByteWriter, header: PartHeader, keys: readonly Key[]): void {
  for (const dictionary of header.dictionaries) writeTexts(out, dictionary);
  out.unsigned(header.index.fragmentRows);
  header.index.keys.forEach(({ dictionary, marks }, i) => {
    if (keys[i].kind === 'field') writeTexts(out, dictionary ?? []);
    writeNumbers(out, marks);
  });
  writeNumbers(out, header.starts);
  writeNumbers(out, header.ends);
  for (const fragments of header.fieldFragments) {
    out.unsigned(fragments.length);
    writeCodes(out, fragments);
  }
  writeTexts(out, header.textIndexed);
  out.unsigned(header.offsets.length);
  writeNumbers(out, header.offsets);
}

export function readHeader(chunk: Uint8Array, part: PartDescriptor): PartHeader {
  const input = new ByteReader(chunk);
  const { fragments } = part;
  const dictionaries = part.tags.map(() => readTexts(input));
  const fragmentRows = input.unsigned();
  const keys = indexedKeys(part.keys).map(({ name, kind }): KeyColumn => {
    const tag = kind === 'tag' ? dictionaries[part.tags.indexOf(name)] : [];
    const texts = kind === 'field' ? readTexts(input) : tag;
    const dictionary = texts.length > 0 ? texts : undefined;
    return { name, dictionary, marks: readNumbers(input, fragments + 1) };
  });
  return {
    dictionaries,
    index: { keys, fragments, fragmentRows },
    starts: readNumbers(input, fragments),
    ends: readNumbers(input, fragments),
    fieldFragments: part.fields.map(() => readCodes(input, input.unsigned())),
    textIndexed: readTexts(input),
    offsets: readNumbers(input, input.unsigned()),
  };
}
