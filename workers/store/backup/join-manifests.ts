import { holdsData, type ImportRecord, type Manifest, type SegmentRecord } from '../manifest';

interface Placed {
  owner: ImportRecord;
  segment: SegmentRecord;
}

/**
 * Adds to `store` all that `backup` has and it lacks. Nothing stored is removed, but for a segment
 * that deleting cut down from one of the backup's, which has all its rows.
 */
export function joinManifests(store: Manifest, backup: Manifest): void {
  if (store.imports.length + store.databases.length === 0) store.settings = backup.settings;
  joinDatabases(store, backup);
  const order = inOrder(store.imports, (record) => record);
  const owners = new Map(backup.imports.map((record) => [record, joinImport(store, record)]));

  // A segment goes right after the one that it followed. So it keeps its place among its own, and
  // what only the store has stays on top, where it wins.
  let next = 0;
  for (const placed of inOrder(backup.imports, (record) => owners.get(record) ?? record)) {
    const { owner, segment } = placed;
    const kin = order.findIndex(
      (other) => covers(other.segment, segment) || covers(segment, other.segment),
    );
    if (kin >= 0) {
      if (!covers(order[kin].segment, segment)) order[kin].segment = segment;
      next = Math.max(next, kin + 1);
      continue;
    }
    const earlier = order.findLastIndex(
      (other) => other.owner === owner && other.segment.sequence < segment.sequence,
    );
    next = Math.max(next, earlier + 1);
    order.splice(next++, 0, placed);
  }

  for (const record of store.imports) record.segments = [];
  let sequence = 0;
  for (const { owner, segment } of order) {
    sequence = Math.max(sequence + 1, segment.sequence);
    owner.segments.push({ ...segment, sequence });
  }
  store.imports = store.imports.filter(holdsData);
  store.imports.sort((a, b) => a.created - b.created);
}

/** Whether `a` has every row of `b`. */
function covers(a: SegmentRecord, b: SegmentRecord): boolean {
  return a.data.id === b.data.id || (b.cutFrom?.includes(a.data.id) ?? false);
}

function inOrder(imports: ImportRecord[], ownerOf: (record: ImportRecord) => ImportRecord) {
  return imports
    .flatMap((record) =>
      record.segments.map((segment): Placed => ({ owner: ownerOf(record), segment })),
    )
    .sort((a, b) => a.segment.sequence - b.segment.sequence);
}

/** The store's record of an import, made if need be. Its segments are left to the caller. */
function joinImport(store: Manifest, record: ImportRecord): ImportRecord {
  // Every store calls its running import the same, so only the time tells them apart.
  const taken = store.imports.some(
    ({ id, created }) => id === record.id && created !== record.created,
  );
  const renamed = { id: `${record.id}@${record.created}`, name: `${record.name} (restored)` };
  const wanted = { ...record, ...(taken && renamed), segments: [], metadata: [] };
  const owner: ImportRecord = store.imports.find(({ id }) => id === wanted.id) ?? wanted;
  if (owner === wanted) store.imports.push(owner);
  const described = new Set(owner.metadata.map(({ database }) => database));
  const stored = new Set(store.imports.flatMap(({ metadata }) => metadata.map((m) => m.stream.id)));
  owner.metadata.push(
    ...record.metadata.filter((m) => !described.has(m.database) && !stored.has(m.stream.id)),
  );
  return owner;
}

function joinDatabases(store: Manifest, backup: Manifest): void {
  for (const { name, schemas } of backup.databases) {
    const database = store.databases.find((other) => other.name === name);
    const declared = new Set(database?.schemas.map(({ measurement }) => measurement));
    const added = schemas.filter(({ measurement }) => !declared.has(measurement));
    if (database) database.schemas.push(...added);
    else store.databases.push({ name, schemas: added });
  }
}
