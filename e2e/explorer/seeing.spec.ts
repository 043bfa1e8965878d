import { readFile } from 'node:fs/promises';
import type { Locator, Page } from '@playwright/test';
import { expect, test } from '../support/fixtures';
import { expectAccessible } from '../support/looks';
import {
  button,
  choose,
  drawn,
  expectRows,
  hourOf,
  linesAt,
  near,
  openWith,
  param,
  run,
  START,
} from './explorer';

/** Moves the pointer to a place in a graph, each way from 0 to 1. */
async function pointAt(graph: Locator, along: number, height: number) {
  const area = (await graph.locator('.u-over').boundingBox()) ?? {
    x: 0,
    y: 0,
    width: 0,
    height: 0,
  };
  await graph
    .page()
    .mouse.move(area.x + along * area.width, area.y + (1 - height) * area.height, { steps: 2 });
}

async function exported(page: Page, format: string): Promise<Buffer> {
  const download = page.waitForEvent('download');
  await choose(page, `Export ${format}`);
  return readFile(await (await download).path());
}

test('the graph answers the pointer, and the legend picks series', async ({ page }) => {
  await openWith(page);
  await run(page, 'irate(http_requests_total{job="api"}[1m])');
  await expectRows(page, 'Legend', ['code="200"|4/s|4/s|4/s|4/s', 'code="500"|1/s|1/s|1/s|1/s']);
  await button(page, 'code="500"').click();
  await drawn(page, 'Graph of 1 series');
  await page.goBack();
  await button(page, 'Graph options').click();
  await page.getByLabel('Unit').selectOption('Bytes');
  await page.getByLabel('Log axis').check();
  await page.getByLabel('Legend format').fill('{{job}} {{code}}');
  await page.keyboard.press('Enter');
  await expectRows(page, 'Legend', ['api 200|4 B|4 B|4 B|4 B', 'api 500|1 B|1 B|1 B|1 B']);
  await expect.poll(async () => linesAt(await drawn(page), 0.5)).toEqual(near(Math.log10(4), 0));
  await expectAccessible(page);
  await page.keyboard.press('Escape');

  await choose(page, 'Duplicate');
  const [first, second] = [1, 2].map((n) => page.getByRole('region', { name: `Panel ${n}` }));
  const graph = await drawn(first);
  await drawn(second);
  await pointAt(graph, 0.5, 0.1);
  await expect(page.getByRole('tooltip')).toContainText('2021-06-01 10:30:00 UTC1 B');
  const cursorOf = async (panel: Locator) => (await panel.locator('.u-cursor-x').boundingBox())?.x;
  expect(await cursorOf(second)).toBe((await cursorOf(first)) ?? NaN);

  await page.mouse.down();
  await pointAt(graph, 0.75, 0.5);
  await page.mouse.up();
  await expect(button(page, 'Step 15s')).toBeVisible();
  expect(param(page, 'g1.range_input')).toMatch(/^(15m|14m5)/);
});

test('stacks, heatmaps and gauges', async ({ page }) => {
  await openWith(page);
  await run(page, 'sum by (le) (rate(wait_seconds_bucket[5m])) * 15');
  await page.getByRole('radio', { name: 'Heatmap' }).click();
  await pointAt(await drawn(page, 'Heatmap of 3 buckets'), 0.5, 0.5);
  await expect(page.getByRole('tooltip')).toContainText('3from 100 ms to 1 s');

  await run(page, 'heap_bytes');
  await page.getByRole('radio', { name: 'Gauge' }).click();
  await expect(page.getByRole('figure')).toContainText('1 MiB');

  await run(page, 'sum by (job) (irate(http_requests_total[1m]))');
  await page.getByRole('radio', { name: 'Stacked' }).click();
  // The rates are 5 and 2, so the second band is the top of the graph.
  await pointAt(await drawn(page, 'Graph of 2 series'), 0.4, 0.8);
  await expect(page.getByRole('tooltip')).toContainText('2/s2jobweb');
});

test('a gap stays a gap, and a lone point shows, in the theme’s colour', async ({ page }) => {
  await openWith(
    page,
    hourOf('level', (i) => (i < 60 || i === 120 || i > 180 ? 4 : undefined)),
  );
  await run(page, 'last_over_time(level[10s])');
  const counts = async () => {
    const graph = await drawn(page);
    return Promise.all(
      [0.1, 0.27, 0.5, 0.52, 0.9].map(async (at) => (await linesAt(graph, at)).length),
    );
  };
  await expect.poll(counts).toEqual([1, 0, 1, 0, 1]);

  await button(page, 'Use the dark theme').click();
  const opaqueColors = (canvas: HTMLCanvasElement) => {
    const image = canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height);
    return [...new Set(new Uint32Array(image?.data.buffer ?? new ArrayBuffer(0)))]
      .filter((pixel) => pixel >>> 24 === 255)
      .map((pixel) => `rgb(${pixel & 255}, ${(pixel >> 8) & 255}, ${(pixel >> 16) & 255})`);
  };
  const swatch = await page
    .locator('.legend .swatch')
    .evaluate((element) => getComputedStyle(element).color);
  await expect.poll(() => page.locator('.uplot canvas').evaluate(opaqueColors)).toContain(swatch);
});

test('labels stay text, in the page and in exports', async ({ page }) => {
  await openWith(
    page,
    `note,a=<img/src>,b=\\=1+1 value=7 ${START}000000\nnote,a=z value=9 ${START}000000`,
  );
  await expect(button(page, 'a="<img/src>", b="=1+1"')).toBeVisible();
  expect((await exported(page, 'PNG')).subarray(1, 4).toString()).toBe('PNG');

  await page.getByRole('tab', { name: 'Table' }).click();
  await button(page, 'Value').click();
  await expectRows(page, 'Result', ['note|z||9', 'note|<img/src>|=1+1|7']);
  await expectAccessible(page);
  expect(String(await exported(page, 'CSV'))).toContain(
    `note,<img/src>,'=1+1,2021-06-01T10:00:30Z,7`,
  );
  expect(JSON.parse(String(await exported(page, 'JSON'))).data.result[0].metric.b).toBe('=1+1');
});

test('100,000 series cost the page only what is in sight', async ({ page }) => {
  const lines = Array.from(
    { length: 100_000 },
    (_, i) => `wide,pod=p${i} value=${i} ${START}000000`,
  );
  await openWith(page, lines.join('\n'));
  await page.goto(
    '?g0.expr=wide&g0.tab=graph&g0.range_input=1m&g0.end_input=2021-06-01+10:01:00&g0.step_input=15',
  );
  await drawn(page, 'Graph of 500 series');
  await expect(page.getByText('Drawing the first 500 of 100,000 series.')).toBeVisible();
  await button(page, 'Draw 2,000').click();
  await drawn(page, 'Graph of 2,000 series');

  await page.getByRole('tab', { name: 'Table' }).click();
  await button(page, 'Value').click();
  const table = page.getByRole('table', { name: 'Result' });
  await expect(table.getByRole('row').nth(1)).toHaveText('widep9999999999');
  await table.evaluate((list) => list.scrollTo(0, list.scrollHeight));
  await expect(table.getByRole('row').last()).toHaveText('widep00');
  expect(await table.getByRole('row').count()).toBeLessThan(60);
});
