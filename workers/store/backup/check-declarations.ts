import { FerulaError } from '../../model/errors';
import { schemaOf, type Manifest } from '../manifest';
import type { Snapshot } from '../snapshot';
import type { BackupFile } from './backup-file';

/**
 * Refuses a restore that would leave rows under a declaration other than the one that they were
 * written under. Keys decide which rows are the same row, so a later merge could lose some.
 */
export function checkDeclarations(
  before: Snapshot,
  after: Snapshot,
  backups: readonly BackupFile[],
): void {
  const check = (origin: Manifest, database: string, measurement: string) => {
    const declaredIn = (of: Manifest) => JSON.stringify(schemaOf(of, database, measurement));
    if (declaredIn(origin) === declaredIn(after.manifest)) return;
    throw new FerulaError(
      'input',
      `"${measurement}" in the database "${database}" is declared differently in the backup. ` +
        'Nothing was restored. Export and delete that measurement, then restore again.',
    );
  };
  const restored = backups.map(({ header }) => header.manifest);
  for (const origin of restored) {
    for (const { name, schemas } of origin.databases) {
      for (const { measurement } of schemas) check(origin, name, measurement);
    }
  }
  for (const origin of [before.manifest, ...restored]) {
    const own = new Set(origin.imports.flatMap(({ segments }) => segments.map((s) => s.data.id)));
    for (const { parts } of after.segments.filter(({ record }) => own.has(record.data.id))) {
      for (const part of parts) {
        for (const name of part.measurements()) check(origin, part.descriptor.database, name);
      }
    }
  }
}
