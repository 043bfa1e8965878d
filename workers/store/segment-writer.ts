import { freeRows } from '../model/rows';
import type { MeasurementSchema } from '../model/schema';
import type { Pacer } from '../model/task';
import { BLOB_BYTES, StreamWriter, writeJson } from '../persist/blob-stream';
import type { Blobs } from '../persist/key-value-store';
import { splitShards } from './batch/shards';
import { sortBatch } from './batch/sort';
import type { StoredBatch } from './batch/values';
import type { SegmentRecord } from './manifest';
import type { PartDescriptor } from './part/descriptor';
import { writePart } from './part/write-part';
import type { SegmentData } from './segment-data';

export interface WriteContext {
  kv: Blobs;
  pacer: Pacer;
  fragmentRows(): number;
  schema(database: string, measurement: string): MeasurementSchema | undefined;
}

/** Writes batches, one at a time, as the parts of a new segment. */
export class SegmentWriter {
  private readonly stream: StreamWriter;
  private readonly parts: PartDescriptor[] = [];

  constructor(private readonly context: WriteContext) {
    this.stream = new StreamWriter(context.kv);
  }

  /** `number` is for a batch that replaces a part, whose number it keeps. */
  async add(
    batch: StoredBatch,
    options: { number?: number; onOverwrite?: Parameters<typeof sortBatch>[3] } = {},
  ): Promise<void> {
    if (batch.times.length === 0) return;
    const { pacer } = this.context;
    const schema = this.context.schema(batch.database, batch.measurement);
    const sorted = await sortBatch(batch, schema, pacer, options.onOverwrite);
    const layout = {
      fragmentRows: this.context.fragmentRows(),
      textIndex: schema?.textIndex ?? [],
    };
    const number = options.number ?? this.parts.length;
    for (const { batch: rows, shard } of splitShards(sorted, schema)) {
      const part = await writePart(this.stream, rows, layout, pacer);
      this.parts.push({ ...part, batch: number, shard });
    }
    freeRows(sorted);
    await this.stream.drain();
  }

  /** Takes over a part of another segment without decoding it. */
  async copy(part: PartDescriptor, data: SegmentData): Promise<void> {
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
    if (this.parts.length === 0) return undefined;
    const [data, catalog] = await Promise.all([
      this.stream.close(),
      writeJson(this.context.kv, this.parts),
    ]);
    const databases = [...new Set(this.parts.map((part) => part.database))];
    return { sequence, databases, data, catalog };
  }
}
