import { join } from 'node:path';
import puppeteer, { type Page } from 'puppeteer-core';
import { expect, test } from '@playwright/test';
import { writeFiles } from '../support/app';
import { run, temporaryFolder } from '../servers';
import { locateFirefox } from '../setup/programs.mjs';
import { serveSite } from '../support/site';

const START = 1_700_000_000;
const minutes = (line: (time: number, minute: number) => string) =>
  Array.from({ length: 30 }, (_, i) => `${line(START + 60 * i, i)}\n`).join('');

/** A real block, as the tarball of a data folder. */
async function snapshotArchive(): Promise<string> {
  const folder = temporaryFolder();
  const samples = [200, 500, 503].map((code) =>
    minutes((time, i) => `hits_total{code="${code}"} ${i * code} ${time}`),
  );
  const [text] = await writeFiles({ 'hits.om': `${samples.join('')}# EOF\n` });
  await run('promtool', ['tsdb', 'create-blocks-from', 'openmetrics', text, join(folder, 'data')]);
  await run('tar', ['-czf', join(folder, 'data.tar.gz'), '-C', folder, 'data']);
  return join(folder, 'data.tar.gz');
}

const graphOf = (page: Page, series: number) =>
  page.waitForSelector(`[aria-label^="Graph of ${series} series"][aria-busy=false] canvas`);

let stop: () => Promise<void>;
test.afterEach(() => stop());

// Playwright drives only its own build of Firefox. Puppeteer speaks WebDriver BiDi to a stock one.
test('in Firefox, a snapshot and a drop are graphed, and are there after a reload', async () => {
  test.slow();
  const site = await serveSite();
  const browser = await puppeteer.launch({ browser: 'firefox', executablePath: locateFirefox() });
  stop = () => browser.close().then(site.close);
  const page = await browser.newPage();
  const errors: unknown[] = [];
  page.on('pageerror', (error) => errors.push(error));
  await page.setViewport({ width: 1440, height: 900 });
  await page.goto(site.url);
  await page.waitForFunction(() => 'ferula' in window);

  await (await page.$('input[type=file]'))?.uploadFile(await snapshotArchive());
  await graphOf(page, 3);

  await page.evaluate(
    (lines) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([lines], 'tanks.lp'));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    },
    minutes((time, i) => `tank,id=a level=${i} ${time}\ntank,id=b level=${-i} ${time}`),
  );
  await page.waitForFunction(() => document.body.textContent?.includes('Imported tanks.lp'));
  await graphOf(page, 3);
  await page.click('.cm-content');
  await page.keyboard.type(' or tank_level');
  await page.click('button[title^=Run]');
  await graphOf(page, 5);

  await page.reload();
  await graphOf(page, 5);
  const sum = await page.evaluate(
    async (time) =>
      (await window.ferula.query({ query: 'sum(hits_total)', time })).series[0].values[0],
    (START + 60 * 29) * 1000,
  );
  expect(sum).toBe(29 * (200 + 500 + 503));
  expect(errors).toEqual([]);
});
