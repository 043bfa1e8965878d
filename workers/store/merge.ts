import { isKind } from '../model/errors';
import { EVERY_ROW } from '../model/predicate';
import type { Pacer } from '../model/task';
import { ALL_TIME } from '../model/time';
import { concatBatches } from './batch/concat';
import type { StoredBatch } from './batch/values';
import type { Draft } from './draft';
import { byBatch, partsByMeasurement, RowPart, type Part } from './part/part';
import { readWholePart } from './part/read-batch';
import type { Segment } from './segment';
import type { SegmentData } from './segment-data';
import { SegmentWriter } from './segment-writer';
import { planSeriesRows } from './series/read-rows';

/** A merge is due once a measurement is spread over this many batches. */
const FAN_IN = 8;
/** A merge holds what it reads in memory, so it takes on no more field values than this. */
const MAX_VALUES = 4_500_000;
/** Series are merged without becoming rows, so their values count for this much less. */
const SERIES_DISCOUNT = 4;

/** The data of segments that a merge found damaged. Later merges go round them. */
export type Unreadable = WeakSet<SegmentData>;

interface Size {
  values: number;
  /** The most batches that any one measurement has in the segment. */
  depth: number;
}

const sizes = new WeakMap<Segment['parts'], Size>();

function sizeOf(segment: Segment): Size {
  let size = sizes.get(segment.parts);
  if (!size) {
    const measurements = byDatabase(segment.parts).flatMap((parts) =>
      Array.from(partsByMeasurement(parts).values(), byBatch),
    );
    size = {
      values: segment.parts.reduce(
        (sum, part) =>
          sum + part.descriptor.values / (part instanceof RowPart ? 1 : SERIES_DISCOUNT),
        0,
      ),
      depth: measurements.reduce((most, batches) => Math.max(most, batches.length), 0),
    };
    sizes.set(segment.parts, size);
  }
  return size;
}

/**
 * Segments that are worth merging, if any. They belong to one import, and no other import wrote to
 * their databases in between, so the merge changes neither an answer nor what a removal restores.
 * Only writes and scrapes pass one another: their heads fill side by side, so they have no order.
 * None outweighs the rest, so a value is rewritten only a logarithmic number of times.
 */
export function nextMerge(
  segments: readonly Segment[],
  unreadable: Unreadable,
): Segment[] | undefined {
  for (let last = segments.length - 1; last >= 0; last--) {
    const group: Segment[] = [];
    const databases = new Set(segments[last].record.databases);
    let best: Segment[] | undefined;
    let [values, depth, heaviest] = [0, 0, 0];
    for (let i = last; i >= 0; i--) {
      const segment = segments[i];
      const { databases: own } = segment.record;
      if (segment.importId !== segments[last].importId) {
        const passes = segment.isRunning && segments[last].isRunning;
        if (!passes && own.some((db) => databases.has(db))) break;
        continue;
      }
      const size = sizeOf(segment);
      if (segment.damage || unreadable.has(segment.data)) break;
      if (own.some((db) => !databases.has(db))) break;
      if ((values += size.values) > MAX_VALUES) break;
      group.unshift(segment);
      depth += size.depth;
      heaviest = Math.max(heaviest, size.values / size.depth);
      if (depth >= FAN_IN && heaviest <= values / 2) best = [...group];
    }
    if (best) return best;
  }
  return undefined;
}

/** Replaces the segments with one, in which each measurement is a single batch. */
export async function mergeSegments(
  draft: Draft,
  segments: readonly Segment[],
  unreadable: Unreadable,
): Promise<void> {
  const writer = new SegmentWriter(draft);
  const reading = async <T>(part: Part, read: () => Promise<T>): Promise<T> => {
    if (draft.pacer.due()) await draft.pacer.pause();
    try {
      return await read();
    } catch (error) {
      const owner = segments.find(({ parts }) => parts.includes(part));
      if (owner && isKind(error, 'damaged')) unreadable.add(owner.data);
      throw error;
    }
  };
  for (const parts of byDatabase(segments.flatMap((segment) => segment.parts))) {
    // A measurement that has any row part is merged as rows, and the rest series by series.
    const asRows = partsByMeasurement(parts.filter((part) => part instanceof RowPart));
    for (const [measurement, own] of partsByMeasurement(parts)) {
      if (!asRows.has(measurement)) continue;
      const batches = [];
      for (const part of own) {
        batches.push(...(await reading(part, () => rowsIn(part, measurement, draft.pacer))));
      }
      await writer.add(concatBatches(batches));
    }
    const measurements = new Set(asRows.keys());
    for (const part of parts) {
      if (!(part instanceof RowPart))
        await reading(part, () => writer.addSeries(part, { measurements }));
    }
  }
  draft.replace(segments, await writer.close(segments[segments.length - 1].record.sequence));
}

export async function rowsIn(
  part: Part,
  measurement: string,
  pacer: Pacer,
): Promise<StoredBatch[]> {
  if (part instanceof RowPart) return [await readWholePart(part)];
  const read = await planSeriesRows(part, measurement, EVERY_ROW, ALL_TIME);
  const batches = [];
  for await (const batch of read.batches(ALL_TIME, pacer)) batches.push(batch);
  return batches;
}

function byDatabase(parts: readonly Part[]): Part[][] {
  const databases = new Set(parts.map(({ descriptor }) => descriptor.database));
  return [...databases].map((db) => parts.filter(({ descriptor }) => descriptor.database === db));
}
