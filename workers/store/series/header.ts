import { METRIC_NAME } from '../../model/labels';
import { ByteReader, type ByteWriter } from '../codec/bytes';
import { readList, writeList } from '../codec/integers';
import { readNumbers, writeNumbers } from '../codec/numbers';
import { readSortedTexts, writeSortedTexts } from '../codec/texts';
import { basesOf, type LabelSets } from '../labels/label-sets';
import type { Directory } from './directory';

/** The kinds of series. One that never moves is `CONSTANT` plus its value's place in `constants`. */
export const PLAIN = 0;
export const WITH_EXTRAS = 1;
export const CONSTANT = 2;

/** Where the chunks come to this much for each series, raw lists add little, and the first answer comes sooner. */
const RAW_FROM_BYTES = 64;

const LISTS = [
  // For each field, its set of labels.
  'labelsOf',
  // For each of the directory's metrics, its first series: the primary index.
  'metricStarts',
  // For each series. Its size is that of its values in their fragment, in bytes.
  'fieldOf',
  'tagsOf',
  'timelineOf',
  'kindOf',
  'sizeOf',
  // For each timeline, how many instants it has.
  'lengths',
  // The first series of each fragment, and the first timeline of each chunk of timelines.
  'fragmentStarts',
  'timelineStarts',
] as const;

const NUMBERS = [
  'constants',
  // For each timeline: its first and last millisecond, and the longest wait between two.
  'starts',
  'ends',
  'gaps',
  // Where each chunk starts in the part: the fragments, then the timelines.
  'offsets',
] as const;

/** All of a series part but its timelines and the values that move. A list of starts also has an end. */
export interface SeriesHeader
  extends
    Record<(typeof LISTS)[number], Uint32Array>,
    Record<(typeof NUMBERS)[number], Float64Array> {
  /** The series' tags, and the fields' labels. */
  sets: LabelSets;
}

export function writeHeader(out: ByteWriter, header: SeriesHeader): void {
  const { names, dictionaries, starts, pairs } = header.sets;
  const isRaw = header.fieldOf.length * RAW_FROM_BYTES <= header.offsets[header.offsets.length - 1];
  names.forEach((name, i) => name === METRIC_NAME || writeSortedTexts(out, dictionaries[i]));
  writeList(out, starts, isRaw);
  writeList(out, pairs, isRaw);
  for (const key of LISTS) writeList(out, header[key], isRaw);
  for (const key of NUMBERS) {
    out.unsigned(header[key].length);
    writeNumbers(out, header[key]);
  }
}

export function readHeader(chunk: Uint8Array, { labelNames, metrics }: Directory): SeriesHeader {
  const input = new ByteReader(chunk);
  const dictionaries = labelNames.map((name) =>
    name === METRIC_NAME ? metrics : readSortedTexts(input),
  );
  const [bases, starts, pairs] = [basesOf(dictionaries), readList(input), readList(input)];
  return {
    sets: { names: labelNames, dictionaries, bases, starts, pairs },
    ...input.each(LISTS, () => readList(input)),
    ...input.each(NUMBERS, () => readNumbers(input, input.unsigned())),
  };
}
