// Every call here needs `COMMIT_LOCK`, and a state that has been refreshed under it.
import { FerulaError } from '../../model/errors';
import { labelValue, METRIC_NAME } from '../../model/labels';
import { NAMELESS_MEASUREMENT } from '../../model/rows';
import { Pacer } from '../../model/task';
import { trackWrites } from '../../persist/blob-stream';
import { applyDeclared } from '../batch/declared';
import {
  importIn,
  isRunning,
  liveKeys,
  nextSequence,
  runningImport,
  schemaOf,
  writeContext,
  type Manifest,
  type RunningImport,
} from '../manifest';
import { setMetadata, writeMetadata } from '../metadata';
import type { StoreState } from '../state';
import type { Sweeper } from '../sweeper';
import { Head, type SmallWrite } from './head';
import { SeriesTable } from './series-table';

/** Room for a manifest, a catalog and the rounding of a few files to whole blocks. */
const SPARE_BYTES = 128 * 1024;

/** Appends small writes to logs, and makes logs into segments. */
export class LogWriter {
  constructor(
    private readonly state: StoreState,
    private readonly sweeper: Sweeper,
    private readonly headWrites: number,
    private readonly onFlush: () => void,
  ) {}

  async append(target: RunningImport, write: SmallWrite): Promise<void> {
    const { state } = this;
    const header = runningImport(target);
    const ownerNow = () => state.manifest.imports.find(({ id }) => id === header.id);
    const headNow = () => {
      const head = state.head(ownerNow()?.logs?.at(-1)?.id);
      return head?.damagedKey ? undefined : head;
    };
    refuseMisfits(state.manifest, target.db, write);
    const known = headNow();
    if (known && (known.full || known.length >= this.headWrites)) await this.flush(known);
    if (!(await this.hasRoom())) {
      await this.flushAll();
      if (!(await this.hasRoom())) throw nearlyFull();
    }

    const head = headNow() ?? new Head({ id: crypto.randomUUID(), database: target.db });
    const owner = ownerNow() ?? { ...header, segments: [], metadata: [] };
    const metadata = await head.newMetadata(state.kv, owner, write.metadata ?? []);
    const sequence = Math.max(nextSequence(state.manifest), head.sequence + 1);
    const entry = head.encode({ ...write, metadata }, sequence);
    if (!entry) return;
    if (head.length > 0) return state.append(head, entry);

    // A log starts with its first entry, so a write that fails leaves no empty import.
    const manifest = structuredClone(state.manifest);
    const record = importIn(manifest, header);
    record.logs = [...(record.logs ?? []), head.log];
    try {
      await state.kv.put(head.keyOf(0), entry);
      await state.swap(manifest);
    } catch (error) {
      void this.sweeper.discard([head.keyOf(0)]);
      throw error;
    }
  }

  /** Makes a segment of each head, or of each head of these databases. */
  async flushAll(databases?: ReadonlySet<string>): Promise<void> {
    for (const head of this.state.heads()) {
      if (!head.damagedKey && (databases?.has(head.log.database) ?? true)) await this.flush(head);
    }
  }

  private async flush(head: Head): Promise<void> {
    const { state } = this;
    const { id, database } = head.log;
    const before = liveKeys(state.manifest);
    const manifest = structuredClone(state.manifest);
    const [record] = manifest.imports.filter(({ logs }) => logs?.some((log) => log.id === id));
    const writes = trackWrites(state.kv);
    try {
      const segment = await head.writeSegment(writeContext(writes.kv, manifest, new Pacer()));
      if (segment) record.segments.push(segment);
      const said = head.metadata();
      const stream = said.length > 0 && (await writeMetadata(writes.kv, record, database, said));
      if (stream) setMetadata(record, database, stream);
      const others = record.logs?.filter((log) => log.id !== id);
      record.logs = others?.length ? others : undefined;
      await state.swap(manifest, { tidying: true });
    } finally {
      await writes.settled();
      void this.sweeper.discard([...before, ...writes.keys]);
    }
    // No reader needs these, as heads are in memory.
    const keys = Array.from({ length: head.length }, (_, entry) => head.keyOf(entry));
    await state.kv.remove(keys).catch(() => undefined);
    this.onFlush();
  }

  /**
   * Deleting needs room too: for the heads as segments, then for one segment written anew. Writes
   * that never end would take the last of it, so they are refused before.
   */
  private async hasRoom(): Promise<boolean> {
    const { state } = this;
    const free = await state.kv.freeBytes?.();
    if (free === undefined) return true;
    const largest = state.manifest.imports
      .filter(isRunning)
      .flatMap(({ segments }) => segments)
      .reduce((most, { data, catalog }) => Math.max(most, data.length + catalog.length), 0);
    const logged = state.heads().reduce((sum, head) => sum + head.bytes, 0);
    return free >= SPARE_BYTES + largest + 2 * logged;
  }
}

function nearlyFull(): FerulaError {
  return new FerulaError(
    'quota',
    'The disk is all but full, so nothing was written. Its last room is kept for deleting: ' +
      'delete old data, or free some space, and write again.',
  );
}

/** Once a write is in a log it must become a segment, so declarations are held against it first. */
function refuseMisfits(manifest: Manifest, db: string, { series = [], batches = [] }: SmallWrite) {
  if (!manifest.databases.some(({ name, schemas }) => name === db && schemas.length > 0)) return;
  const table = new SeriesTable();
  const { samples, added } = table.number(
    series.filter(({ labels }) =>
      schemaOf(manifest, db, labelValue(labels, METRIC_NAME) || NAMELESS_MEASUREMENT),
    ),
  );
  table.add(added, 0);
  for (const batch of [...batches, ...table.batches(db, [samples])]) {
    const schema = schemaOf(manifest, db, batch.measurement);
    if (schema) applyDeclared(batch, schema);
  }
}
