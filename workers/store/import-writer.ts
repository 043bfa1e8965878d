import type { ImportTotals, Overwrite } from '../model/catalog';
import type { RowBatch } from '../model/rows';
import { eachMetric } from '../model/scan';
import type { MetricMetadata } from '../model/source';
import { readJson, writeJson } from '../persist/blob-stream';
import { applyDeclared } from './batch/declared';
import type { Draft } from './draft';
import { nextSequence, type ImportRecord } from './manifest';
import { MetricReader } from './scan/metric-reader';
import { ownerName } from './segment';
import { SegmentWriter } from './segment-writer';

const LISTED_OVERWRITES = 100;

/** Adds rows to one import. Await each call before the next. */
export class ImportWriter {
  private segment?: SegmentWriter;
  private rows = 0;
  private overwritten = 0;
  private repeated = 0;
  private readonly overwrites: Overwrite[] = [];
  private readonly metadata = new Map<string, MetricMetadata[]>();
  private report?: unknown;

  constructor(
    private readonly draft: Draft,
    private readonly record: ImportRecord,
  ) {}

  get id(): string {
    return this.record.id;
  }

  async add(batch: RowBatch): Promise<void> {
    const schema = this.draft.schema(batch.database, batch.measurement);
    this.rows += batch.times.length;
    this.segment ??= new SegmentWriter(this.draft);
    let listed = 0;
    await this.segment.add(schema ? applyDeclared(batch, schema) : batch, {
      onOverwrite: (isRepeat, describe) => {
        if (isRepeat) return void this.repeated++;
        this.overwritten++;
        const overwrite = listed++ < LISTED_OVERWRITES ? describe() : undefined;
        if (overwrite) this.overwrites.push(overwrite);
      },
    });
    this.overwrites.sort((a, b) => a.byLine - b.byLine).splice(LISTED_OVERWRITES);
  }

  describe(db: string, entries: readonly MetricMetadata[]): void {
    if (entries.length > 0) this.metadata.set(db, [...(this.metadata.get(db) ?? []), ...entries]);
  }

  /** Keeps a JSON value with the import; `Snapshot.report` gives it back. */
  attach(report: unknown): void {
    this.report = report;
  }

  /** Reads back what the import holds, so the counts are those that a query will see. */
  async totals(): Promise<ImportTotals> {
    await this.closeSegment();
    const { segments, settings } = await this.draft.snapshot();
    const parts = segments.flatMap((segment) =>
      segment.importId === this.id ? segment.parts : [],
    );
    const { rows, overwritten, repeated, overwrites } = this;
    const totals = { rows, series: 0, samples: 0, overwritten, repeated, overwrites, hidden: 0 };
    const { pacer } = this.draft;
    for (const db of new Set(parts.map((part) => part.descriptor.database))) {
      const inDatabase = parts.filter((part) => part.descriptor.database === db);
      const [{ descriptor }] = inDatabase;
      // Fast path: a single part has counted its own.
      if (inDatabase.length === 1 && 'series' in descriptor && descriptor.series !== undefined) {
        totals.series += descriptor.series;
        totals.samples += descriptor.values;
        continue;
      }
      const reader = new MetricReader(inDatabase, settings);
      for await (const { set } of eachMetric(reader, {}, pacer)) {
        for (let series = 0; series < set.count; series++) {
          totals.samples += set.presence(series).times.length;
          if (series % 64 === 0 && pacer.due()) await pacer.pause();
        }
        totals.series += set.count;
        totals.overwritten += set.losses.overwritten;
        totals.repeated += set.losses.repeated;
        totals.hidden += set.losses.hidden;
      }
    }
    return totals;
  }

  /** Writes all that is pending. The transaction calls this. */
  async close(): Promise<void> {
    const { record, draft } = this;
    await this.closeSegment();
    for (const [database, added] of this.metadata) {
      const old = record.metadata.find((entry) => entry.database === database);
      const kept = old
        ? await readJson<MetricMetadata[]>(draft.kv, old.stream, ownerName(record))
        : [];
      const latest = new Map([...kept, ...added].map((entry) => [entry.metric, entry]));
      const stream = await writeJson(draft.kv, [...latest.values()]);
      record.metadata = [...record.metadata.filter((entry) => entry !== old), { database, stream }];
    }
    if (this.metadata.size > 0) this.enlist();
    this.metadata.clear();
    if (this.report !== undefined) record.report = await writeJson(draft.kv, this.report);
    this.report = undefined;
  }

  private async closeSegment(): Promise<void> {
    const segment = await this.segment?.close(nextSequence(this.draft.manifest));
    this.overwritten += this.segment?.losses.overwritten ?? 0;
    this.repeated += this.segment?.losses.repeated ?? 0;
    this.segment = undefined;
    if (!segment) return;
    this.record.segments.push(segment);
    this.enlist();
  }

  private enlist(): void {
    const { imports } = this.draft.manifest;
    if (!imports.includes(this.record)) imports.push(this.record);
  }
}
