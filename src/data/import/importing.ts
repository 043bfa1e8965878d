import { createSignal } from 'solid-js';
import type { ImportOptions, ImportReport, InputFile } from '../../../workers/model/import-report';
import type { OpenedFiles } from '../../../workers/model/restore-report';
import type { Task } from '../../../workers/model/task';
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

async function importData(files: InputFile[], options: ImportOptions, task: Task) {
  const opened = await engine.openFiles(files, options, task);
  const { report, restored } = opened;
  if (report) filesById.set(report.id, files);
  const db = report?.db ?? restored?.db;
  if (db !== undefined) await showImported(db, report?.id);
  return opened;
}

/** Rule files go to the Rules screen, once any data that came with them is in. */
export const imports = createImportQueue<OpenedFiles>(async (files, options, task) => {
  const texts = await engine.findRuleFiles(files);
  const rules = texts.flatMap((text, i) => (text ? { name: files[i].name, text } : []));
  const data = files.filter((_, i) => !texts[i]);
  const opened = data.length > 0 ? await importData(data, options, task) : {};
  if (rules.length > 0) (await import('../../rules/open')).openRuleFiles(rules);
  const attempt = imports.attempts().find((other) => other.files() === files);
  if (attempt && data.length === 0) imports.dismiss(attempt);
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
