import type { Page } from '@playwright/test';
import { END, panel, SHOP } from '../../workers/dashboard/testing/shop';
import { expect, test } from '../remote/fixtures';
import { addServer } from '../remote/page';
import { startPrometheus } from '../servers';
import { dropFiles, importText, notices, openApp } from '../support/app';
import { expectAccessible, screenshots } from '../support/looks';
import { SHOP_DASHBOARD } from './shop';

const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true });

test('a dashboard waits for its data, follows variables and zooms, and is kept until removed', async ({
  page,
}) => {
  await openApp(page);
  await dropFiles(page, { 'shop.json': SHOP_DASHBOARD });
  await expect(page.getByText('This dashboard has no data yet')).toBeVisible();
  await dropFiles(page, { 'shop.om': SHOP });

  await expect(
    page.getByText('4 of 6 panels have data · 1 unsupported · 1 not run yet'),
  ).toBeVisible();
  await expect(page.getByTitle('Time range')).toHaveText('2023-11-14 22:44 – 23:14 UTC');
  await expect(region(page, 'Memory of api')).toContainText('3.00 MiB');
  await expect(region(page, 'Misspelled')).toContainText('The data has memory_bytes');
  await expect(region(page, 'Logs')).toContainText('The panel type "logs" is not supported');
  await page.getByRole('button', { name: 'Check all' }).click();
  await expect(page.getByText('5 of 7 panels have data')).toBeVisible();
  await screenshots(page, 'dashboard');
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Filter' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'pod' }).click();
  await page.getByRole('radio', { name: '!~' }).click();
  await page.getByLabel('Value of pod').fill('a.2|b');
  await page.keyboard.press('Enter');
  await expect(region(page, 'Memory of api')).toContainText('1.12 KiB');
  await page.getByRole('button', { name: 'pod!~a.2|b' }).click();
  await expect(region(page, 'Memory of api')).toContainText('3.00 MiB');

  await page.getByRole('button', { name: 'pod All' }).click();
  await page.getByRole('checkbox', { name: 'a.1' }).check();
  await page.keyboard.press('Escape');
  await expect(region(page, 'Memory of api')).toContainText('1.12 KiB');

  const plot = await region(page, 'Requests').locator('.u-over').boundingBox();
  if (!plot) throw new Error('There is no graph.');
  await page.mouse.move(plot.x + plot.width / 4, plot.y + 20);
  await page.mouse.down();
  await page.mouse.move(plot.x + plot.width / 2, plot.y + 20, { steps: 3 });
  await page.mouse.up();
  await expect(region(page, 'Memory of api')).toContainText('1.09 KiB');
  await expect(page.getByRole('button', { name: 'What changed here?' })).toBeVisible();

  await page.reload();
  await expect(region(page, 'Memory of api')).toContainText('1.09 KiB');
  await region(page, 'Requests').getByRole('button', { name: 'Open in Explore' }).press('Enter');
  await expect(page.getByRole('textbox', { name: 'Query' })).toHaveText(
    String.raw`rate(requests_total{pod=~"a\\.1"}[2m0s])`,
  );
  await page.goBack();

  await page.getByRole('button', { name: 'Shop', exact: true }).click();
  await page.getByRole('button', { name: 'Remove Shop' }).click();
  await page.getByRole('button', { name: 'Remove', exact: true }).click();
  await expect(
    page.getByRole('heading', { name: 'Dashboards from Grafana open here' }),
  ).toBeVisible();
});

test('a range without an end follows new data, and its graphs stay on the page', async ({
  page,
}) => {
  await openApp(page);
  await dropFiles(page, { 'shop.json': SHOP_DASHBOARD, 'shop.om': SHOP });
  await expect(region(page, 'Memory of api')).toContainText('3.00 MiB');
  await openApp(page, '?screen=dashboards&g0.range_input=10m');
  await expect(region(page, 'Memory of api')).toContainText('3.00 MiB');
  const graph = await region(page, 'Requests').getByRole('img').elementHandle();
  await importText(
    page,
    `memory_bytes{job="api",pod="a.2"} ${5 * 1024 ** 2} ${END / 1000 + 30}\n# EOF\n`,
  );
  await expect(region(page, 'Memory of api')).toContainText('5.00 MiB');
  expect(await graph?.evaluate((element) => element.isConnected)).toBe(true);
});

test('on a server, only the panels in view ask anything', async ({ page, using }) => {
  const prometheus = await using(startPrometheus({ openMetrics: SHOP }));
  const asked: string[] = [];
  page
    .context()
    .on('request', (request) => asked.push(decodeURIComponent(request.url() + request.postData())));
  await openApp(page, `?g0.range_input=30m&g0.end_input=${new Date(END).toISOString()}`);
  await addServer(page, prometheus.url);
  await dropFiles(page, { 'shop.json': SHOP_DASHBOARD });
  await expect(region(page, 'Memory of api')).toContainText('3.00 MiB');
  await expect(page.getByText('4 of 6 panels have data')).toBeVisible();
  expect(asked.join()).not.toContain('max(healthy)');
  await page.getByRole('button', { name: /^More/ }).click();
  await region(page, 'Health').scrollIntoViewIfNeeded();
  await expect(page.getByText('5 of 7 panels have data')).toBeVisible();
  expect(asked.join()).toContain('max(healthy)');
});

test("a dashboard's text runs nothing, loads nothing and links only to the web", async ({
  page,
  expectedErrors,
}) => {
  // Chromium says so of any handler that it parses, even in the sanitizer's inert document.
  expectedErrors.push(/inline event handler violates/);
  const html = `<script>document.title = 'ran'</script><img src="leak.png" alt="logo" onerror="document.title = 'ran'">
    <p style="background: url(leak.css)">Plain</p><iframe src="leak.html"></iframe><svg><image href="leak.svg"/></svg>
    <link rel="stylesheet" href="leak.css"><a href="javascript:alert(1)">one</a> <a href="/leak">two</a> <a href="https://example.com/">three</a>`;
  const text = (mode: string, content: string, x: number) =>
    panel('text', [], {
      title: mode,
      gridPos: { x, y: 0, w: 12, h: 8 },
      options: { mode, content },
    });
  const dashboard = {
    title: '<b>Odd</b>',
    links: [{ title: 'four', url: 'javascript:alert(1)' }],
    panels: [
      text('html', html, 0),
      text(
        'markdown',
        `| a |\n|-|\n| cell |\n\n![x](leak.gif) [five](data:text/html,x)\n\n${html.replaceAll('\n', '')}`,
        12,
      ),
    ],
  };
  const requests: string[] = [];
  page.on('request', (request) => requests.push(request.url()));
  await openApp(page);
  await dropFiles(page, { 'odd.json': JSON.stringify(dashboard), 'cut.json': '{"panels": [' });
  await expect(notices(page)).toContainText('cut.json: It is not valid JSON');
  await expect(region(page, 'html')).toContainText('[logo]');
  await expect(region(page, 'markdown').getByRole('cell')).toHaveText('cell');
  await expect(page.getByRole('button', { name: '<b>Odd</b>' })).toBeVisible();
  await expect(page.getByRole('main').getByRole('link')).toHaveText(['three', 'three']);
  await expect(
    page.locator('.prose').locator('script, img, iframe, svg, link, [style], [onerror]'),
  ).toHaveCount(0);
  await expect(page).toHaveTitle('Dashboards · Ferula');
  expect(requests.filter((url) => url.includes('leak'))).toEqual([]);
});
