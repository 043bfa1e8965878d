import { FerulaError } from '../../model/errors';
import type { InputFile } from '../../model/import-report';
import type { RestoreReport } from '../../model/restore-report';
import { throwIfCanceled, type Task } from '../../model/task';
import { blobKeys } from '../../persist/blob-stream';
import { checksum } from '../../persist/checksum';
import type { Draft } from '../draft';
import { isSame, liveKeys, streamsOf, type Manifest, type BackupRecord } from '../manifest';
import { Snapshot } from '../snapshot';
import type { Store } from '../store';
import { carriedStreams, lengthOf, openBackup, readBlobs, type BackupFile } from './backup-file';
import { checkDeclarations } from './check-declarations';
import { joinManifests } from './join-manifests';
import { yieldSharedWrites } from './shared-writes';

/** Adds the backups to the store in one commit. An increment's base is among them, or stored. */
export async function restoreBackups(
  store: Store,
  files: readonly InputFile[],
  task: Task,
): Promise<RestoreReport> {
  if (files.length === 0) throw new FerulaError('input', 'Choose a backup file to restore.');
  const backups: BackupFile[] = [];
  for (const file of files) backups.push(await openBackup(file));
  const latest = latestOfEachChain(backups);

  return store.write(async (tx) => {
    const { draft } = tx;
    await tx.beginRewrite();
    const before = await tx.snapshot();
    const available = new Set([
      ...liveKeys(before.manifest),
      ...backups.flatMap(({ header }) => carriedStreams(header).flatMap(blobKeys)),
    ]);
    for (const backup of latest) {
      for (const db of databasesIn(backup.header.manifest)) draft.gaining.add(db);
      draft.edit((stored) => {
        const { base, manifest } = structuredClone(backup.header);
        if (base) repeatDeletions(stored, base, manifest);
        joinManifests(stored, manifest);
      });
      if ([...liveKeys(draft.manifest)].some((key) => !available.has(key))) throw noBase(backup);
    }
    const repaired = await copyBlobs(draft, liveKeys(before.manifest), backups, task);
    if (repaired > 0) draft.edit((stored) => (stored.repairs = (stored.repairs ?? 0) + 1));
    const after = await tx.snapshot();
    checkDeclarations(before, after, latest);
    // The small writes in heads, and all that is committed meanwhile, must fit too.
    const checkLater = (now: Snapshot) =>
      checkDeclarations(now, new Snapshot(now.kv, after.manifest, newIn(now, before)), []);
    await store.read(checkLater);
    draft.conditions.push(checkLater);

    const restored = new Set(newIn(after, before).map(({ record }) => record.data.id));
    await tx.beginRewrite([...draft.gaining]);
    await yieldSharedWrites(draft, restored);

    const names = new Set(latest.flatMap(({ header }) => databasesIn(header.manifest)));
    const databases = after.databases().filter(({ name }) => names.has(name));
    return {
      files: files.map(({ name }) => name),
      created: Math.max(...latest.map(({ header }) => header.created)),
      databases: databases.map(({ name }) => name),
      db: databases.toSorted((a, b) => b.rows - a.rows).at(0)?.name,
      rows: rowsIn(after) - rowsIn(before),
      changed: !isSame(after.manifest, before.manifest),
      repaired,
    };
  }, task.signal);
}

function newIn(later: Snapshot, earlier: Snapshot) {
  const known = new Set(earlier.segments.map(({ record }) => record.data.id));
  return later.segments.filter(({ record }) => !known.has(record.data.id));
}

const rowsIn = (snapshot: Snapshot) => snapshot.databases().reduce((sum, db) => sum + db.rows, 0);

const databasesIn = ({ databases, imports }: Manifest) => [
  ...databases.map(({ name }) => name),
  ...imports.flatMap(({ segments }) => segments.flatMap((segment) => segment.databases)),
];

/** Of a full backup and its increments only the newest counts; the rest supply blobs. Oldest first. */
function latestOfEachChain(backups: readonly BackupFile[]): BackupFile[] {
  const byAge = backups
    .toSorted((a, b) => a.header.manifest.revision - b.header.manifest.revision)
    .map((backup) => [backup.header.base?.id ?? backup.header.id, backup] as const);
  return [...new Map(byAge).values()].sort((a, b) => a.header.created - b.header.created);
}

function noBase({ file, header }: BackupFile): FerulaError {
  const made = new Date(header.base?.created ?? header.created).toISOString();
  return new FerulaError(
    'input',
    `${file.name} is an incremental backup, and needs the full backup made at ` +
      `${made.slice(0, 19).replace('T', ' ')} UTC. Nothing was restored. Give both files together.`,
  );
}

/** Stores the blobs that are wanted and absent, and counts those that were there but damaged. */
async function copyBlobs(
  { kv, manifest }: Draft,
  stored: ReadonlySet<string>,
  backups: readonly BackupFile[],
  { signal, onProgress }: Task,
): Promise<number> {
  const wanted = liveKeys(manifest);
  const total = lengthOf(backups.flatMap(({ header }) => carriedStreams(header)));
  let done = 0;
  let repaired = 0;
  for (const backup of backups) {
    await readBlobs(backup, async (key, bytes) => {
      throwIfCanceled(signal);
      onProgress?.({ done: (done += bytes.length), total, subject: backup.file.name });
      if (!wanted.delete(key)) return;
      if (stored.has(key)) {
        const present = await kv.get(key).catch(() => undefined);
        if (present instanceof Uint8Array && checksum(present) === checksum(bytes)) return;
        repaired++;
      }
      await kv.put(key, bytes);
    });
  }
  return repaired;
}

/**
 * Takes out of `store` what a full backup had and its increment no longer has, so that restoring
 * one after the other ends where restoring both together does.
 */
function repeatDeletions(store: Manifest, base: BackupRecord, increment: Manifest): void {
  const gone = new Set(base.streams);
  for (const { id } of increment.imports.flatMap(streamsOf)) gone.delete(id);
  for (const record of store.imports) {
    record.segments = record.segments.filter(({ data }) => !gone.has(data.id));
    record.metadata = record.metadata.filter(({ stream }) => !gone.has(stream.id));
    if (record.kind === 'dashboard' && record.report && gone.has(record.report.id))
      delete record.report;
  }

  const spell = (declaration: object) => JSON.stringify(declaration);
  store.databases = store.databases.filter((database) => {
    const [earlier, later] = [base, increment].map(({ databases }) =>
      databases.find(({ name }) => name === database.name),
    );
    const dropped = new Set(earlier?.schemas.map(spell));
    for (const declaration of later?.schemas ?? []) dropped.delete(spell(declaration));
    database.schemas = database.schemas.filter((declaration) => !dropped.has(spell(declaration)));
    return !earlier || later !== undefined || database.schemas.length > 0;
  });
}
