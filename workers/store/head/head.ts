import type { RowBatch } from '../../model/rows';
import type { RawSeries } from '../../model/scan';
import type { MetricMetadata } from '../../model/source';
import type { Blobs } from '../../persist/key-value-store';
import { concatBatches } from '../batch/concat';
import { applyDeclared } from '../batch/declared';
import { sortDictionary } from '../batch/dictionary';
import type { ImportRecord, LogRecord, SegmentRecord } from '../manifest';
import { byMetric, changedMetadata, readMetadata, type MetadataByMetric } from '../metadata';
import { SegmentWriter, type WriteContext } from '../segment-writer';
import { decodeBody, encodeEntry, openEntry, type NumberedSamples } from './entry';
import { SeriesTable } from './series-table';

/** What one small write adds to a database. */
export interface SmallWrite {
  series?: readonly RawSeries[];
  batches?: readonly RowBatch[];
  metadata?: readonly MetricMetadata[];
}

/** Past either of these a head is made into a segment. They bound the memory that this takes. */
const MOST = { values: 2 ** 20, bytes: 24 * 2 ** 20 };

const NARROW_TAGS = 32;

/** The recent small writes of a running import: the entries of its log, held in memory. */
export class Head {
  /** The size of the log. */
  bytes = 0;
  /** That of the last entry. */
  sequence = 0;
  /** The key of the first entry that could not be read. Such a log is kept, and takes no more. */
  damagedKey?: string;
  private values = 0;
  private readonly entries: (ReturnType<typeof openEntry> | undefined)[] = [];
  private readonly table = new SeriesTable();
  /** All that the import says of its metrics, once a write has needed that. */
  private described?: MetadataByMetric;

  constructor(readonly log: LogRecord) {}

  get length(): number {
    return this.entries.length;
  }

  get full(): boolean {
    return this.values >= MOST.values || this.bytes >= MOST.bytes;
  }

  keyOf(entry: number): string {
    return `${this.log.id}-${entry}`;
  }

  metadata(from = 0, to = this.length): MetricMetadata[] {
    return this.entries.slice(from, to).flatMap((entry) => entry?.metadata ?? []);
  }

  /** Reads the entries that are new. `stored` lists keys, so that a lost entry is not taken for the end. */
  async catchUp(kv: Blobs, stored: readonly string[] = []): Promise<void> {
    const prefix = `${this.log.id}-`;
    const last = stored.reduce(
      (most, key) => (key.startsWith(prefix) ? Math.max(most, +key.slice(prefix.length)) : most),
      0,
    );
    for (;;) {
      const number = this.length;
      const bytes = await kv.get(this.keyOf(number));
      if (!bytes && number > last) return;
      this.accept(number, bytes);
    }
  }

  /** Takes in an entry that is in the log, unless that has been done. */
  accept(number: number, bytes: Uint8Array | undefined): void {
    if (number < this.length) return;
    const entry = bytes instanceof Uint8Array ? openEntry(bytes) : undefined;
    this.entries.push(entry);
    this.bytes += bytes?.length ?? 0;
    if (!entry) return void (this.damagedKey ??= this.keyOf(number));
    this.sequence = entry.sequence;
    this.values += entry.values;
    this.table.add(entry.series, entry.firstSeries);
    for (const said of entry.metadata) this.described?.set(said.metric, said);
  }

  /** Those of a write's entries that the import, whose head this is, does not have yet. */
  async newMetadata(kv: Blobs, owner: ImportRecord, entries: readonly MetricMetadata[]) {
    if (entries.length === 0) return [];
    if (!this.described) {
      const stored = await readMetadata(kv, [owner], this.log.database);
      this.described = byMetric([...stored.values(), ...this.metadata()]);
    }
    return changedMetadata(this.described, entries);
  }

  /** The log's next entry. Undefined if the write adds nothing. */
  encode({ series = [], batches = [], metadata = [] }: SmallWrite, sequence: number) {
    const { samples, added } = this.table.number(series);
    const values = batches
      .flatMap(({ fields }) => fields)
      .reduce((sum, field) => sum + field.values.length, samples.values.length);
    if (values + metadata.length === 0) return undefined;
    const header = { sequence, values, series: added, firstSeries: this.table.size };
    return encodeEntry({ ...header, metadata: [...metadata] }, { samples, batches });
  }

  /** Writes entries as a segment, which takes the place of the last of them. */
  async writeSegment(
    context: WriteContext,
    from = 0,
    to = this.length,
  ): Promise<SegmentRecord | undefined> {
    const { database } = this.log;
    const { pacer } = context;
    const entries = this.entries.slice(from, to).flatMap((entry) => entry ?? []);
    const writer = new SegmentWriter(context);
    // Each waits to be written in bulk: the rows first, as they are the older wherever the two meet.
    const rows = new Map<string, RowBatch[]>();
    const samples: NumberedSamples[] = [];
    const write = async (batch: RowBatch) => {
      const schema = context.schema(database, batch.measurement);
      await writer.add(schema ? applyDeclared(batch, schema) : batch);
      if (pacer.due()) await pacer.pause();
    };
    const drain = async () => {
      for (const run of [...rows.values()].flatMap(narrowRuns)) {
        await write(concatBatches(run.map(withSortedTags)));
      }
      rows.clear();
      for (const batch of this.table.batches(database, samples)) await write(batch);
    };
    for (const entry of entries) {
      const body = decodeBody(entry.body, database);
      if (body.samples.times.length > 0) samples.push(body.samples);
      const meet = body.batches.some(({ measurement }) => this.table.feeds(measurement));
      if (meet && samples.length > 0) await drain();
      for (const batch of body.batches) {
        const earlier = rows.get(batch.measurement);
        if (earlier) earlier.push(batch);
        else rows.set(batch.measurement, [batch]);
      }
      if (pacer.due()) await pacer.pause();
    }
    await drain();
    return writer.close(entries.at(-1)?.sequence ?? 0);
  }
}

/** Joined batches have a code for every tag of every tag set, so a run ends where they grow too wide. */
function narrowRuns(batches: readonly RowBatch[]): RowBatch[][] {
  const runs: RowBatch[][] = [];
  let names = new Set<string>();
  for (const batch of batches) {
    const own = batch.tags.map(({ name }) => name);
    const known = names.size;
    for (const name of own) names.add(name);
    const widens = names.size > Math.max(known, NARROW_TAGS);
    if (runs.length > 0 && !widens) runs[runs.length - 1].push(batch);
    else {
      runs.push([batch]);
      names = new Set(own);
    }
  }
  return runs;
}

function withSortedTags(batch: RowBatch): RowBatch {
  const tags = batch.tags.map(({ name, values, codes }) => ({
    name,
    ...sortDictionary(values, codes),
  }));
  return { ...batch, tags };
}
