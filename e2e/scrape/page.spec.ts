import type { Page } from '@playwright/test';
import { button, drawn, param, run } from '../explorer/explorer';
import { serveExporter, startFerula } from '../servers';
import { openApp, queryValues } from '../support/app';
import { expect, test } from '../support/fixtures';
import { expectAccessible, screenshots } from '../support/looks';

/** Counts its own scrapes. */
async function counting(headers: Record<string, string> = {}) {
  const asked: (string | undefined)[] = [];
  const exporter = await serveExporter((request, response) => {
    asked.push(request.headers.authorization);
    response
      .writeHead(200, { 'content-type': 'text/plain', ...headers })
      .end(`scrapes ${asked.length}\n`);
  });
  return { ...exporter, asked };
}

const stored = async (page: Page, query = 'scrapes') =>
  (await queryValues(page, { query, time: Date.now(), db: 'live' })).at(0)?.values[0];

async function watch(page: Page, address: string): Promise<void> {
  await button(page, 'Watch an endpoint').click();
  await page.getByLabel('Address').fill(address);
  await page.getByLabel('Every').selectOption('1s');
  await button(page, 'Watch').click();
}

test('the page watches an endpoint from one tab at a time, and its graph follows until a zoom', async ({
  page,
  context,
}) => {
  const exporter = await counting({ 'access-control-allow-origin': '*' });
  await openApp(page);
  await watch(page, exporter.address);
  await expect.poll(() => param(page, 'screen')).toBe('overview');

  const second = await context.newPage();
  await openApp(second, '?db=live');
  await expect(second.getByTitle('Targets')).toContainText('1/1 up');
  await run(second, 'scrapes');
  const graph = await drawn(second);
  const legend = second.getByRole('table', { name: 'Legend' });
  await expect(legend).not.toHaveText((await legend.textContent()) ?? '');
  // A second scraper would double the rate, and the samples with it.
  await expect.poll(() => stored(page, 'count_over_time(scrapes[1m])')).toBeGreaterThan(5);
  expect(await stored(page, 'rate(scrapes[4s])')).toBeLessThan(1.5);

  await page.close();
  const before = exporter.asked.length;
  await expect.poll(() => stored(second)).toBeGreaterThan(before + 1);

  const box = await graph.boundingBox();
  await second.mouse.move(box.x + box.width * 0.7, box.y + 50);
  await second.mouse.down();
  await second.mouse.move(box.x + box.width - 30, box.y + 50, { steps: 4 });
  await second.mouse.up();
  await expect.poll(() => param(second, 'g0.end_input')).toBeTruthy();

  await second.getByTitle('Targets').click();
  await button(second, 'Pause').click();
  await expect(second.getByRole('list', { name: 'Targets' })).toContainText('Paused');
  await expect.poll(() => stored(second)).toBeUndefined();
  await button(second, 'Stop watching').click();
  await expect(second.getByTitle('Targets')).toBeHidden();
  exporter.stop();
});

test('where CORS forbids it, the page gives the command, which works and keeps the password', async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(/CORS|ERR_FAILED|ERR_INCOMPLETE|ERR_CONNECTION/);
  const exporter = await counting();
  await openApp(page);
  await watch(page, exporter.address);
  await expect(page.getByRole('dialog')).toContainText(
    `(CORS). Run ferula --scrape http://${exporter.address}/metrics.`,
  );
  await expectAccessible(page);
  await screenshots(page, 'targets');

  const command = await startFerula(['--scrape', `http://me:hush@${exporter.address}/metrics`]);
  await openApp(page, command.printedUrl);
  await expect.poll(() => param(page, 'screen')).toBe('overview');
  expect(await stored(page, 'up')).toBe(1);
  expect(exporter.asked.at(-1)).toBe(`Basic ${btoa('me:hush')}`);
  await page.getByTitle('Targets').click();
  await expect(page.getByRole('list', { name: 'Targets' })).toContainText(exporter.address);
  expect(
    await page.evaluate(() => document.body.innerHTML + JSON.stringify(localStorage)),
  ).not.toContain('hush');
  await button(page, 'Pause').click();
  await expect.poll(() => stored(page, 'up')).toBeUndefined();

  await command.stop();
  await expect(page.getByRole('dialog')).toContainText('has stopped');
  exporter.stop();
});
