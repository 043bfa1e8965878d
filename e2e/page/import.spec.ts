import { readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import { button } from '../explorer/explorer';
import {
  dropFiles,
  dropPaths,
  importText,
  notices,
  openApp,
  queryValues,
  writeFiles,
} from '../support/app';
import { expect, test } from '../support/fixtures';
import { expectAccessible, screenshots } from '../support/looks';

const SECONDS = 1_700_000_000;
const TIME = SECONDS * 1000;

async function valuesOf(page: Page, query: string, where: { time?: number; db?: string } = {}) {
  const series = await queryValues(page, { query, time: TIME, ...where });
  return series.flatMap(({ values }) => values);
}

test('reports bad lines, and imports again in place of the first attempt', async ({ page }) => {
  await openApp(page);
  const lines = [
    `tank,site=north value=1,note="full" ${SECONDS}`,
    `tank fill level=3 ${SECONDS}`,
    `<img/src=x> ${SECONDS}`,
    `tank,site=north value=2 ${SECONDS}`,
  ];
  await dropFiles(page, { 'tank.lp': lines.join('\n') });
  await expect(notices(page)).toContainText('Imported tank.lp');
  await expect(notices(page)).toContainText('Skipped 2 bad lines');
  expect(await valuesOf(page, 'tank')).toEqual([2]);
  await screenshots(page, 'import-done');

  await button(notices(page), 'Report').click();
  const report = page.getByRole('dialog', { name: 'Import of tank.lp' });
  await expect(report).toContainText('line protocol, UTF-8, timestamps in seconds');
  await expect(report).toContainText('on line 1, replaced by line 4');
  await expect(report.getByRole('listitem')).toHaveText([
    /^Line 2,.*space/,
    /^Line 3,.*<img\/src=x>/,
  ]);
  await expect(report.getByRole('row').filter({ hasText: 'note' })).toContainText('not a metric');
  await expectAccessible(page);
  await screenshots(page, 'import-report');

  await report.getByLabel('Precision').selectOption('Milliseconds');
  await report.getByLabel('Naming').selectOption('plain');
  await report.getByLabel('Database').fill('farm');
  await button(report, 'Import again').click();
  await expect(notices(page)).toContainText('in farm');
  expect(await valuesOf(page, 'tank_value', { time: SECONDS })).toEqual([2]);
  expect(await valuesOf(page, 'tank', { db: 'prom' })).toEqual([]);
});

test('takes a folder, picked files and pasted text', async ({ page }) => {
  await openApp(page);
  const [inFolder] = await writeFiles({
    'dump/a.gz': Buffer.concat([
      gzipSync(`a value=1 ${SECONDS}\n`),
      gzipSync(`b value=2 ${SECONDS}`),
    ]),
    'dump/deeper/wide.lp': Buffer.from(`\ufeffc value=3 ${SECONDS}\r\n`, 'utf16le'),
    'dump/photo.png': Buffer.from('\x89PNG\r\n\x1a\n\0\0', 'latin1'),
    'dump/.hidden': `hidden value=1 ${SECONDS}`,
  });
  await dropPaths(page, [dirname(inFolder)]);
  await expect(notices(page)).toContainText(/Imported 2 of 3 files.*photo.png: Not imported/);

  await button(page, 'Import').click();
  const picker = page.waitForEvent('filechooser');
  await page.getByRole('menuitem', { name: 'Choose files…' }).click();
  await (await picker).setFiles(await writeFiles({ 'up.txt': `d 4 ${TIME}\n` }));
  await expect(notices(page)).toContainText('Imported up.txt');

  await page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', text);
    document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  }, `> insert e value=5 ${SECONDS}`);
  const dialog = page.getByRole('dialog', { name: 'Paste text' });
  await expect(dialog).toBeVisible();
  await screenshots(page, 'import-paste');
  await button(dialog, 'Import').click();
  await expect(notices(page)).toContainText('Imported Pasted text');
  expect(await valuesOf(page, 'sort({__name__=~".+"})')).toEqual([1, 2, 3, 4, 5]);
});

test('asks about an ambiguous date, and names what it cannot read', async ({ page }) => {
  await openApp(page);
  await dropFiles(page, { 'rain.csv': 'time,mm\n01/02/2024 10:00,7\n03/02/2024 10:00,9\n' });
  await expect(notices(page)).toContainText('One question about rain.csv');
  await dropFiles(page, { 'notes.pdf': '%PDF-1.7\n\0\0\0' });
  await expect(notices(page).getByRole('alert')).toContainText(/Could not import notes.pdf.*PDF/);
  await expect(button(notices(page), / first$/)).toHaveText(['Day first', 'Month first']);
  await screenshots(page, 'import-question');
  await button(notices(page), 'Day first').click();
  await expect(notices(page)).toContainText('Imported rain.csv');
  expect(await valuesOf(page, '{__name__=~".*mm"}', { time: Date.UTC(2024, 1, 3, 10) })).toEqual([
    9,
  ]);
});

test('shows progress, answers queries meanwhile, and cancels cleanly', async ({ page, site }) => {
  async function* endless() {
    for (let piece = 0; ; piece++) {
      yield `flood,piece=${piece} value=1 ${SECONDS}\n`.repeat(2000);
      await pause(10);
    }
  }
  const files = [{ name: 'flood.lp', size: 4e8, modified: 0, url: '/flood.lp' }];
  site.overrides.set('ferula/launch.json', JSON.stringify({ files, options: {}, remotes: [] }));
  site.overrides.set('flood.lp', endless);
  await openApp(page);
  await importText(page, `kept value=1 ${SECONDS}`);
  await openApp(page, '?launch');

  await expect(notices(page)).toContainText(/MB of 400 MB · [\d,]+ rows · about \d+ (s|min) left/);
  expect(await valuesOf(page, '{__name__=~".+"}')).toEqual([1]);
  await screenshots(page, 'import-progress');
  await button(notices(page), 'Cancel').click();
  await expect(notices(page)).toContainText('Canceled importing flood.lp');
  expect(await valuesOf(page, '{__name__=~".+"}')).toEqual([1]);
});

test('lists imports, exports a selection, and removes one', async ({ page }) => {
  await openApp(page);
  await importText(page, `tank,site=a value=1 ${SECONDS}\ntank,site=b value=2 ${SECONDS}`);
  await dropFiles(page, { 'fix.lp': `tank,site=a value=9 ${SECONDS}` });
  await expect(notices(page)).toContainText('Imported fix.lp');
  await openApp(page, '?screen=data');

  await button(page, 'Database actions').click();
  await page.getByRole('menuitem', { name: 'Export…' }).click();
  const dialog = page.getByRole('dialog', { name: 'Export prom' });
  await dialog.getByLabel('Format').selectOption('OpenMetrics');
  await dialog.getByLabel('Selector').fill('tank{site="a"}');
  const download = page.waitForEvent('download');
  await button(dialog, 'Export').click();
  const exported = await readFile(await (await download).path(), 'utf8');
  expect(exported.match(/^tank.*/gm)).toEqual([`tank{site="a"} 9 ${SECONDS}.000`]);
  await expect(dialog).toContainText('Exported 1 value');
  await screenshots(page, 'export');
  await button(dialog, 'Close').click();

  await button(page, 'Report of fix.lp').click();
  await expect(page.getByRole('dialog')).toContainText('no longer has the files');
  const picker = page.waitForEvent('filechooser');
  await button(page, 'Import again…').click();
  await (await picker).setFiles(await writeFiles({ 'fix.lp': `tank,site=b value=8 ${SECONDS}` }));
  await expect(notices(page)).toContainText('Imported fix.lp');
  expect(await valuesOf(page, 'tank')).toEqual([1, 8]);

  await page.getByRole('link', { name: 'Data' }).click();
  await button(page, 'Remove fix.lp').click();
  await button(page.getByRole('dialog'), 'Remove').click();
  await expect(page.getByRole('region', { name: 'Imports' }).getByRole('listitem')).toHaveCount(1);
  expect(await valuesOf(page, 'tank')).toEqual([1, 2]);
});
