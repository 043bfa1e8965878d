import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { test, type Locator, type Page } from '@playwright/test';
import type { Labels } from '../../workers/model/labels';

/** Opens the app, at `search` or a whole URL, and waits until its engine answers. */
export async function openApp(page: Page, search = ''): Promise<void> {
  await page.goto(search || './');
  await engineReady(page);
}

export async function engineReady(page: Page): Promise<void> {
  await page.waitForFunction(() => 'ferula' in window);
}

/** The strip under the header, where imports, storage and updates report. */
export const notices = (page: Page) => page.getByRole('region', { name: 'Notices' });

/**
 * Replaces the text of a CodeMirror editor. `fill` selects through the DOM, and an editor that is just
 * taking the focus may put its own selection back, so that the new text is added to the old.
 */
export async function retype(editor: Locator, text: string): Promise<void> {
  await editor.press('ControlOrMeta+a');
  await (text === '' ? editor.press('Delete') : editor.page().keyboard.insertText(text));
}

/** Writes files into the test's own folder, and gives their paths. A name may include folders. */
export function writeFiles(files: Record<string, string | Uint8Array>): Promise<string[]> {
  return Promise.all(
    Object.entries(files).map(async ([name, content]) => {
      const path = test.info().outputPath('files', name);
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, content);
      return path;
    }),
  );
}

/** Drags files or folders from disk onto the page. The browser itself raises the events. */
export async function dropPaths(page: Page, paths: string[]): Promise<void> {
  const browser = await page.context().newCDPSession(page);
  const data = { items: [], files: paths, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await browser.send('Input.dispatchDragEvent', { type, x: 200, y: 300, data });
  }
  await browser.detach();
}

export async function dropFiles(page: Page, files: Record<string, string | Uint8Array>) {
  await dropPaths(page, await writeFiles(files));
}

/** Stores text through `window.ferula`, for tests that are not about importing. */
export async function importText(page: Page, text: string, options: { db?: string } = {}) {
  await page.evaluate(
    async ([text, options]) => {
      await window.ferula.importFile(new File([text], 'data.lp'), options);
    },
    [text, options] as const,
  );
}

/** An instant query through `window.ferula`, as plain arrays. */
export function queryValues(
  page: Page,
  request: { query: string; time: number; db?: string },
): Promise<{ labels: Labels; values: number[] }[]> {
  return page.evaluate(async (request) => {
    const { series } = await window.ferula.query(request);
    return series.map(({ labels, values }) => ({ labels, values: [...values] }));
  }, request);
}
