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
import type { OpenPart, Part } from './part/part';
import { readBatch } from './part/read-batch';

/** About how many rows are decoded at once: from one part, and where parts must be reconciled. */
const STREAM_ROWS = 65_536;
const OVERLAP_ROWS = 1_000_000;

/** The parts of a measurement, oldest first. Those in one inner list were split from one batch. */
export type PartGroups = readonly (readonly Part[])[];

export interface RowQuery {
  groups: PartGroups;
  schema: MeasurementSchema | undefined;
  settings: StoreSettings;
  predicate: Predicate;
}

interface PlannedRead {
  part: OpenPart;
  fragments: number[];
}

/** Parts whose time ranges chain into one another. Only among these can a row be overwritten. */
interface Cluster extends TimeRange {
  groups: number[];
}

/** The matching rows, a batch at a time, with overwrites resolved. Earlier parts come first. */
export async function* readRows(query: RowQuery, pacer: Pacer): AsyncGenerator<RowBatch> {
  for (const cluster of clustersOf(query.groups)) {
    const reads = await plan(query, cluster);
    const batches =
      cluster.groups.length === 1 ? streamed(reads) : reconciled(reads, cluster, query, pacer);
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
  for (const cluster of clustersOf(query.groups)) {
    for (const { part, fragments: numbers } of await plan(query, cluster)) {
      const kept: FragmentRange[] = [];
      for (const fragment of numbers) {
        const last = kept.at(-1);
        if (last?.[1] === fragment) last[1]++;
        else kept.push([fragment, fragment + 1]);
      }
      const { rows, fragments, start, end } = part.descriptor;
      maps.push({ rows, fragments, start, end, kept });
    }
  }
  return maps;
}

function clustersOf(groups: PartGroups): Cluster[] {
  const singles = groups.map((parts, group) => ({
    start: Math.min(...parts.map((part) => part.descriptor.start)),
    end: Math.max(...parts.map((part) => part.descriptor.end)),
    groups: [group],
  }));
  const clusters: Cluster[] = [];
  for (const single of singles.sort((a, b) => a.start - b.start)) {
    const last = clusters.at(-1);
    if (last && overlaps(last, single)) {
      last.end = Math.max(last.end, single.end);
      last.groups.push(...single.groups);
    } else clusters.push(single);
  }
  for (const cluster of clusters) cluster.groups.sort((a, b) => a - b);
  return clusters;
}

async function plan(query: RowQuery, cluster: Cluster): Promise<PlannedRead[]> {
  const { predicate, settings } = query;
  const range = timeRangeOf(predicate);
  const reads: PlannedRead[] = [];
  for (const group of cluster.groups) {
    const others = cluster.groups.flatMap((other) => (other === group ? [] : query.groups[other]));
    for (const closed of query.groups[group]) {
      const part = await closed.open();
      const { starts, ends, textIndexed } = part.header;
      let fragments = part.keep(predicate, range, settings);
      if (textIndexed.length > 0) {
        // A fragment without the words is still needed where it may overwrite one that has them.
        const byWords = new Set(await part.keepByWords(predicate, fragments));
        const contested = (f: number) =>
          others.some((other) => overlaps(other.descriptor, { start: starts[f], end: ends[f] }));
        fragments = fragments.filter((fragment) => byWords.has(fragment) || contested(fragment));
      }
      reads.push({ part, fragments });
    }
  }
  return reads;
}

async function* streamed(reads: readonly PlannedRead[]): AsyncGenerator<StoredBatch> {
  for (const { part, fragments } of reads) {
    const step = Math.ceil(STREAM_ROWS / part.header.index.fragmentRows);
    for (let from = 0; from < fragments.length; from += step) {
      yield readBatch(part, fragments.slice(from, from + step));
    }
  }
}

/** Sorts overlapping parts together, in slices of time that bound the memory needed. */
async function* reconciled(
  reads: readonly PlannedRead[],
  span: TimeRange,
  { schema }: RowQuery,
  pacer: Pacer,
): AsyncGenerator<StoredBatch> {
  const rows = reads.reduce((sum, { part, fragments }) => {
    const { rows: total, fragments: count } = part.descriptor;
    return sum + (total * fragments.length) / count;
  }, 0);
  const width = Math.ceil(
    (span.end - span.start + 1) / Math.max(1, Math.ceil(rows / OVERLAP_ROWS)),
  );
  for (let start = span.start; start <= span.end; start += width) {
    const end = start + width - 1;
    const batches: StoredBatch[] = [];
    for (const { part, fragments } of reads) {
      const { starts, ends } = part.header;
      const inSlice = fragments.filter((f) => starts[f] <= end && ends[f] >= start);
      if (inSlice.length === 0) continue;
      const batch = await readBatch(part, inSlice);
      batches.push(
        filterRows(batch, (row) => batch.times[row] >= start && batch.times[row] <= end),
      );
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
