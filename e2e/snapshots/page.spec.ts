import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { startFerula } from '../servers';
import { dropFiles, dropPaths, importText, notices, openApp, queryValues } from '../support/app';
import { expect, test } from '../support/fixtures';
import { blocksOf, packed, START } from './making';

const END = START + 59 * 60_000;
const folder = () => blocksOf({ up: 1, queue_depth: 5 });
const sumIn = async (page: Page, db?: string) =>
  (await queryValues(page, { query: 'sum({job="a"})', time: END, db }))[0]?.values[0];

test('opens a data folder that is dropped, given to importFile, or named to the command', async ({
  page,
}) => {
  const data = folder();
  await openApp(page);
  await dropPaths(page, [data]);
  await expect(notices(page)).toContainText('120 rows and 2 series in prom');
  await expect(page.locator('.uplot').first()).toBeVisible();

  const bytes = [...packed(data, 'tar cz .')];
  const report = await page.evaluate(
    (bytes) => window.ferula.importFile(new File([Uint8Array.from(bytes)], 'p.tgz')),
    bytes,
  );
  expect(report).toMatchObject({ db: 'prom', samples: 120 });

  const command = await startFerula([data]);
  await openApp(page, command.printedUrl);
  await expect(notices(page)).toContainText('120 rows and 2 series in prom');
  await command.stop();
});

test('offers a database of its own to a dump that would land among other data', async ({
  page,
}) => {
  await openApp(page);
  await importText(page, 'fan rpm=900 1700000000');
  await dropFiles(page, { 'incident.tar.gz': packed(folder(), 'tar cz .') });
  await expect(page.getByRole('dialog').getByLabel('Database')).toHaveValue('incident');
  await page.getByRole('dialog').getByRole('button', { name: 'Import', exact: true }).click();
  await expect(notices(page)).toContainText('in incident');
  expect([await sumIn(page, 'incident'), await sumIn(page, 'prom')]).toEqual([6, undefined]);

  await dropFiles(page, { 'more.lp': 'fan rpm=800 1700000060' });
  await expect(notices(page)).toContainText('Imported more.lp');
  await expect(notices(page)).not.toContainText('own database');
  await dropFiles(page, { 'pumps.lp': `pump,job=a bar=2 ${END}` });
  await page.getByRole('button', { name: 'Move to its own database' }).click();
  await expect(notices(page)).toContainText('in pumps');
  expect([await sumIn(page, 'pumps'), await sumIn(page, 'prom')]).toEqual([2, undefined]);
});

test('shows the size of a very large dump, and takes a range and a selector', async ({ page }) => {
  const data = folder();
  const meta = join(data, readdirSync(data)[0], 'meta.json');
  writeFileSync(meta, readFileSync(meta, 'utf8').replace('"numSamples": 120', '"numSamples": 4e8'));
  await openApp(page);
  await dropPaths(page, [data]);
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText('400,000,000 samples in at least 2 series, 2024-03-09 00:00');
  await page.keyboard.press('Escape');
  await page.getByRole('button', { name: 'Start again' }).click();

  await dialog.getByLabel('From').fill('2024-03-09 00:50');
  await dialog.getByLabel('Series').fill('up{');
  await page.keyboard.press('Enter');
  await expect(dialog.getByRole('alert')).toBeVisible();
  await dialog.getByLabel('Series').fill('up');
  await page.keyboard.press('Enter');
  await expect(notices(page)).toContainText('10 rows and 1 series');
});

test.describe('a link', () => {
  const requests: IncomingHttpHeaders[] = [];
  let archive: Buffer;
  let origin: string;
  const server = createServer((request, response) => {
    requests.push(request.headers);
    if (!request.url?.includes('closed')) response.setHeader('Access-Control-Allow-Origin', '*');
    response.writeHead(request.url?.includes('gone') ? 404 : 200).end(archive);
  });
  test.beforeAll(async () => {
    archive = packed(folder(), 'tar cz .');
    await once(server.listen(0, '127.0.0.1'), 'listening');
    origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  });
  test.afterAll(() => void server.close().closeAllConnections());

  test('asks, fetches once without credentials, and keeps its query and range', async ({
    page,
  }) => {
    await page.context().addCookies([{ name: 'session', value: 'secret', url: origin }]);
    const view = {
      'g0.expr': 'queue_depth * 2',
      'g0.tab': 'graph',
      'g0.range_input': '10m',
      'g0.end_input': '2024-03-09 00:30:00',
    };
    requests.length = 0;
    await openApp(page, `./?${new URLSearchParams({ open: `${origin}/run/7.tar.gz`, ...view })}`);
    await expect(page.getByRole('dialog')).toContainText(`${origin}/run/7.tar.gz`);
    expect(requests).toEqual([]);
    await page.getByRole('button', { name: 'Fetch', exact: true }).click();
    await expect(notices(page)).toContainText('Imported 7.tar.gz');
    await expect(page.locator('.uplot').first()).toBeVisible();
    expect(Object.fromEntries(new URL(page.url()).searchParams)).toMatchObject(view);

    await page.reload();
    await expect(notices(page)).toContainText('Showing 7.tar.gz as it was fetched');
    await expect(page.locator('.uplot').first()).toBeVisible();
    expect(requests.map(({ cookie, referer }) => [cookie, referer])).toEqual([
      [undefined, undefined],
    ]);
  });

  test('to its own origin is fetched unasked, and may name several files', async ({ page }) => {
    await page.route('**/files/*', (route) =>
      route.fulfill({
        body: route.request().url().endsWith('.lp') ? `pump,job=a bar=2 ${END}` : archive,
      }),
    );
    await openApp(page, './?open=files/a.tgz&open=files/b.lp');
    await expect(notices(page)).toContainText('121 rows and 3 series');
    expect(await sumIn(page)).toBe(8);
  });

  for (const [path, cause] of [
    ['closed', 'does not let other pages read it (CORS)'],
    ['gone', 'answered 404'],
  ]) {
    test(`says that the server ${cause}`, async ({ page, expectedErrors }) => {
      expectedErrors.push(/Failed to load resource|CORS policy/);
      await openApp(page, `./?open=${origin}/${path}.tar`);
      await page.getByRole('button', { name: 'Fetch', exact: true }).click();
      await expect(notices(page)).toContainText(cause);
    });
  }
});
