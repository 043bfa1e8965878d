import { FerulaError, messageOf } from '../../model/errors';
import { throwIfCanceled, type Task } from '../../model/task';
import { readBlob } from '../../persist/blob-stream';
import { streamsOf, type Manifest } from '../manifest';
import { ownerName } from '../segment';
import type { Snapshot } from '../snapshot';
import type { Store } from '../store';
import { carriedStreams, encodeHeader, lengthOf, type BackupHeader } from './backup-file';

interface BackupReport {
  bytes: number;
  /** Set when the file is whole, but lacks damaged writes, or the store could not note that it was made. */
  warning?: string;
}

/** The file shows one moment, whatever is written meanwhile. On failure the sink is aborted. */
export async function writeBackup(
  store: Store,
  incremental: boolean,
  sink: WritableStream<Uint8Array>,
  task: Task,
): Promise<BackupReport> {
  const writer = sink.getWriter();
  // What is rewritten after a full backup makes the next increment carry the same rows again.
  await store.compact();
  const { header, ...report } = await store
    .pin(async (snapshot) => {
      const header = headerFor(snapshot.manifest, incremental);
      const bytes = await writeFile(snapshot, header, writer, task);
      return { header, bytes, warning: snapshot.damagedLogs.at(0)?.message };
    })
    .catch(async (error) => {
      await writer.abort(error).catch(() => undefined);
      throw error;
    });
  if (incremental) return report;

  const { id, created, carried: streams } = header;
  const fullBackup = { id, created, streams, databases: header.manifest.databases };
  try {
    await store.write(({ draft }) => draft.edit((manifest) => (manifest.fullBackup = fullBackup)));
    return report;
  } catch (error) {
    // A full disk is when a backup is needed most, so failing to note it must not lose the file.
    return { ...report, warning: `Incremental backups cannot build on it. ${messageOf(error)}` };
  }
}

function headerFor(stored: Manifest, incremental: boolean): BackupHeader {
  const { fullBackup, ...manifest } = stored;
  if (incremental && !fullBackup) {
    throw new FerulaError('input', 'An incremental backup builds on a full one. Make that first.');
  }
  const base = incremental ? fullBackup : undefined;
  const inBase = new Set(base?.streams);
  const streams = manifest.imports.flatMap(streamsOf).map(({ id }) => id);
  return {
    id: crypto.randomUUID(),
    created: Date.now(),
    base,
    manifest,
    carried: streams.filter((id) => !inBase.has(id)),
  };
}

async function writeFile(
  { kv, manifest }: Snapshot,
  header: BackupHeader,
  writer: WritableStreamDefaultWriter<Uint8Array>,
  { signal, onProgress }: Task,
): Promise<number> {
  const start = encodeHeader(header);
  const carried = new Set(header.carried);
  const total = start.length + lengthOf(carriedStreams(header));
  let done = start.length;
  await writer.write(start);
  for (const record of manifest.imports) {
    for (const stream of streamsOf(record).filter(({ id }) => carried.has(id))) {
      for (const number of stream.checksums.keys()) {
        throwIfCanceled(signal);
        const blob = await readBlob(kv, stream, number, ownerName(record));
        await writer.write(blob);
        onProgress?.({ done: (done += blob.length), total, subject: record.name });
      }
    }
  }
  await writer.close();
  return total;
}
