import type { FragmentRange } from '../index/primary-index';
import { matchingRows } from '../index/row-filter';
import type { Predicate } from '../model/predicate';
import { TIME_COLUMN, type RowBatch } from '../model/rows';
import type { MeasurementSchema, StoreSettings } from '../model/schema';
import type { Pacer } from '../model/task';
import { ALL_TIME, overlaps, type TimeRange } from '../model/time';
import { concatBatches } from './batch/concat';
import { sortBatch } from './batch/sort';
import { filterRows, takeRows } from './batch/take';
import type { StoredBatch } from './batch/values';
import { byBatch, RowPart, type Part } from './part/part';
import { readBatch } from './part/read-batch';
import { planSeriesRows } from './series/read-rows';

/** About how many rows are decoded at once: from one part, and where parts must be reconciled. */
const STREAM_ROWS = 65_536;
const OVERLAP_ROWS = 1_000_000;

export interface RowQuery {
  measurement: string;
  /** Those that hold it, oldest first. */
  parts: readonly Part[];
  schema: MeasurementSchema | undefined;
  settings: StoreSettings;
  predicate: Predicate;
}

/** What a part has of a measurement, and which of it a predicate leaves to be read. */
export interface RowRead extends TimeRange {
  rows: number;
  fragments: number;
  /** Ascending. */
  kept: number[];
  /** About how many rows that comes to. */
  rowsRead: number;
  /** Those within the slice of time, sorted. */
  batches(slice: TimeRange, pacer: Pacer): AsyncIterable<StoredBatch>;
}

/** Batches whose time ranges chain into one another. Only among these can a row be overwritten. */
interface Cluster extends TimeRange {
  /** Oldest first, each as its shards. */
  batches: { number: number; parts: Part[] }[];
}

/** The matching rows, a batch at a time, with overwrites resolved. Earlier parts come first. */
export async function* readRows(query: RowQuery, pacer: Pacer): AsyncGenerator<RowBatch> {
  for (const cluster of clustersOf(query)) {
    const reads = await plan(query, cluster);
    const batches =
      cluster.batches.length === 1
        ? inTurn(reads, ALL_TIME, pacer)
        : reconciled(reads, cluster, query, pacer);
    for await (const batch of batches) {
      const matching = takeRows(batch, matchingRows(batch, query.predicate));
      if (matching.times.length > 0) yield matching;
      if (pacer.due()) await pacer.pause();
    }
  }
}

export interface PartMap extends TimeRange {
  rows: number;
  fragments: number;
  /** The fragments that the predicate reads. */
  kept: FragmentRange[];
}

/** What `readRows` would read of each part. */
export async function fragmentMap(query: RowQuery): Promise<PartMap[]> {
  const maps: PartMap[] = [];
  for (const cluster of clustersOf(query)) {
    for (const { rows, fragments, start, end, kept: numbers } of await plan(query, cluster)) {
      const kept: FragmentRange[] = [];
      for (const fragment of numbers) {
        const last = kept.at(-1);
        if (last?.[1] === fragment) last[1]++;
        else kept.push([fragment, fragment + 1]);
      }
      maps.push({ rows, fragments, start, end, kept });
    }
  }
  return maps;
}

function clustersOf({ parts: all, measurement }: RowQuery): Cluster[] {
  const singles = byBatch(all).map((parts, number) => {
    const holdings = parts.map((part) => part.holding(measurement));
    return {
      start: Math.min(...holdings.map(({ start }) => start)),
      end: Math.max(...holdings.map(({ end }) => end)),
      batches: [{ number, parts }],
    };
  });
  const clusters: Cluster[] = [];
  for (const single of singles.sort((a, b) => a.start - b.start)) {
    const last = clusters.at(-1);
    if (last && overlaps(last, single)) {
      last.end = Math.max(last.end, single.end);
      last.batches.push(...single.batches);
    } else clusters.push(single);
  }
  for (const cluster of clusters) cluster.batches.sort((a, b) => a.number - b.number);
  return clusters;
}

async function plan(query: RowQuery, { batches }: Cluster): Promise<RowRead[]> {
  const { measurement, predicate } = query;
  const range = timeRangeOf(predicate);
  const reads: RowRead[] = [];
  for (const batch of batches) {
    const others = batches.flatMap((other) => (other === batch ? [] : other.parts));
    for (const part of batch.parts) {
      if (part instanceof RowPart) reads.push(await planRows(part, others, query, range));
      else reads.push(await planSeriesRows(part, measurement, predicate, range));
    }
  }
  return reads;
}

async function planRows(
  closed: RowPart,
  others: readonly Part[],
  { predicate, settings }: RowQuery,
  range: TimeRange,
): Promise<RowRead> {
  const part = await closed.open();
  const { starts, ends, textIndexed, index } = part.header;
  const reaches = (f: number, span: TimeRange) =>
    overlaps(span, { start: starts[f], end: ends[f] });
  let kept = part.keep(predicate, range, settings);
  if (textIndexed.length > 0) {
    // A fragment without the words is still needed where it may overwrite one that has them.
    const byWords = new Set(await part.keepByWords(predicate, kept));
    kept = kept.filter(
      (f) => byWords.has(f) || others.some((other) => reaches(f, other.descriptor)),
    );
  }
  const { rows, fragments, start, end } = part.descriptor;
  return {
    ...{ rows, fragments, start, end, kept, rowsRead: (rows * kept.length) / fragments },
    async *batches(slice) {
      const inSlice = kept.filter((fragment) => reaches(fragment, slice));
      const step = Math.ceil(STREAM_ROWS / index.fragmentRows);
      for (let from = 0; from < inSlice.length; from += step) {
        const batch = await readBatch(part, inSlice.slice(from, from + step));
        const { times } = batch;
        if (slice.start <= start && end <= slice.end) yield batch;
        else yield filterRows(batch, (row) => times[row] >= slice.start && times[row] <= slice.end);
      }
    },
  };
}

async function* inTurn(reads: readonly RowRead[], slice: TimeRange, pacer: Pacer) {
  for (const read of reads) yield* read.batches(slice, pacer);
}

/** Sorts overlapping parts together, in slices of time that bound the memory needed. */
async function* reconciled(
  reads: readonly RowRead[],
  span: TimeRange,
  { schema }: RowQuery,
  pacer: Pacer,
): AsyncGenerator<StoredBatch> {
  const rows = reads.reduce((sum, { rowsRead }) => sum + rowsRead, 0);
  const width = Math.ceil(
    (span.end - span.start + 1) / Math.max(1, Math.ceil(rows / OVERLAP_ROWS)),
  );
  for (let start = span.start; start <= span.end; start += width) {
    const batches: StoredBatch[] = [];
    for await (const batch of inTurn(reads, { start, end: start + width - 1 }, pacer)) {
      batches.push(batch);
      if (pacer.due()) await pacer.pause();
    }
    if (batches.length > 0) yield sortBatch(concatBatches(batches), schema, pacer);
  }
}

/** The milliseconds outside which the predicate's comparisons of time cannot hold. */
function timeRangeOf(predicate: Predicate): TimeRange {
  if ('operands' in predicate) {
    const [narrow, widen] = predicate.kind === 'and' ? [Math.max, Math.min] : [Math.min, Math.max];
    const ranges = predicate.operands.map(timeRangeOf);
    return {
      start: narrow(...ranges.map((r) => r.start)),
      end: widen(...ranges.map((r) => r.end)),
    };
  }
  if (predicate.kind !== 'compare' || predicate.column !== TIME_COLUMN) return ALL_TIME;
  const { op, value } = predicate;
  if (typeof value !== 'number' || op === '!=') return ALL_TIME;
  return {
    start: op.startsWith('<') ? -Infinity : value,
    end: op.startsWith('>') ? Infinity : value,
  };
}
