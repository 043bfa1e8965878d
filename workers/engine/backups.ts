import type { InputFile } from '../model/import-report';
import type { Task } from '../model/task';
import { restoreBackups } from '../store/backup/restore';
import { writeBackup } from '../store/backup/write-backup';
import type { EngineContext } from './context';

export function backups({ store }: Pick<EngineContext, 'store'>) {
  return {
    /** Writes every database to the sink and closes it. Servers and their secrets are not stored here. */
    backup: (kind: { incremental: boolean }, sink: WritableStream<Uint8Array>, task: Task = {}) =>
      writeBackup(store, kind.incremental, sink, task),

    /** The backup that an incremental one would build on. */
    async lastFullBackup(): Promise<{ created: number } | undefined> {
      const { fullBackup } = store.snapshot().manifest;
      return fullBackup && { created: fullBackup.created };
    },

    /** Adds to what is stored, all or nothing. */
    restore: (files: InputFile[], task: Task = {}) => restoreBackups(store, files, task),
  };
}
