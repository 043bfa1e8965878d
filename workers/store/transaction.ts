import type { ImportKind } from '../model/catalog';
import { FerulaError } from '../model/errors';
import type { LabelFilter } from '../model/scan';
import type { MeasurementSchema, StoreSettings } from '../model/schema';
import type { TimeRange } from '../model/time';
import type { Draft } from './draft';
import { ImportWriter } from './import-writer';
import {
  holdsData,
  runningImport,
  type DatabaseRecord,
  type ImportHeader,
  type Manifest,
} from './manifest';
import { deleteSamples, dropMeasurement, rewriteParts, type Scope } from './rewrite';
import type { Snapshot } from './snapshot';

const SETTING_LIMITS: Record<keyof StoreSettings, [least: number, most: number]> = {
  fragmentRows: [1, 1_048_576],
  coarseIndexFragment: [2, 1024],
  minRowsForSeek: [0, 1_000_000_000],
};

/** Changes that are committed together or not at all. Await each call before the next. */
export class Transaction {
  private readonly writers = new Map<string, ImportWriter>();

  constructor(
    readonly draft: Draft,
    private readonly takeTurnToRewrite: (databases: ReadonlySet<string>) => Promise<void>,
  ) {}

  /** The segments with this transaction's changes so far. Heads are not among them. */
  async snapshot(): Promise<Snapshot> {
    await this.flush();
    return this.draft.snapshot();
  }

  /**
   * Comes before any change to stored segments. It keeps other such changes off until the commit,
   * and makes segments of the heads of these databases. Adding rows goes on meanwhile.
   */
  beginRewrite(databases: readonly string[] = []): Promise<void> {
    return this.takeTurnToRewrite(new Set(databases));
  }

  /** As `beginRewrite`. A damaged log stays a log, so its rows cannot be deleted, and it bars the commit. */
  async beginDeleting(db: string): Promise<void> {
    await this.beginRewrite([db]);
    this.draft.conditions.push((latest) => latest.refuseDamagedLogs(db));
  }

  /** An import that stores nothing leaves no trace. */
  beginImport({ kind, name }: { kind: ImportKind; name: string }): ImportWriter {
    return this.writerOf({ id: crypto.randomUUID(), kind, name, created: Date.now() });
  }

  /** The import that collects a database's console and HTTP writes. Small ones use `Store.append`. */
  runningImport(db: string): ImportWriter {
    return this.writerOf(runningImport({ db }));
  }

  /** What the import overwrote shows again. Removing one that is not there does nothing. */
  removeImport(id: string): void {
    this.removeImports((header) => header.id === id);
  }

  /** The test also meets the imports that others commit before this transaction does. */
  removeImports(isUnwanted: (header: ImportHeader) => boolean): void {
    for (const [id, { header }] of this.writers) if (isUnwanted(header)) this.writers.delete(id);
    this.draft.edit((manifest) => {
      manifest.imports = manifest.imports.filter((record) => !isUnwanted(record));
    });
  }

  createDatabase(db: string): void {
    this.draft.edit((manifest) => databaseIn(manifest, db));
  }

  async dropDatabase(db: string): Promise<void> {
    await this.flush();
    await this.beginRewrite();
    // This needs no reading and no room, so even a damaged database on a full disk can be dropped.
    this.draft.edit((manifest) => {
      manifest.databases = manifest.databases.filter(({ name }) => name !== db);
      manifest.imports = manifest.imports.filter((record) => {
        record.segments = record.segments.filter(({ databases }) =>
          databases.some((d) => d !== db),
        );
        record.metadata = record.metadata.filter(({ database }) => database !== db);
        if (record.logs?.[0].database === db) delete record.logs;
        return holdsData(record);
      });
    });
    await rewriteParts(this.draft, { db }, () => 'drop');
  }

  /** Declaring the same again does nothing; any other change to a measurement is refused. */
  async declareMeasurement(db: string, name: string, schema: MeasurementSchema): Promise<void> {
    await this.beginRewrite();
    if (JSON.stringify(this.draft.schema(db, name)) === JSON.stringify(schema)) return;
    const refuseExisting = (snapshot: Snapshot) => {
      if (!snapshot.measurements(db).some((known) => known.name === name)) return;
      throw new FerulaError(
        'input',
        `Measurement "${name}" already exists in database "${db}". Drop it first, or choose another name.`,
      );
    };
    refuseExisting(await this.snapshot());
    this.draft.conditions.push(refuseExisting);
    this.draft.edit((manifest) =>
      databaseIn(manifest, db).schemas.push({ measurement: name, schema }),
    );
  }

  async dropMeasurement(db: string, name: string): Promise<void> {
    await this.beginDeleting(db);
    const found = (await this.snapshot()).measurements(db).some((known) => known.name === name);
    await dropMeasurement(this.draft, db, name);
    if (!found) return;
    this.draft.edit((manifest) => {
      const database = databaseIn(manifest, db);
      database.schemas = database.schemas.filter(({ measurement }) => measurement !== name);
    });
  }

  /** Deletes the samples that any selector picks in the range, and counts their series. `includes` narrows that to some stored segments. */
  async deleteSeries(
    db: string,
    selectors: readonly (readonly LabelFilter[])[],
    range: TimeRange,
    includes?: Scope['includes'],
  ): Promise<number> {
    await (includes ? this.beginRewrite() : this.beginDeleting(db));
    let count = 0;
    for (const filters of selectors) {
      const reader = (await this.snapshot()).reader(db);
      const set = await reader.select(filters, range, this.draft.pacer);
      if (set.count === 0) continue;
      count += set.count;
      await deleteSamples(this.draft, { db, includes }, filters, range, set.measurements());
    }
    return count;
  }

  setSettings(changes: Partial<StoreSettings>): void {
    for (const name of Object.keys(SETTING_LIMITS) as (keyof StoreSettings)[]) {
      const [least, most] = SETTING_LIMITS[name];
      const value = changes[name];
      if (value === undefined) continue;
      if (!Number.isInteger(value) || value < least || value > most) {
        throw new FerulaError('input', `${name} must be a whole number from ${least} to ${most}.`);
      }
      this.draft.edit((manifest) => (manifest.settings = { ...manifest.settings, [name]: value }));
    }
  }

  /** Writes out what the imports still hold. */
  async flush(): Promise<void> {
    for (const writer of this.writers.values()) await writer.close();
  }

  private writerOf(header: ImportHeader): ImportWriter {
    const writer = this.writers.get(header.id) ?? new ImportWriter(this.draft, header);
    this.writers.set(header.id, writer);
    return writer;
  }
}

function databaseIn({ databases }: Manifest, db: string): DatabaseRecord {
  const record = databases.find(({ name }) => name === db);
  return record ?? databases[databases.push({ name: db, schemas: [] }) - 1];
}
