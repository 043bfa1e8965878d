import type { ImportTotals, Overwrite } from '../model/catalog';
import type { RowBatch } from '../model/rows';
import { eachMetric } from '../model/scan';
import type { MetricMetadata } from '../model/source';
import { writeJson } from '../persist/blob-stream';
import { applyDeclared } from './batch/declared';
import type { Draft } from './draft';
import { importIn, nextSequence, type ImportHeader } from './manifest';
import { setMetadata, writeMetadata } from './metadata';
import { MetricReader } from './scan/metric-reader';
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
    readonly header: ImportHeader,
  ) {}

  get id(): string {
    return this.header.id;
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
    const known = this.metadata.get(db) ?? [];
    for (const entry of entries) known.push(entry);
    if (known.length > 0) this.metadata.set(db, known);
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
    const { header, draft, report } = this;
    const record = () => draft.manifest.imports.find(({ id }) => id === header.id);
    await this.closeSegment();
    for (const [db, added] of this.metadata) {
      const stream = await writeMetadata(draft.kv, record(), db, added);
      if (stream) draft.edit((manifest) => setMetadata(importIn(manifest, header), db, stream));
    }
    this.metadata.clear();
    this.report = undefined;
    if (report !== undefined && (record() || header.kind === 'dashboard')) {
      const stream = await writeJson(draft.kv, report);
      draft.edit((manifest) => (importIn(manifest, header).report = stream));
    }
  }

  private async closeSegment(): Promise<void> {
    const segment = await this.segment?.close(nextSequence(this.draft.manifest));
    this.overwritten += this.segment?.losses.overwritten ?? 0;
    this.repeated += this.segment?.losses.repeated ?? 0;
    this.segment = undefined;
    if (segment) this.draft.add(this.header, segment);
  }
}
