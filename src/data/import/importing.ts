import { createSignal } from 'solid-js';
import type { ImportOptions, ImportReport, InputFile } from '../../../workers/model/import-report';
import type { OpenedDocument, OpenedFiles } from '../../../workers/model/opened-files';
import type { Task } from '../../../workers/model/task';
import { showData } from '../../query/page/open';
import { catalogSettled } from '../../sources/current';
import { engine } from '../../sources/engine';
import { pick } from '../../ui/FilePicker';
import type { NoticeAction } from '../../ui/Notice';
import { chooseOptions, ownDatabaseAfter, usualMeasurements } from './choices';
import { createImportQueue } from './import-queue';

export const [shownReport, setShownReport] = createSignal<ImportReport>();

/** What is said of a link whose files were stored already. */
export const [linkNotice, setLinkNotice] = createSignal<{ text: string; action: NoticeAction }>();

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
  options: ImportOptions & { ticket?: string },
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

/** As `openFiles`, for a person: it may ask first, and may then offer a database of its own. */
export async function openAsked(
  files: InputFile[],
  options: ImportOptions,
  task: Task,
  show = showImported,
): Promise<OpenedFiles & { ownDatabase?: string }> {
  const { ticket, ...surveyed } = await engine.surveyFiles(files, task);
  try {
    await catalogSettled();
    const before = options.replace === undefined ? usualMeasurements() : 0;
    const chosen = await chooseOptions(surveyed, options);
    const opened = await openFiles(files, { ...chosen, ticket }, task, show);
    const { report, restored } = opened;
    const attempt = importQueue.attempts().find((other) => other.files() === files);
    if (attempt && !report && !restored) importQueue.dismiss(attempt);
    return {
      ...opened,
      ownDatabase: report && !restored ? ownDatabaseAfter(report, before) : undefined,
    };
  } finally {
    await engine.dropTicket(ticket);
  }
}

export const importQueue = createImportQueue(openAsked);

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
