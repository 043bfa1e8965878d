import type { DatabaseSummary, ImportSummary, MeasurementSummary } from '../model/catalog';
import { FerulaError } from '../model/errors';
import { compareText } from '../model/labels';
import type { Predicate } from '../model/predicate';
import type { RowBatch } from '../model/rows';
import type { StoreSettings } from '../model/schema';
import type { DataSpan, MetricMetadata } from '../model/source';
import type { Pacer } from '../model/task';
import { readJson } from '../persist/blob-stream';
import type { Blobs } from '../persist/key-value-store';
import { schemaOf, type Manifest } from './manifest';
import { readMetadata } from './metadata';
import { partsByMeasurement, type Part } from './part/part';
import { fragmentMap, readRows, type PartMap, type RowQuery } from './read-rows';
import { MetricReader } from './scan/metric-reader';
import { ownerName, type Segment } from './segment';
import { sizeOf, summarizeImport, summarizeMeasurement } from './summaries';

/** The store as one commit left it. It never changes. */
export class Snapshot {
  private readonly readers = new Map<string, MetricReader>();
  private readonly holders = new Map<string, Map<string, Part[]>>();

  constructor(
    readonly kv: Blobs,
    readonly manifest: Manifest,
    /** Oldest first. */
    readonly segments: readonly Segment[],
    readonly damagedLogs: readonly { database: string; message: string }[] = [],
  ) {}

  get settings(): StoreSettings {
    return this.manifest.settings;
  }

  /** The store as it would be if these imports were removed. */
  without(importIds: readonly string[]): Snapshot {
    if (importIds.length === 0) return this;
    const imports = this.manifest.imports.filter(({ id }) => !importIds.includes(id));
    const segments = this.segments.filter(({ importId }) => !importIds.includes(importId));
    return new Snapshot(this.kv, { ...this.manifest, imports }, segments, this.damagedLogs);
  }

  /** The databases that may answer differently than they did then. */
  changedSince(earlier: Snapshot): string[] {
    const names = new Set([...earlier.databaseNames(), ...this.databaseNames()]);
    return [...names].filter((db) => this.contentsOf(db) !== earlier.contentsOf(db));
  }

  /** Takes over the readers of unchanged databases, with all that they have worked out. */
  inheritReaders(earlier: Snapshot): void {
    for (const [db, reader] of earlier.readers) {
      if (this.contentsOf(db) === earlier.contentsOf(db)) this.readers.set(db, reader);
    }
  }

  databases(): DatabaseSummary[] {
    return [...this.databaseNames()].sort(compareText).map((name) => ({
      name,
      measurements: this.partsByMeasurement(name).size,
      ...sizeOf(this.parts(name)),
    }));
  }

  measurements(db: string): MeasurementSummary[] {
    return [...this.partsByMeasurement(db)]
      .sort(([a], [b]) => compareText(a, b))
      .map(([name, parts]) => summarizeMeasurement(name, parts, schemaOf(this.manifest, db, name)));
  }

  /** Oldest first. */
  imports(): ImportSummary[] {
    return this.manifest.imports.map((record) => {
      const segments = this.segments.filter(({ importId }) => importId === record.id);
      return summarizeImport(
        record,
        segments.flatMap(({ parts }) => parts),
      );
    });
  }

  /** What was attached to the import, if anything. */
  async report<T>(importId: string): Promise<T | undefined> {
    const record = this.manifest.imports.find(({ id }) => id === importId);
    return record?.report && readJson<T>(this.kv, record.report, ownerName(record));
  }

  /** One entry a metric, sorted; the latest import's wins. */
  async metadata(db: string): Promise<MetricMetadata[]> {
    const latest = await readMetadata(this.kv, this.manifest.imports, db);
    return [...latest.values()].sort((a, b) => compareText(a.metric, b.metric));
  }

  timeSpan(db: string): DataSpan | undefined {
    return sizeOf(this.parts(db)).span;
  }

  /** Names the damaged catalogs and logs. What they held is missing from every answer. */
  damage(db: string): string[] {
    const catalogs = this.segments.filter(({ record }) => record.databases.includes(db));
    const logs = this.damagedLogs.filter(({ database }) => database === db);
    return [
      ...catalogs.flatMap(({ damage }) => damage ?? []),
      ...logs.map(({ message }) => message),
    ];
  }

  refuseDamagedLogs(db: string): void {
    const damaged = this.damagedLogs.find(({ database }) => database === db);
    if (damaged) throw new FerulaError('damaged', damaged.message);
  }

  metricNames(db: string): string[] {
    return this.reader(db).metricNames();
  }

  reader(db: string): MetricReader {
    const known = this.readers.get(db);
    if (known) return known;
    const parts = this.parts(db);
    const reader = new MetricReader(parts, this.settings);
    if (parts.length > 0) this.readers.set(db, reader);
    return reader;
  }

  /** The matching rows, with overwrites resolved. */
  rows(
    db: string,
    measurement: string,
    predicate: Predicate,
    pacer: Pacer,
  ): AsyncIterable<RowBatch> {
    return readRows(this.rowQuery(db, measurement, predicate), pacer);
  }

  fragmentMap(db: string, measurement: string, predicate: Predicate): Promise<PartMap[]> {
    return fragmentMap(this.rowQuery(db, measurement, predicate));
  }

  /** Oldest first. */
  parts(db: string): Part[] {
    return this.segments.flatMap(({ parts }) => parts.filter((p) => p.descriptor.database === db));
  }

  private databaseNames(): Set<string> {
    return new Set([
      ...this.manifest.databases.map(({ name }) => name),
      ...this.segments.flatMap(({ record }) => record.databases),
      ...this.manifest.imports.flatMap(({ logs = [] }) => logs.map(({ database }) => database)),
      ...this.damagedLogs.map(({ database }) => database),
    ]);
  }

  /** Names all that a database's answers depend on. */
  private contentsOf(db: string): string {
    const { settings, repairs, databases, imports } = this.manifest;
    const segments = this.segments.filter(({ record }) => record.databases.includes(db));
    const metadata = imports.flatMap((record) => record.metadata);
    return JSON.stringify([
      settings,
      repairs,
      databases.find(({ name }) => name === db),
      segments.map(({ record, damage }) => [record.data.id, damage]),
      metadata.filter(({ database }) => database === db).map(({ stream }) => stream.id),
      imports.flatMap(({ logs = [] }) => logs.filter(({ database }) => database === db)),
    ]);
  }

  private partsByMeasurement(db: string): Map<string, Part[]> {
    let measurements = this.holders.get(db);
    if (!measurements) {
      const declared = this.manifest.databases.find(({ name }) => name === db)?.schemas ?? [];
      const empty = declared.map(({ measurement }): [string, Part[]] => [measurement, []]);
      measurements = new Map([...empty, ...partsByMeasurement(this.parts(db))]);
      if (measurements.size > 0) this.holders.set(db, measurements);
    }
    return measurements;
  }

  private rowQuery(db: string, measurement: string, predicate: Predicate): RowQuery {
    const parts = this.partsByMeasurement(db).get(measurement) ?? [];
    const schema = schemaOf(this.manifest, db, measurement);
    return { measurement, parts, schema, settings: this.settings, predicate };
  }
}
