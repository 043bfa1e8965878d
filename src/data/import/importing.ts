import { createSignal } from 'solid-js';
import type { ImportOptions, ImportReport, InputFile } from '../../../workers/model/import-report';
import { showData } from '../../explorer/open';
import { catalogSettled } from '../../sources/current';
import { engine } from '../../sources/engine';
import { pick } from './FilePicker';
import { createImportQueue } from './import-queue';

/** The text in the paste dialog, while that is open. */
export const [pastedText, setPastedText] = createSignal<string>();
export const [shownReport, setShownReport] = createSignal<ImportReport>();

/** What each import of this visit was read from. A browser lets go of files on a reload. */
const filesById = new Map<string, InputFile[]>();

/** Goes to a database and graphs something from it, over the bulk of what one import put there. */
export async function showImported(db: string, importId?: string): Promise<void> {
  const entry = (await engine.imports()).find(({ id }) => id === importId);
  await catalogSettled();
  showData(db, entry?.databases.length === 1 ? entry.span?.bulk : undefined);
}

export const imports = createImportQueue(async (files, options, task) => {
  const opened = await engine.openFiles(files, options, task);
  const { report, restored } = opened;
  if (report) filesById.set(report.id, files);
  const db = report?.db ?? restored?.db;
  if (db !== undefined) await showImported(db, report?.id);
  return opened;
});

export function hasFilesOf(report: ImportReport): boolean {
  return filesById.has(report.id);
}

/** Imports in place of an earlier import, asking for its files if they are no longer at hand. */
export function importAgain(report: ImportReport, options: ImportOptions): void {
  const start = (files: InputFile[]) => {
    setShownReport(undefined);
    imports.start(files, { ...options, replace: report.id });
  };
  const files = filesById.get(report.id);
  if (files) start(files);
  else pick('files', start);
}
