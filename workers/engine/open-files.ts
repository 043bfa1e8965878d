import type { ImportOptions, InputFile } from '../model/import-report';
import type { OpenedFiles } from '../model/restore-report';
import type { Task } from '../model/task';
import { isBackup } from '../store/backup/backup-file';
import { restoreBackups } from '../store/backup/restore';
import type { EngineContext } from './context';
import { imports } from './imports';

export function opening(context: Pick<EngineContext, 'store'>) {
  const { store } = context;
  const { importFiles } = imports(context);
  return {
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
