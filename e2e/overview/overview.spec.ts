import type { Locator, Page } from '@playwright/test';
import { button, drawn, editor, hourOf, openWith, param, SHOP, START } from '../explorer/explorer';
import { expect, test } from '../remote/fixtures';
import { addServer } from '../remote/page';
import { runFerula, startFerula } from '../servers';
import { dropFiles, importText, notices, openApp, writeFiles } from '../support/app';
import { expectAccessible, screenshots } from '../support/looks';

const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
const tile = (page: Page, name: string) => page.getByRole('article').filter({ hasText: name });
const toOverview = (page: Page) => page.getByRole('link', { name: 'Overview' }).click();

/** The shop, a queue that fills after 40 minutes, and two metrics that never move. */
const INCIDENT = [
  SHOP,
  hourOf('queue_jobs_total,job=worker', (i) => 105 * i + 210 * Math.max(0, i - 160)),
  hourOf('disk_size_bytes,job=api', () => 2 ** 30),
  hourOf('up,job=api', () => 1),
].join('');

async function dragOver(
  page: Page,
  graph: Locator,
  from: number,
  to: number,
  meanwhile?: () => Promise<void>,
) {
  const { x = 0, y = 0, width = 0, height = 0 } = (await graph.boundingBox()) ?? {};
  await page.mouse.move(x + from * width, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + to * width, y + height / 2, { steps: 4 });
  await meanwhile?.();
  await page.mouse.up();
}

test('three clicks lead from the empty page to the service at fault', async ({ page }) => {
  await openApp(page);
  await button(page, 'Load the demo').click();
  await button(page, 'Find the incident').click();
  await expect(tile(page, 'container_memory_working_set_bytes')).toContainText('MiB');
  await expect(region(page, 'Change over time')).toContainText('Pick a peak');
  await screenshots(page, 'overview');
  await page
    .getByRole('button', { name: /^What changed at/ })
    .and(page.locator('.primary'))
    .click();

  const changes = region(page, 'What changed');
  await expect(changes.getByRole('status').getByRole('button').first()).toContainText('checkout');
  await expect(changes.getByRole('listitem').first()).toContainText('checkout');
  await expect(changes.getByRole('listitem').first().locator('canvas')).toBeVisible();
  await screenshots(page, 'changes');
  await expectAccessible(page);

  await page.setViewportSize({ width: 400, height: 800 });
  await expect
    .poll(() => page.evaluate(() => document.documentElement.scrollWidth))
    .toBeLessThanOrEqual(400);
  await changes.getByRole('listitem').first().getByRole('button').click();
  await drawn(page);
  await expect(editor(page)).toContainText('checkout-2');
});

test('metrics are drawn by kind, folded, searched, filtered and split', async ({ page }) => {
  await openApp(page);
  await dropFiles(page, { 'shop.lp': INCIDENT });
  await button(notices(page), 'Overview').click();
  await expect(tile(page, 'http_requests_total')).toContainText('rate, 3 series1/s – 4/s');
  await expect(tile(page, 'heap_bytes')).toContainText('max 40 MiB');
  await expect(tile(page, 'wait_seconds_bucket')).toContainText('p50, p90, p99');
  await expect(page.getByRole('article')).toHaveCount(4);
  await button(page, '2 metrics never move').click();
  await expect(page.getByRole('row').last()).toHaveText('disk_size_bytes1 GiB1 series');

  await tile(page, 'heap_bytes')
    .locator('canvas')
    .hover({ position: { x: 100, y: 30 } });
  await expect(tile(page, 'queue_jobs_total').locator('.spark-value')).toHaveText('7/s');

  await page.getByRole('searchbox').fill('no such thing');
  await button(page, 'Clear the search').click();
  await button(page, 'Filter').click();
  await button(page, 'job').click();
  await page.getByLabel('Value of job').fill('web');
  await button(page, 'web').click();
  await expect(page.getByRole('article')).toHaveText([/http_requests_totalrate2\/s/]);
  await page.goBack();

  await page.getByRole('searchbox').fill('requests');
  await expect(page.getByRole('article')).toHaveCount(1);
  await button(page, 'http_requests_total').press('Enter');
  const dialog = page.getByRole('dialog', { name: 'http_requests_total' });
  await button(dialog, 'code 2').click();
  await expect(dialog.getByRole('table', { name: 'Legend' })).toContainText('code="500"');
  await screenshots(page, 'metric');
  await expectAccessible(page);
  await button(dialog, 'Open in Explore').click();
  await expect(editor(page)).toHaveText('sum by (code) (rate(http_requests_total[1m]))');
});

test('a drag on any graph zooms and offers the question, and one on the strip asks it', async ({
  page,
}) => {
  const changes = region(page, 'What changed');
  await openWith(page, INCIDENT);
  await dragOver(page, page.locator('.u-over'), 0.62, 0.75);
  await expect.poll(() => param(page, 'g0.range_input')).toMatch(/^7m/);
  await screenshots(page, 'offer');
  await button(page, 'What changed here?').click();
  await expect(changes).toContainText('1 change stands out');
  await expect(changes.getByRole('listitem')).toHaveText([
    /rate rose from 7\/s to 21\/s at \d\d:\d\d:15/,
  ]);
  expect(param(page, 'g0.range_input')).toBe('1h');

  await dragOver(page, page.locator('.strip .plot'), 0.5, 0.6);
  await expect(changes).toContainText('Nothing stands out');
  await button(page, 'Close What changed').click();

  await dragOver(page, tile(page, 'queue_jobs_total').locator('canvas'), 0.6, 0.8);
  await button(page, 'What changed here?').click();
  await page.reload();
  await expect(changes).toContainText('queue_jobs_total');
});

test('graphs follow new data in place, and let a drag go on', async ({ page }) => {
  const now = Date.now();
  const level = (value: number, ago: number) => `tank value=${value} ${now - ago * 1000}000000\n`;
  await openApp(page, '?screen=overview&g0.range_input=10m');
  await importText(page, level(1, 60) + level(2, 45));
  const tank = tile(page, 'tank');
  await expect(tank.locator('.spark-value')).toHaveText('2');
  const canvas = await tank.locator('canvas').elementHandle();
  await importText(page, `${level(3, 0)}valve value=1 ${now}000000`);
  await expect(tank.locator('.spark-value')).toHaveText('3');
  await expect(button(page, '1 metric never moves')).toBeVisible();
  expect(await canvas?.evaluate((element) => element.isConnected)).toBe(true);

  await dragOver(page, page.locator('.strip .plot'), 0.2, 0.4, async () => {
    await importText(page, level(4, -0.001));
    await expect(tank.locator('.spark-top')).toHaveText('max 4');
    await expect(region(page, 'Change over time')).toHaveAttribute('aria-busy', 'false');
  });
  await expect(region(page, 'What changed')).toBeVisible();
});

test('the script and the command give one ranking', async ({ page }) => {
  const [start, end] = [START + 38 * 60_000, START + 45 * 60_000];
  await openWith(page, INCIDENT);
  const inPage = await page.evaluate((asked) => window.ferula.changes(asked), {
    start,
    end,
    limit: 3,
  });
  const [file] = await writeFiles({ 'shop.lp': INCIDENT });
  const args = ['changes', file, `--start=${start / 1000}`, `--end=${end / 1000}`, '--limit=3'];
  const { changes } = JSON.parse((await runFerula([...args, '--json'])).stdout);
  expect(changes).toMatchObject(
    inPage.changes.map(({ labels, query, score }) => ({ labels, query, score })),
  );
  expect(changes).toHaveLength(3);
  expect(changes[0]).toMatchObject({
    labels: { __name__: 'queue_jobs_total', job: 'worker' },
    finding: { time: START / 1000 + 161 * 15 },
  });
  expect((await runFerula(args)).stdout).toContain(
    'rate rose from 7/s to 21/s at 2021-06-01T10:40:15Z',
  );
  expect(await runFerula([...args.slice(0, 4), '--limit=0'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--limit "0"'),
  });
});

test('a server has the grid, and its range is pulled to see what changed', async ({
  page,
  using,
}) => {
  const [file] = await writeFiles({ 'shop.lp': INCIDENT });
  await openApp(page, '?screen=overview&g0.range_input=1h&g0.end_input=2021-06-01+11:00:00');
  const server = await using(
    startFerula(['serve', file, '--allow-origin', new URL(page.url()).origin]),
  );
  await addServer(page, server.url);
  await toOverview(page);
  await expect(tile(page, 'queue_jobs_total')).toContainText('21/s');
  await expect(button(page, '2 metrics never move')).toBeVisible();
  await screenshots(page, 'remote');
  await button(page, 'Pull this range').click();
  await page.getByRole('button', { name: /^What changed at/ }).click();
  await expect(region(page, 'What changed')).toContainText('rate rose from 7/s to 21/s');
});
