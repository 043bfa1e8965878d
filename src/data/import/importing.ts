import { createSignal } from 'solid-js';
import type { ImportOptions, ImportReport, InputFile } from '../../../workers/model/import-report';
import type { TimeRange } from '../../../workers/model/time';
import { showData } from '../../explorer/open';
import { catalogSettled } from '../../sources/current';
import { engine } from '../../sources/engine';
import { chooseFiles } from './choose-files';
import { createImportQueue } from './import-queue';

/** The text in the paste dialog, while that is open. */
export const [pastedText, setPastedText] = createSignal<string>();
export const [shownReport, setShownReport] = createSignal<ImportReport>();

/** What each import of this visit was read from. A browser lets go of files on a reload. */
const filesById = new Map<string, InputFile[]>();

/** Goes to a database that has just been written, and graphs something from it. */
export async function showImported(db: string, span?: TimeRange): Promise<void> {
  await catalogSettled();
  showData(db, span);
}

export const imports = createImportQueue(async (files, options, task) => {
  const opened = await engine.openFiles(files, options, task);
  const { report, restored } = opened;
  if (report) filesById.set(report.id, files);
  const db = report?.db ?? restored?.db;
  if (db !== undefined) await showImported(db, report?.span);
  return opened;
});

export function pickAndImport(kind: 'files' | 'folder'): void {
  void chooseFiles(kind).then((files) => files && imports.start(files));
}

export function hasFilesOf(report: ImportReport): boolean {
  return filesById.has(report.id);
}

/** Imports in place of an earlier import, asking for its files if they are no longer at hand. */
export async function importAgain(report: ImportReport, options: ImportOptions): Promise<void> {
  const files = filesById.get(report.id) ?? (await chooseFiles('files'));
  if (!files) return;
  setShownReport(undefined);
  imports.start(files, { ...options, replace: report.id });
}
