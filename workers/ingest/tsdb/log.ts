import type { InputFile } from '../../model/import-report';
import type { MetricMetadata } from '../../model/source';
import type { Seekable } from '../open/seekable';
import { rethrowUnlessDamage } from './bytes';
import type { FolderFiles, Segments } from './layout';
import { LogLosses } from './log-losses';
import { contentOf, PAGE_BYTES, readPages, typeOf, type Gap } from './log-pages';
import { holdsSamples, RECORD } from './log-records';
import { LogSamples } from './log-samples';
import { LogSeries } from './log-series';
import type { FolderReading } from './reading';

/** The share of the work that the first pass takes. */
const FIRST_PASS = 0.25;

export interface Segment {
  file: InputFile;
  isOutOfOrder: boolean;
  /** Whether the segment that should come before it is missing. */
  followsGap: boolean;
  /** A server may have been writing to it when it was copied. */
  isNewest: boolean;
}

/** The newest checkpoint, the segments after it, and then the log of out-of-order samples. */
export function segmentsOf({ wal, wbl, checkpoints }: FolderFiles): Segment[] {
  const checkpoint = [...checkpoints.keys()].reduce((a, b) => Math.max(a, b), -1);
  const inOrder = (segments: Segments | undefined, after: number, isLive: boolean) =>
    [...(segments ?? [])]
      .filter(([number]) => number > after)
      .sort(([a], [b]) => a - b)
      .map(([number, file], i, all) => ({
        file,
        isOutOfOrder: segments === wbl,
        followsGap: i > 0 ? number > all[i - 1][0] + 1 : after >= 0 && number > after + 1,
        isNewest: isLive && i === all.length - 1,
      }));
  return [
    ...inOrder(checkpoints.get(checkpoint), -1, false),
    ...inOrder(wal, checkpoint, true),
    ...inOrder(wbl, -1, true),
  ];
}

interface Visitor {
  /** Says whether a type of record is worth decompressing. */
  wants(type: number): boolean;
  /** `number` counts the records of the whole log. It may throw `DAMAGE`. */
  take(record: Uint8Array, number: number): void;
  /** `number` is that of the record, where one was whole but made no sense. */
  lose(gap: Gap, number?: number): void;
  /** Awaited after each page. */
  settle(bytes: number): Promise<void>;
}

/** Visits a segment's records, numbering them from `number` on. Returns the next number. */
export async function visit(file: Seekable, number: number, visitor: Visitor): Promise<number> {
  let left = file.size;
  for await (const page of readPages(file)) {
    for (const stored of page) {
      if (typeof stored === 'string') {
        visitor.lose(stored);
        continue;
      }
      number++;
      const type = typeOf(stored);
      if (type !== undefined && !visitor.wants(type)) continue;
      try {
        const content = contentOf(stored);
        const record = content instanceof Promise ? await content : content;
        if (record.length > 0 && visitor.wants(record[0])) visitor.take(record, number);
      } catch (error) {
        rethrowUnlessDamage(error);
        visitor.lose('damaged', number);
      }
    }
    const bytes = Math.min(left, PAGE_BYTES);
    left -= bytes;
    await visitor.settle(bytes);
  }
  return number;
}

/**
 * Replays a log as a server does, but carries on after damage. A first pass learns the series and
 * what was deleted, so that the second can hand samples on as they gather.
 * Samples before `blocksEnd` are in blocks already, unless they have been deleted there.
 */
export async function readLog(
  segments: readonly Segment[],
  blocksEnd: number,
  reading: FolderReading,
): Promise<MetricMetadata[]> {
  const series = new LogSeries();
  const files: Seekable[] = [];
  const unsound = new Set<number>();
  let number = 0;
  for (const segment of segments) {
    files.push(await reading.open(segment.file));
    number = await visit(files[files.length - 1], number, {
      wants: describesSeries,
      take: (record, at) => series.take(record, at),
      lose: (_, at) => at !== undefined && unsound.add(at),
      settle: (bytes) => reading.advance(FIRST_PASS * bytes),
    });
  }

  const samples = new LogSamples(series, blocksEnd, reading);
  const losses = new LogLosses();
  number = 0;
  for (const [i, segment] of segments.entries()) {
    samples.isOutOfOrder = segment.isOutOfOrder;
    losses.enter(segment);
    number = await visit(files[i], number, {
      wants: () => true,
      take(record, at) {
        const [type] = record;
        if (unsound.has(at)) losses.lose('damaged');
        if (holdsSamples(type)) losses.see(samples.take(record, at));
        else if (type === RECORD.series) samples.changeReferences(at);
        else if (!describesSeries(type) && type !== RECORD.markers) losses.skip(type);
      },
      lose: (gap) => losses.lose(gap),
      async settle(bytes) {
        if (samples.isFull) await samples.handOn();
        await reading.advance((1 - FIRST_PASS) * bytes);
      },
    });
  }
  await samples.handOn();
  losses.report(samples.orphans, reading.findings);
  return [...series.metadata.values()];
}

const describesSeries = (type: number) =>
  type === RECORD.series || type === RECORD.tombstones || type === RECORD.metadata;
