import { CUSTOM_SCHEMA, type Histogram } from '../../model/histogram/histogram';
import type { MetricMetadata } from '../../model/source';
import type { TimeRange } from '../../model/time';
import { ByteReader, HALVES, isStaleMarker } from './bytes';
import { bucketsOf, checked, indexesOf, type Span } from './histograms';
import { checkTime } from './sample-buffer';

export const RECORD = {
  series: 1,
  floats: 2,
  tombstones: 3,
  exemplars: 4,
  markers: 5,
  metadata: 6,
};

/** By the type of record, whether its histograms hold floats. The last two have custom buckets. */
const HISTOGRAMS = new Map([
  [7, false],
  [8, true],
  [9, false],
  [10, true],
]);

export const holdsSamples = (type: number): boolean =>
  type === RECORD.floats || HISTOGRAMS.has(type);

export const recordName = (type: number): string =>
  `type ${type} (${type >= 11 && type <= 13 ? 'samples with start times' : 'unknown'})`;

const METRIC_TYPES = 'unknown counter gauge histogram gaugehistogram summary info stateset'.split(
  ' ',
);
const GAUGE_HINT = 3;

function* entriesOf<T>(record: Uint8Array, read: (reader: ByteReader) => T): Generator<T> {
  for (const reader = new ByteReader(record, 1); reader.left > 0;) yield read(reader);
}

const pairsOf = (reader: ByteReader) =>
  reader.list((): [string, string] => [reader.text(), reader.text()]);

export const seriesIn = (record: Uint8Array) =>
  entriesOf(record, (reader) => ({ reference: reader.int64(), pairs: pairsOf(reader) }));

export const tombstonesIn = (record: Uint8Array) =>
  entriesOf(record, (reader): { reference: number; range: TimeRange } => ({
    reference: reader.int64(),
    range: { start: reader.varint(), end: reader.varint() },
  }));

export const metadataIn = (record: Uint8Array) =>
  entriesOf(record, (reader): Omit<MetricMetadata, 'metric'> & { reference: number } => {
    const reference = reader.uvarint();
    const type = METRIC_TYPES.at(reader.byte()) ?? METRIC_TYPES[0];
    const fields = new Map(pairsOf(reader));
    return { reference, type, help: fields.get('HELP') ?? '', unit: fields.get('UNIT') ?? '' };
  });

/** The value comes as its two halves, which mean nothing beside a histogram. */
export type TakeSample = (
  reference: number,
  time: number,
  low: number,
  high: number,
  histogram?: Histogram,
) => void;

export function readSamples(record: Uint8Array, take: TakeSample): void {
  const reader = new ByteReader(record, 1);
  if (reader.left === 0) return;
  const isFloat = HISTOGRAMS.get(record[0]);
  const [baseReference, baseTime] = [reader.int64(), reader.int64()];
  while (reader.left > 0) {
    const reference = baseReference + reader.varint();
    const time = checkTime(baseTime + reader.varint());
    if (isFloat === undefined) {
      const high = reader.int32();
      take(reference, time, reader.int32(), high);
    } else readHistogram(reader, isFloat, (...value) => take(reference, time, ...value));
  }
}

function readHistogram(
  reader: ByteReader,
  isFloat: boolean,
  take: (low: number, high: number, histogram?: Histogram) => void,
): void {
  // A server keeps only this hint: the others it works out anew from the samples.
  const hint = reader.byte() === GAUGE_HINT ? 'gauge' : 'unknown';
  const [schema, zeroThreshold] = [reader.varint(), reader.float()];
  const [zeroCount, count] = [0, 1].map(() => (isFloat ? reader.float() : reader.uvarint()));
  const sum = reader.float();
  const [low, high] = HALVES;
  const span = (): Span => ({ offset: reader.varint(), length: reader.uvarint() });
  const slot = () => (isFloat ? reader.float() : reader.varint());
  const [positive, negative] = [0, 1]
    .map(() => indexesOf(reader.list(span), reader.left))
    .map((indexes) => bucketsOf(indexes, reader.list(slot), isFloat));
  const customValues = schema === CUSTOM_SCHEMA ? reader.list(() => reader.float()) : [];
  if (isStaleMarker(low, high)) return take(low, high);
  const layout = { schema, zeroThreshold, customValues };
  take(0, 0, checked({ ...layout, count, zeroCount, sum, positive, negative, hint }));
}
