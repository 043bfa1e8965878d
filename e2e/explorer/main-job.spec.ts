import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { dropFiles, openApp, retype } from '../support/app';
import { expect, test } from '../support/fixtures';
import { BUILT_APP } from '../support/site';
import {
  button,
  drawn,
  editor,
  expectRows,
  hourOf,
  linesAt,
  near,
  openWith,
  param,
  run,
  SHOP,
} from './explorer';

test('a dropped file is graphed at once, answers a query, and is there after a reload', async ({
  page,
}) => {
  await openApp(page);
  await dropFiles(page, { 'shop.lp': SHOP });
  await drawn(page, 'Graph of 3 series');
  await expect(editor(page)).toHaveText('rate(http_requests_total[5m])');
  await expect(button(page, '2021-06-01 10:00 – 11:00 UTC')).toBeVisible();

  const query = 'sum by (code) (irate(http_requests_total[5m]))';
  await retype(editor(page), '');
  await editor(page).pressSequentially(query);
  await editor(page).press('Enter');
  expect(['expr', 'range_input', 'end_input'].map((name) => param(page, `g0.${name}`))).toEqual([
    query,
    '1h',
    '2021-06-01 11:00:00',
  ]);

  async function expectAnswer() {
    // The axis runs from 0 to 6, and the rates are 6 and 1.
    await expect
      .poll(async () => linesAt(await drawn(page, 'Graph of 2 series'), 0.5))
      .toEqual(near(1, 1 / 6));
    await page.getByRole('tab', { name: 'Table' }).click();
    await expectRows(page, 'Result', ['200|6', '500|1']);
    await page.goBack();
  }
  await expectAnswer();
  await page.reload();
  await expectAnswer();
});

test('a link opened with no data keeps its query for the file that follows', async ({ page }) => {
  await openApp(page, '?g0.expr=heap_bytes&g0.tab=graph');
  await expect(page.getByText('There is no data in this browser yet.')).toBeVisible();
  await dropFiles(page, { 'shop.lp': SHOP });
  await drawn(page, 'Graph of 1 series');
  await expect(editor(page)).toHaveText('heap_bytes');
});

test('the first graph needs at most 450 KB of gzipped scripts and styles', async ({
  page,
  site,
}) => {
  await openWith(page);
  await run(page, 'sum(rate(http_requests_total{code=~"2.+"}[5m]))');
  await drawn(page, 'Graph of 1 series');

  const loaded = [...new Set(site.requests)].filter((path) => /\.(js|css)$/.test(path));
  expect(loaded).toContainEqual(expect.stringContaining('engine.worker'));
  const files = await Promise.all(loaded.map((path) => readFile(join(BUILT_APP, path))));
  expect(files.reduce((sum, file) => sum + gzipSync(file).length, 0)).toBeLessThanOrEqual(450_000);
});

test('a $ in a label’s value stays literal in the queries that the page writes', async ({
  page,
}) => {
  await openWith(
    page,
    hourOf('win_services,service=MSSQL$SQLEXPRESS', (i) => i),
  );
  await button(page, 'Metrics').click();
  await page.getByRole('button', { name: /^Labels/ }).click();
  await button(page, 'MSSQL$SQLEXPRESS').click();
  await expect(editor(page)).toHaveText('win_services{service="MSSQL\\x24SQLEXPRESS"}');
  await drawn(page, 'Graph of 1 series');
});

test('an automatic step is no finer than the samples', async ({ page }) => {
  await openWith(page, SHOP.split('\n').slice(0, 20).join('\n'));
  await expect(page.getByText('Step 15s')).toBeVisible();
});
