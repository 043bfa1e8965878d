import { sortInputs } from '../ingest/open/sort-inputs';
import type { ImportOptions, InputFile } from '../model/import-report';
import type { OpenedFiles } from '../model/opened-files';
import type { Task } from '../model/task';
import { restoreBackups } from '../store/backup/restore';
import type { EngineContext } from './context';
import { importing } from './imports';

export function opening(context: Pick<EngineContext, 'store'>) {
  const { store } = context;
  const { importFiles } = importing(context);
  return {
    /**
     * The one way in for files. It restores the backups, then imports the dumps, to which `options`
     * apply, and hands back the documents.
     */
    async openFiles(
      files: InputFile[],
      options: ImportOptions = {},
      task: Task = {},
    ): Promise<OpenedFiles> {
      const { backups, documents, dumps } = await sortInputs(files);
      const restored = backups.length > 0 ? await restoreBackups(store, backups, task) : undefined;
      if (dumps.length === 0 && files.length > 0) return { restored, documents };
      return { restored, documents, report: await importFiles(dumps, options, task) };
    },
  };
}
