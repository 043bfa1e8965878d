import type { SortedInputs } from '../ingest/open/sort-inputs';
import type { PutAside } from '../ingest/open/spool';
import type { ImportOptions, InputFile } from '../model/import-report';
import type { DumpSurvey, OpenedFiles, SurveyedFiles } from '../model/opened-files';
import { Pacer, type Task } from '../model/task';
import type { EngineContext } from './context';
import { importDumps, selectionOf } from './imports';

/** Without `putAside`, what large archives unpack to is kept in blobs. */
type Unpacking = Task & { putAside?: PutAside };

export function opening({ store }: Pick<EngineContext, 'store'>) {
  /** By ticket, the files that have been unpacked and await an answer. */
  const surveyed = new Map<string, SortedInputs>();

  async function sort(files: InputFile[], task: Unpacking): Promise<SortedInputs> {
    const { sortInputs } = await import('../ingest/open/sort-inputs');
    return sortInputs(files, task, task.putAside);
  }

  async function open(sorted: SortedInputs, options: ImportOptions, task: Task) {
    const { backups, documents, dumps } = sorted;
    const restored =
      backups.length > 0
        ? await (await import('../store/backup/restore')).restoreBackups(store, backups, task)
        : undefined;
    if (dumps.length === 0 && backups.length + documents.length > 0) return { restored, documents };
    return { restored, documents, report: await importDumps(store, sorted, options, task) };
  }

  function take(ticket: string): SortedInputs | undefined {
    const sorted = surveyed.get(ticket);
    surveyed.delete(ticket);
    return sorted;
  }

  return {
    /**
     * The one way in for files. It unpacks archives, restores the backups, then imports the dumps, to
     * which `options` apply, and hands back the documents. A `ticket` spares it the unpacking.
     */
    async openFiles(
      files: InputFile[],
      { ticket = '', ...options }: ImportOptions & { ticket?: string } = {},
      task: Task = {},
    ): Promise<OpenedFiles> {
      return open(take(ticket) ?? (await sort(files, task)), options, task);
    },

    /** Unpacks files and tells how large their data folders are. Its ticket must be used or dropped. */
    async surveyFiles(files: InputFile[], task: Unpacking = {}): Promise<SurveyedFiles> {
      const sorted = await sort(files, task);
      const pacer = new Pacer(task.signal);
      const yieldTurn = async () => (pacer.due() ? pacer.pause() : undefined);
      const surveys: DumpSurvey[] = [];
      let hasOwnDatabases = false;
      for (const dump of sorted.dumps) {
        if ('file' in dump || !dump.survey) continue;
        surveys.push(await dump.survey(yieldTurn));
        hasOwnDatabases ||= dump.database !== undefined;
      }
      const ticket = crypto.randomUUID();
      surveyed.set(ticket, sorted);
      const survey = surveys.length > 0 ? surveys.reduce(addSurveys) : undefined;
      return { ticket, name: sorted.name, survey, hasOwnDatabases };
    },

    /** Fails as an import with these options would, but at once. */
    async checkImportOptions(options: ImportOptions): Promise<void> {
      (await import('../ingest/options')).checkOptions(options);
      selectionOf(options);
    },

    dropTicket: async (ticket: string) => void take(ticket),
  };
}

function addSurveys(a: DumpSurvey, b: DumpSurvey): DumpSurvey {
  const span =
    a.span && b.span
      ? { start: Math.min(a.span.start, b.span.start), end: Math.max(a.span.end, b.span.end) }
      : (a.span ?? b.span);
  return { span, series: a.series + b.series, samples: a.samples + b.samples };
}
