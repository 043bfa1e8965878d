import type { PbfReader, PbfWriter } from 'pbf';
import {
  CUSTOM_SCHEMA,
  type Buckets,
  type Histogram,
  type ResetHint,
} from '../../model/histogram/histogram';
import { malformed, readMessage, writeMessage } from './message';
import { atStaleMarker } from './stale-marker';

const HINTS: readonly ResetHint[] = ['unknown', 'reset', 'not_reset', 'gauge'];
/** Each side takes three fields in a row: spans, integer deltas, float counts. */
const NEGATIVE = 8;
const POSITIVE = 11;

interface Span {
  offset: number;
  length: number;
}

/** Whole counts go in the integer form, the only one that older servers store. */
export function writeHistogram(pbf: PbfWriter, histogram: Histogram, time: number): void {
  const { count, zeroCount, positive, negative } = histogram;
  const whole = [count, zeroCount, ...positive.counts, ...negative.counts].every(
    (value) => Number.isSafeInteger(value * 2) && Number.isInteger(value) && value >= 0,
  );
  if (whole) pbf.writeVarintField(1, count);
  else pbf.writeDoubleField(2, count);
  pbf.writeDoubleField(3, histogram.sum);
  pbf.writeSVarintField(4, histogram.schema);
  pbf.writeDoubleField(5, histogram.zeroThreshold);
  if (whole) pbf.writeVarintField(6, zeroCount);
  else pbf.writeDoubleField(7, zeroCount);
  writeBuckets(pbf, NEGATIVE, negative, whole);
  writeBuckets(pbf, POSITIVE, positive, whole);
  pbf.writeVarintField(14, HINTS.indexOf(histogram.hint));
  pbf.writeVarintField(15, time);
  pbf.writePackedDouble(16, [...histogram.customValues]);
}

function writeBuckets(pbf: PbfWriter, field: number, { indexes, counts }: Buckets, whole: boolean) {
  for (let first = 0, next = 1; first < indexes.length; first = next++) {
    while (indexes[next] === indexes[next - 1] + 1) next++;
    writeMessage(pbf, field, () => {
      pbf.writeSVarintField(1, indexes[first] - (first > 0 ? indexes[first - 1] + 1 : 0));
      pbf.writeVarintField(2, next - first);
    });
  }
  if (!whole) pbf.writePackedDouble(field + 2, [...counts]);
  else {
    const deltas = counts.map((count, i) => count - (i > 0 ? counts[i - 1] : 0));
    pbf.writePackedSVarint(field + 1, deltas);
  }
}

/** Without `histogram`, the sample is a staleness marker. */
export function readHistogram(
  pbf: PbfReader,
  mayLackBounds: boolean,
): { time: number; histogram?: Histogram } {
  const scalars = { schema: 0, count: 0, sum: 0, zeroThreshold: 0, zeroCount: 0 };
  const [negative, positive] = [new BucketReader(), new BucketReader()];
  const customValues: number[] = [];
  let [time, hint, stale] = [0, HINTS[0], false];
  readMessage(pbf, (field) => {
    if (field === 1) scalars.count = pbf.readVarint();
    else if (field === 2) scalars.count = pbf.readDouble();
    else if (field === 3) [stale, scalars.sum] = [atStaleMarker(pbf), pbf.readDouble()];
    else if (field === 4) scalars.schema = pbf.readSVarint();
    else if (field === 5) scalars.zeroThreshold = pbf.readDouble();
    else if (field === 6) scalars.zeroCount = pbf.readVarint();
    else if (field === 7) scalars.zeroCount = pbf.readDouble();
    else if (field < POSITIVE) negative.read(pbf, field - NEGATIVE);
    else if (field < 14) positive.read(pbf, field - POSITIVE);
    else if (field === 14) hint = HINTS[pbf.readVarint()] ?? HINTS[0];
    else if (field === 15) time = pbf.readVarint(true);
    else if (field === 16) pbf.readPackedDouble(customValues);
  });
  if (stale) return { time };
  const sides = { positive: positive.buckets(), negative: negative.buckets() };
  const histogram = { ...scalars, ...sides, customValues, hint };
  if (!(mayLackBounds && lacksBounds(histogram))) checkLayout(histogram);
  return { time, histogram };
}

/** Prometheus before 3.10 leaves custom bounds out of remote read. The reader must allow for that. */
export function lacksBounds({ schema, customValues }: Histogram): boolean {
  return schema === CUSTOM_SCHEMA && customValues.length === 0;
}

function checkLayout({ schema, positive: { indexes }, customValues }: Histogram): void {
  if (schema !== CUSTOM_SCHEMA) {
    if (schema < -4 || schema > 8) throw malformed(`a histogram has the unknown schema ${schema}`);
  } else if (indexes.some((index) => index < 0 || index > customValues.length)) {
    throw malformed('a histogram has more buckets than bounds');
  }
}

class BucketReader {
  private readonly spans: Span[] = [];
  private readonly deltas: number[] = [];
  private readonly counts: number[] = [];

  read(pbf: PbfReader, part: number): void {
    if (part === 1) pbf.readPackedSVarint(this.deltas);
    else if (part === 2) pbf.readPackedDouble(this.counts);
    else {
      const span = { offset: 0, length: 0 };
      readMessage(pbf, (field) => {
        if (field === 1) span.offset = pbf.readSVarint();
        else if (field === 2) span.length = pbf.readVarint();
      });
      this.spans.push(span);
    }
  }

  buckets(): Buckets {
    let running = 0;
    const counts = this.counts.length ? this.counts : this.deltas.map((step) => (running += step));
    const covered = this.spans.reduce((sum, span) => sum + span.length, 0);
    if (covered !== counts.length || this.spans.some((span, i) => i > 0 && span.offset < 0)) {
      throw malformed("a histogram's spans do not fit its buckets");
    }
    const indexes: number[] = [];
    let index = 0;
    for (const { offset, length } of this.spans) {
      index += offset;
      for (let i = 0; i < length; i++) indexes.push(index++);
    }
    return { indexes, counts };
  }
}
