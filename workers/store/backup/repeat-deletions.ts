import { streamsOf, type BackupRecord, type Manifest } from '../manifest';

/**
 * Takes out of `store` what a full backup had and its increment no longer has, so that restoring
 * one after the other ends where restoring both together does.
 */
export function repeatDeletions(store: Manifest, base: BackupRecord, increment: Manifest): void {
  const gone = new Set(base.streams);
  for (const { id } of increment.imports.flatMap(streamsOf)) gone.delete(id);
  for (const record of store.imports) {
    record.segments = record.segments.filter(({ data }) => !gone.has(data.id));
    record.metadata = record.metadata.filter(({ stream }) => !gone.has(stream.id));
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
