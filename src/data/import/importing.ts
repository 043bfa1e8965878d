import { createSignal } from 'solid-js';
import type { ImportOptions, ImportReport, InputFile } from '../../../workers/model/import-report';
import type { OpenedDocument, OpenedFiles } from '../../../workers/model/opened-files';
import type { Task } from '../../../workers/model/task';
import { showData } from '../../query/page/open';
import { catalogSettled } from '../../sources/current';
import { engine } from '../../sources/engine';
import { pick } from '../../ui/FilePicker';
import { createImportQueue } from './import-queue';

export const [shownReport, setShownReport] = createSignal<ImportReport>();

/** What each import of this visit was read from. A browser lets go of files on a reload. */
const filesById = new Map<string, InputFile[]>();

/** Goes to a database and graphs something from it, over the bulk of what one import put there. */
export async function showImported(db: string, importId?: string): Promise<void> {
  const entry = (await engine.imports()).find(({ id }) => id === importId);
  await catalogSettled();
  showData(db, entry?.databases.length === 1 ? entry.span?.bulk : undefined);
}

let showDocuments: (documents: OpenedDocument[]) => Promise<void>;

/** The shell, which knows every screen, says here where documents go. */
export function sendDocumentsTo(show: typeof showDocuments): void {
  showDocuments = show;
}

/** Opens files of any kind. Documents go to their screens, once `show` has shown any data. */
export async function openFiles(
  files: InputFile[],
  options: ImportOptions,
  task: Task,
  show: typeof showImported,
): Promise<OpenedFiles> {
  const opened = await engine.openFiles(files, options, task);
  const { report, restored, documents } = opened;
  if (report) filesById.set(report.id, files);
  const db = report?.db ?? restored?.db;
  if (db !== undefined) await show(db, report?.id);
  if (documents.length > 0) await showDocuments(documents);
  return opened;
}

export const importQueue = createImportQueue<OpenedFiles>(async (files, options, task) => {
  const opened = await openFiles(files, options, task, showImported);
  const attempt = importQueue.attempts().find((other) => other.files() === files);
  if (attempt && !opened.report && !opened.restored) importQueue.dismiss(attempt);
  return opened;
});

export function hasFilesOf(report: ImportReport): boolean {
  return filesById.has(report.id);
}

/** Imports in place of an earlier import, asking for its files if they are no longer at hand. */
export function importAgain(report: ImportReport, options: ImportOptions): void {
  const start = (files: InputFile[]) => {
    setShownReport(undefined);
    importQueue.start(files, { ...options, replace: report.id });
  };
  const files = filesById.get(report.id);
  if (files) start(files);
  else pick('files', start);
}
