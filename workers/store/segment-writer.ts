import { freeRows } from '../model/rows';
import type { MeasurementSchema } from '../model/schema';
import type { Pacer } from '../model/task';
import { BLOB_BYTES, StreamWriter, writeJson } from '../persist/blob-stream';
import type { Blobs } from '../persist/key-value-store';
import { splitShards } from './batch/shards';
import { sortBatch, type OverwriteListener, type SortedBatch } from './batch/sort';
import type { StoredBatch } from './batch/values';
import type { SegmentRecord } from './manifest';
import type { Part } from './part/part';
import { writePart } from './part/write-part';
import type { SegmentData } from './segment-data';
import { addRows } from './series/add-rows';
import { SeriesBuilder } from './series/builder';
import { copySeries, type Omission } from './series/copy';
import type { SeriesPart } from './series/part';
import { writeSeriesPart } from './series/write-part';

export interface WriteContext {
  kv: Blobs;
  pacer: Pacer;
  fragmentRows(): number;
  schema(database: string, measurement: string): MeasurementSchema | undefined;
}

/** Series are written once this much of them has gathered. */
const GATHERED_BYTES = 128 * 2 ** 20;

/** More tag sets than this, with fewer rows each than that, are best found by a sparse index of rows. */
const WIDE = { tagSets: 20_000, rowsEach: 16 };
/** With more rows than this to a tag set, a query should be able to read only some of them. */
const LONG_SERIES = 32_768;

/**
 * Writes batches, one at a time, as the parts of a new segment. Those that suit it are gathered into
 * one series part for their database. Each of the others is a row part, or one for each shard.
 */
export class SegmentWriter {
  /** Values that a later batch replaced while both were gathered. */
  readonly losses = { overwritten: 0, repeated: 0 };
  private readonly stream: StreamWriter;
  private readonly parts: Part['descriptor'][] = [];
  private readonly gathered = new Map<string, SeriesBuilder>();
  private bytes = 0;

  constructor(private readonly context: WriteContext) {
    this.stream = new StreamWriter(context.kv);
  }

  /** `number` is for a batch that replaces a part, whose number it keeps. */
  async add(
    batch: StoredBatch,
    options: { number?: number; onOverwrite?: OverwriteListener } = {},
  ): Promise<void> {
    if (batch.times.length === 0) return;
    const { pacer } = this.context;
    const { database, measurement } = batch;
    const schema = this.context.schema(database, measurement);
    const { number, onOverwrite } = options;
    if (!schema && suitsSeries(batch)) {
      return this.gather(database, (builder) => addRows(builder, batch, pacer, onOverwrite));
    }
    if (this.gathered.get(database)?.measurements.has(measurement)) await this.writeGathered();
    const sorted = await sortBatch(batch, schema, pacer, onOverwrite);
    await this.writeRows(sorted, schema, number ?? this.parts.length);
    freeRows(sorted);
  }

  /** Takes over the series of a part, to be laid out anew. */
  addSeries(part: SeriesPart, omission: Omission): Promise<void> {
    const copy = (builder: SeriesBuilder) =>
      copySeries(part, builder, omission, this.context.pacer);
    return this.gather(part.descriptor.database, copy);
  }

  /** Takes over a part of another segment without decoding it. */
  async copy(part: Part['descriptor'], data: SegmentData): Promise<void> {
    await this.writeGathered();
    this.parts.push({ ...part, offset: this.stream.length });
    const end = part.offset + part.length;
    for (let from = part.offset; from < end; from += BLOB_BYTES) {
      const [bytes] = await data.read([[from, Math.min(end, from + BLOB_BYTES)]]);
      this.stream.append(bytes);
      await this.stream.drain();
    }
  }

  /** Undefined when nothing was written. */
  async close(sequence: number): Promise<SegmentRecord | undefined> {
    await this.writeGathered();
    if (this.parts.length === 0) return undefined;
    const [data, catalog] = await Promise.all([
      this.stream.close(),
      writeJson(this.context.kv, this.parts),
    ]);
    const databases = [...new Set(this.parts.map((part) => part.database))];
    return { sequence, databases, data, catalog };
  }

  private async writeRows(
    sorted: SortedBatch,
    schema: MeasurementSchema | undefined,
    batch: number,
  ) {
    const layout = {
      fragmentRows: this.context.fragmentRows(),
      textIndex: schema?.textIndex ?? [],
    };
    for (const { batch: rows, shard } of splitShards(sorted, schema)) {
      const part = await writePart(this.stream, rows, layout, this.context.pacer);
      this.parts.push({ ...part, batch, shard });
    }
    await this.stream.drain();
  }

  private async gather(database: string, add: (builder: SeriesBuilder) => Promise<void>) {
    const builder = this.gathered.get(database) ?? new SeriesBuilder();
    this.gathered.set(database, builder);
    this.bytes -= builder.bytes;
    await add(builder);
    this.bytes += builder.bytes;
    if (this.bytes >= GATHERED_BYTES) await this.writeGathered();
  }

  private async writeGathered(): Promise<void> {
    const { pacer } = this.context;
    for (const [database, builder] of this.gathered) {
      if (builder.isEmpty) continue;
      const built = await builder.finish(this.losses, pacer);
      const part = await writeSeriesPart(this.stream, built, this.context.fragmentRows(), pacer);
      this.parts.push({ database, ...part });
    }
    this.gathered.clear();
    this.bytes = 0;
  }
}

function suitsSeries({ fields, tagSetCount, times }: StoredBatch): boolean {
  const rowsEach = times.length / tagSetCount;
  const isWide = tagSetCount > WIDE.tagSets && rowsEach < WIDE.rowsEach;
  return !isWide && rowsEach <= LONG_SERIES && fields.every(({ type }) => type !== 'string');
}
