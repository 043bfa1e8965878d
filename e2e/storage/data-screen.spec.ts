import type { Page } from '@playwright/test';
import { dropPaths, importText, openApp } from '../support/app';
import { expect, test } from '../support/fixtures';
import { expectAccessible, screenshots } from '../support/looks';
import { noisyLines, samplesOf, START } from './stored';

const LINES = `${noisyLines('load', 50_000)}
disk,host=h0,mount=/ free=12i,note="<b>ok</b>",healthy=true ${START}`;

const button = (page: Page, name: string | RegExp) =>
  page.getByRole('button', { name, exact: true });

async function review(page: Page, name: string): Promise<void> {
  await screenshots(page, name);
  await expectAccessible(page);
}

async function type(page: Page, statement: string) {
  await page.getByLabel('Statement').fill(statement);
  await page.keyboard.press('Enter');
  return page.getByRole('article').filter({ hasText: statement }).first();
}

test('measurements are listed, browsed, counted and deleted', async ({ page }) => {
  await openApp(page, '?screen=data');
  await screenshots(page, 'data-empty');
  await importText(page, LINES);
  const cells = page.getByRole('row').filter({ hasText: 'load' }).getByRole('cell');
  await expect(cells).toHaveText([
    'load',
    '50,000',
    '10',
    /kB$/,
    '1 tag, 1 field',
    'host, time',
    '2023-11-14 22:13:20 – 23:36:39 UTC',
  ]);
  await expect(page.getByText(/of .* used/)).toBeVisible();
  await review(page, 'data-measurements');

  await button(page, 'load').click();
  await expect(page.getByText('Reads 5 of 5 fragments')).toBeVisible();
  await page.getByLabel('Filter rows').fill("host = 'h0' AND");
  await page.keyboard.press('Enter');
  await expect(page.getByText(/Expected a column/)).toBeVisible();
  await page.getByLabel('Filter rows').fill("host = 'h0'");
  await page.keyboard.press('Enter');
  await expect(page.getByText('Reads 1 of 5 fragments')).toBeVisible();
  await expect(page.getByText('The oldest 1,000 of 5,000 rows')).toBeVisible();
  await review(page, 'data-rows');

  await page.getByRole('tab', { name: 'Cardinality' }).click();
  await button(page, 'host 10').click();
  await expect(page.getByRole('list', { name: 'Values of host' })).toContainText(/^h03h11/);
  await review(page, 'data-cardinality');

  await button(page, 'Database actions').click();
  await page.getByRole('menuitem', { name: 'Delete series' }).click();
  await page.getByLabel('Selector').fill('load{host=~"h[12]"}');
  await expect(page.getByText('load{host="h2"}')).toBeVisible();
  await screenshots(page, 'data-delete-series');
  await button(page, 'Delete 2 series').click();
  await expect.poll(() => samplesOf(page, 'load')).toBe(40_000);

  await page.getByRole('tab', { name: 'Measurements' }).click();
  await button(page, 'disk').click();
  await expect(page.getByRole('cell', { name: '<b>ok</b>' })).toBeVisible();
  await button(page, 'Delete measurement').click();
  await button(page, 'Cancel').click();
  await expect(page.getByText('2 measurements ·')).toBeVisible();
  await button(page, 'Delete measurement').click();
  await button(page, 'Delete').click();
  await expect(page.getByText('1 measurement ·')).toBeVisible();
  await button(page, 'Database actions').click();
  await page.getByRole('menuitem', { name: 'Delete database' }).click();
  await button(page, 'Delete').click();
  await expect(page.getByText('Nothing stored yet')).toBeVisible();
});

test('old data is deleted up to a typed time', async ({ page }) => {
  await openApp(page, '?screen=data');
  await importText(page, LINES);
  await button(page, 'Database actions').click();
  await page.getByRole('menuitem', { name: 'Delete old data' }).click();
  await page.getByLabel('Older than').fill('2020-01-01');
  await expect(page.getByText('Nothing is older than')).toBeVisible();
  await expect(button(page, 'Delete old data')).toBeDisabled();
  await page.getByLabel('Older than').fill('2023-11-14 22:30');
  await expect(page.getByText('What stays is 2023-11-14 22:30:00 – 23:36:39 UTC')).toBeVisible();
  await review(page, 'data-delete-old');
  await button(page, 'Delete old data').click();
  await expect.poll(() => samplesOf(page, 'load')).toBe(40_000);
});

test('the console declares, writes, reads and refuses', async ({ page }) => {
  await page.addInitScript(() => {
    navigator.storage.persist = async () => Boolean((document.body.dataset.asked = 'yes'));
  });
  await openApp(page, '?screen=data&view=console');
  await screenshots(page, 'data-console-empty');
  await expect(await type(page, 'CREATE DATABASE lab; use lab')).toContainText('Using');
  await expect(page.getByRole('heading', { name: 'lab' })).toBeVisible();
  await expect(page.locator('body')).toHaveAttribute('data-asked');
  const declaration = 'CREATE MEASUREMENT ping (site string tag, rtt int field default 7)';
  await expect(await type(page, declaration)).toContainText('Declared ping');
  await expect(await type(page, `INSERT ping,site=oslo up=true ${START}`)).toContainText('1 row');
  await expect(await type(page, 'INSERT ping rtt="x"')).toContainText('declared as integer');
  const answer = await type(page, 'SELECT * FROM ping');
  await expect(answer.getByRole('cell')).toHaveText(['2023-11-14T22:13:20Z', 'oslo', '7', 'true']);
  await type(page, 'SHOW USERS');
  await expect(page.getByText(/SHOW USERS is not supported.*DROP MEASUREMENT/)).toBeVisible();
  await review(page, 'data-console');
});

test('backups restore in another browser, and its second tab sees them', async ({
  page,
  browser,
  site,
}) => {
  async function save(kind: string): Promise<string> {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      button(page, kind).click(),
    ]);
    const path = test.info().outputPath(download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }
  await openApp(page, '?screen=data');
  await importText(page, noisyLines('early', 1000));
  await expect(button(page, 'Incremental')).toBeDisabled();
  const full = await save('Full backup');
  await importText(page, noisyLines('late', 100));
  const increment = await save('Incremental');
  await screenshots(page, 'data-backup');

  const elsewhere = await browser.newContext({ serviceWorkers: 'block' });
  const [first, second] = [await elsewhere.newPage(), await elsewhere.newPage()];
  await Promise.all([openApp(first, site.url), openApp(second, `${site.url}?screen=data`)]);
  await dropPaths(first, [increment]);
  await expect(first.getByText('needs the full backup made at')).toBeVisible();
  await dropPaths(first, [increment, full]);
  await expect(first.getByText('Restored 1,100 rows to prom.')).toBeVisible();
  await expect(second.getByText('2 measurements · 1,100 rows')).toBeVisible();
  expect([await samplesOf(second, 'early'), await samplesOf(second, 'late')]).toEqual([1000, 100]);
  await elsewhere.close();
});
