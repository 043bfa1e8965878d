import { FerulaError, messageOf } from '../../model/errors';
import { throwIfCanceled, type Task } from '../../model/task';
import { readBlob } from '../../persist/blob-stream';
import type { Draft } from '../draft';
import { streamsOf } from '../manifest';
import { ownerName } from '../segment';
import type { Store } from '../store';
import { carriedStreams, encodeHeader, lengthOf, type BackupHeader } from './backup-file';

interface BackupReport {
  bytes: number;
  /** Set when the file is whole, but the store could not note that it was made. */
  warning?: string;
}

/** Writers wait meanwhile, so the file shows one moment. On failure the sink is aborted. */
export async function writeBackup(
  store: Store,
  incremental: boolean,
  sink: WritableStream<Uint8Array>,
  task: Task,
): Promise<BackupReport> {
  const writer = sink.getWriter();
  let bytes: number | undefined;
  // A merge after a full backup would make the next increment carry the same rows again.
  await store.idle();
  try {
    return await store.write(async ({ draft }) => {
      const header = headerFor(draft, incremental);
      bytes = await writeFile(draft, header, writer, task);
      const { id, created, carried: streams } = header;
      const databases = structuredClone(draft.manifest.databases);
      if (!incremental) draft.manifest.fullBackup = { id, created, streams, databases };
      return { bytes };
    }, task.signal);
  } catch (error) {
    // A full disk is when a backup is needed most, so failing to note it must not lose the file.
    if (bytes !== undefined) {
      return { bytes, warning: `Incremental backups cannot build on it. ${messageOf(error)}` };
    }
    await writer.abort(error).catch(() => undefined);
    throw error;
  }
}

function headerFor(draft: Draft, incremental: boolean): BackupHeader {
  const { fullBackup, ...manifest } = draft.manifest;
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
  { kv, manifest }: Draft,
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
