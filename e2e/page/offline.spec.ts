import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { button, drawn } from '../explorer/explorer';
import { dropFiles, engineReady, importText, notices, openApp, queryValues } from '../support/app';
import { expect, test } from '../support/fixtures';
import { screenshots } from '../support/looks';
import { BUILT_APP } from '../support/site';

test.use({ serviceWorkers: 'allow', sitePath: '/tools/ferula/' });

async function visitOnce(page: Page): Promise<void> {
  await openApp(page);
  await page.waitForFunction(() => navigator.serviceWorker.controller?.state === 'activated');
}

test('after one visit under a sub-path, everything works with the host gone', async ({
  page,
  context,
  site,
}) => {
  const requested: string[] = [];
  context.on('request', (request) => requested.push(request.url()));
  await visitOnce(page);
  await site.close();
  await context.setOffline(true);

  // Before any reload: this tab and its worker began before the service worker did.
  await dropFiles(page, { 'tank.lp': 'tank value=7 1700000000' });
  await button(notices(page), 'Report').click();
  await expect(page.getByRole('dialog')).toContainText('line protocol');

  await page.reload();
  await engineReady(page);
  const [tank] = await queryValues(page, { query: '{__name__=~"t.n+k"}', time: 1_700_000_000_000 });
  expect(tank.values).toEqual([7]);
  await drawn(page);

  const links = await page.getByRole('navigation', { name: 'Screens' }).getByRole('link').all();
  expect(links.length).toBeGreaterThan(1);
  for (const link of links.toReversed()) {
    await link.click();
    await expect(page.getByRole('heading', { level: 1 })).toContainText(await link.innerText());
  }
  await button(page, 'Examples').click();
  await button(page, /^Who is failing\?/).click();
  await expect(page.getByRole('main')).toContainText('checkout-2:8080');
  await page.getByRole('tab', { name: 'Explain' }).click();
  await expect(page.getByRole('main')).toContainText('Divides the left side by the right');

  expect(requested.filter((url) => !url.startsWith(site.url))).toEqual([]);
});

test('is installable, and runs no script but its own', async ({ page, expectedErrors }) => {
  await visitOnce(page);
  const browser = await page.context().newCDPSession(page);
  const { installabilityErrors } = await browser.send('Page.getInstallabilityErrors');
  expect(installabilityErrors.filter(({ errorId }) => errorId !== 'in-incognito')).toEqual([]);

  expectedErrors.push(/Content Security Policy/);
  const blocked = await page.evaluate(() => {
    const found: string[] = [];
    document.head.append(Object.assign(document.createElement('script'), { text: '1' }));
    setTimeout('1');
    return new Promise((resolve) =>
      addEventListener('securitypolicyviolation', ({ blockedURI }) => {
        if (found.push(blockedURI) === 2) resolve(found.sort());
      }),
    );
  });
  expect(blocked).toEqual(['eval', 'inline']);
});

test('offers an update, which keeps the data and the query', async ({ page, site }) => {
  await visitOnce(page);
  await importText(page, 'tank value=7 1700000000');
  await openApp(page, '?g0.expr=tank*2&g0.tab=table&g0.moment_input=2023-11-14+22:13:20');

  const built = (name: string) => readFile(join(BUILT_APP, name), 'utf8');
  const [html, worker] = await Promise.all([built('index.html'), built('sw.js')]);
  site.overrides.set('index.html', html.replace('<body', '<body data-release="next"'));
  site.overrides.set('sw.js', worker.replace(/(?<=index\.html.,\s*.?revision.?:\s*.)\w+/, 'next'));
  await page.reload();
  await expect(notices(page)).toContainText('A new version of Ferula is ready');
  await expect(page.locator('body')).not.toHaveAttribute('data-release');
  await screenshots(page, 'update');

  await button(notices(page), 'Update').click();
  await expect(page.locator('body')).toHaveAttribute('data-release', 'next');
  await expect(page.getByRole('cell', { name: '14', exact: true })).toBeVisible();
});
