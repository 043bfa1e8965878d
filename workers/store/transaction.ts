import type { ImportKind } from '../model/catalog';
import { FerulaError } from '../model/errors';
import type { LabelFilter } from '../model/scan';
import type { MeasurementSchema, StoreSettings } from '../model/schema';
import type { TimeRange } from '../model/time';
import type { Draft } from './draft';
import { ImportWriter } from './import-writer';
import type { DatabaseRecord, ImportRecord } from './manifest';
import { deleteSamples, dropMeasurement, rewriteParts } from './rewrite';
import type { Snapshot } from './snapshot';

const SETTING_LIMITS: Record<keyof StoreSettings, [least: number, most: number]> = {
  fragmentRows: [1, 1_048_576],
  coarseIndexFragment: [2, 1024],
  minRowsForSeek: [0, 1_000_000_000],
};

/** Changes that are committed together or not at all. Await each call before the next. */
export class Transaction {
  private readonly writers = new Map<string, ImportWriter>();

  constructor(readonly draft: Draft) {}

  /** The store with this transaction's changes so far. */
  async snapshot(): Promise<Snapshot> {
    await this.flush();
    return this.draft.snapshot();
  }

  /** An import that stores nothing leaves no trace. */
  beginImport({ kind, name }: { kind: ImportKind; name: string }): ImportWriter {
    return this.writerOf(newImport(crypto.randomUUID(), kind, name));
  }

  /** The import that collects a database's console and HTTP writes. */
  runningImport(db: string): ImportWriter {
    const id = `writes:${db}`;
    const existing = this.draft.manifest.imports.find((record) => record.id === id);
    return this.writerOf(existing ?? newImport(id, 'writes', `Writes to ${db}`));
  }

  /** What the import overwrote shows again. Removing one that is not there does nothing. */
  removeImport(id: string): void {
    const { manifest } = this.draft;
    manifest.imports = manifest.imports.filter((record) => record.id !== id);
    this.writers.delete(id);
  }

  createDatabase(db: string): DatabaseRecord {
    const { databases } = this.draft.manifest;
    const record = databases.find(({ name }) => name === db) ?? { name: db, schemas: [] };
    if (!databases.includes(record)) databases.push(record);
    return record;
  }

  async dropDatabase(db: string): Promise<void> {
    const { manifest } = this.draft;
    // These need no reading, so even a damaged database can be dropped.
    for (const segment of (await this.snapshot()).segments) {
      if (segment.record.databases.every((name) => name === db)) {
        this.draft.replace([segment], undefined);
      }
    }
    await rewriteParts(this.draft, db, () => 'drop');
    manifest.databases = manifest.databases.filter(({ name }) => name !== db);
    manifest.imports = manifest.imports.filter((record) => {
      record.metadata = record.metadata.filter(({ database }) => database !== db);
      return record.segments.length > 0 || record.metadata.length > 0;
    });
  }

  /** Declaring the same again does nothing; any other change to a measurement is refused. */
  async declareMeasurement(db: string, name: string, schema: MeasurementSchema): Promise<void> {
    const declared = this.draft.schema(db, name);
    if (JSON.stringify(declared) === JSON.stringify(schema)) return;
    const parts = (await this.snapshot()).parts(db);
    if (declared || parts.some((part) => part.holds(name))) {
      throw new FerulaError(
        'input',
        `Measurement "${name}" already exists in database "${db}". Drop it first, or choose another name.`,
      );
    }
    this.createDatabase(db).schemas.push({ measurement: name, schema });
  }

  async dropMeasurement(db: string, name: string): Promise<void> {
    if (!(await this.snapshot()).databases().some((database) => database.name === db)) return;
    await dropMeasurement(this.draft, db, name);
    const database = this.createDatabase(db);
    database.schemas = database.schemas.filter(({ measurement }) => measurement !== name);
  }

  /** Deletes the samples that any selector picks in the range, and counts their series. */
  async deleteSeries(
    db: string,
    selectors: readonly (readonly LabelFilter[])[],
    range: TimeRange,
  ): Promise<number> {
    let count = 0;
    for (const filters of selectors) {
      const reader = (await this.snapshot()).reader(db);
      const set = await reader.select(filters, range, this.draft.pacer);
      if (set.count === 0) continue;
      count += set.count;
      await deleteSamples(this.draft, db, filters, range, set.measurements());
    }
    return count;
  }

  setSettings(changes: Partial<StoreSettings>): void {
    const settings = { ...this.draft.manifest.settings };
    for (const name of Object.keys(SETTING_LIMITS) as (keyof StoreSettings)[]) {
      const [least, most] = SETTING_LIMITS[name];
      const value = changes[name] ?? settings[name];
      if (!Number.isInteger(value) || value < least || value > most) {
        throw new FerulaError('input', `${name} must be a whole number from ${least} to ${most}.`);
      }
      settings[name] = value;
    }
    this.draft.manifest.settings = settings;
  }

  /** Writes out what the imports still hold. */
  async flush(): Promise<void> {
    for (const writer of this.writers.values()) await writer.close();
  }

  private writerOf(record: ImportRecord): ImportWriter {
    const writer = this.writers.get(record.id) ?? new ImportWriter(this.draft, record);
    this.writers.set(record.id, writer);
    return writer;
  }
}

function newImport(id: string, kind: ImportKind, name: string): ImportRecord {
  return { id, kind, name, created: Date.now(), segments: [], metadata: [] };
}
