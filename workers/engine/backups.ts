import type { ImportOptions, InputFile } from '../model/import-report';
import type { OpenedFiles } from '../model/restore-report';
import type { Task } from '../model/task';
import { isBackup } from '../store/backup/backup-file';
import { restoreBackups } from '../store/backup/restore';
import { writeBackup } from '../store/backup/write-backup';
import type { EngineContext } from './context';
import { imports } from './imports';

export function backups(context: Pick<EngineContext, 'store'>) {
  const { store } = context;
  const { importFiles } = imports(context);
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

    /** Restores the backups among the files, then imports the rest. `options` apply to those. */
    async openFiles(
      files: InputFile[],
      options: ImportOptions = {},
      task: Task = {},
    ): Promise<OpenedFiles> {
      const saved: InputFile[] = [];
      const dumps: InputFile[] = [];
      for (const file of files) ((await isBackup(file)) ? saved : dumps).push(file);
      const restored = saved.length > 0 ? await restoreBackups(store, saved, task) : undefined;
      if (restored && dumps.length === 0) return { restored };
      return { restored, report: await importFiles(dumps, options, task) };
    },
  };
}
