import type { BrowserContext, Page } from '@playwright/test';
import { dropFiles, engineReady, importText, openApp } from '../support/app';
import { launchProfile } from '../support/chromium';
import { expect, test } from '../support/fixtures';
import { noisyLines, overwrite, samplesOf, stallImport, START, storedBlobs } from './stored';

/** Ends the browser and all its processes at a stroke, with no chance to tidy up. */
async function kill(context: BrowserContext): Promise<void> {
  const session = await context.browser()?.newBrowserCDPSession();
  const { processInfo = [] } = (await session?.send('SystemInfo.getProcessInfo')) ?? {};
  const [{ id }] = processInfo.filter(({ type }) => type === 'browser');
  const closed = context.waitForEvent('close');
  // Playwright makes the browser the leader of a process group.
  process.kill(-id, 'SIGKILL');
  await closed;
}

test('killing the browser keeps the finished import and drops the unfinished', async ({ site }) => {
  const profile = test.info().outputPath('profile');
  const first = await launchProfile(profile);
  const [doomed] = first.pages();
  await openApp(doomed, site.url);
  await importText(doomed, noisyLines('finished', 20_000));
  const blobs = await storedBlobs(doomed);
  await stallImport(doomed, noisyLines('unfinished', 20_000));
  await kill(first);

  const second = await launchProfile(profile);
  const [page] = second.pages();
  await openApp(page, site.url);
  expect(await samplesOf(page, 'finished')).toBe(20_000);
  expect(await samplesOf(page, 'unfinished')).toBe(0);
  await expect.poll(() => storedBlobs(page)).toEqual(blobs);
  await second.close();
});

test('two tabs import at once, and closing one harms no other', async ({ page, context }) => {
  const other = await context.newPage();
  await Promise.all([openApp(page, '?screen=data'), openApp(other, '?screen=data')]);
  await Promise.all([
    importText(page, noisyLines('left', 20_000)),
    importText(other, noisyLines('right', 10_000)),
  ]);
  for (const tab of [page, other]) {
    await expect(tab.getByText('2 measurements · 30,000 rows')).toBeVisible();
    expect([await samplesOf(tab, 'left'), await samplesOf(tab, 'right')]).toEqual([20_000, 10_000]);
  }

  await stallImport(other, noisyLines('unfinished', 100));
  const waiting = importText(page, noisyLines('later', 100));
  await other.close();
  await waiting;
  expect([await samplesOf(page, 'later'), await samplesOf(page, 'unfinished')]).toEqual([100, 0]);
});

test('small writes reach another tab at once, and outlast a killed browser', async ({ site }) => {
  const profile = test.info().outputPath('profile');
  const first = await launchProfile(profile);
  const [writer, watcher] = [first.pages()[0], await first.newPage()];
  await openApp(writer, `${site.url}?screen=data&view=console`);
  await openApp(watcher, `${site.url}?screen=data`);
  for (const rows of [1, 2, 3]) {
    await writer.getByLabel('Statement').fill(`INSERT small value=1 ${START + rows}`);
    await writer.keyboard.press('Enter');
    await expect(watcher.getByText(`1 measurement · ${rows} row`)).toBeVisible();
  }
  await kill(first);

  const second = await launchProfile(profile);
  const [page] = second.pages();
  await openApp(page, site.url);
  expect(await samplesOf(page, 'small')).toBe(3);
  await second.close();
});

test('a worker that dies in a commit is replaced', async ({ page }) => {
  await openApp(page);
  await importText(page, noisyLines('kept', 100));
  const blobs = await storedBlobs(page);
  await stallImport(page, noisyLines('unfinished', 100));
  const replaced = page.waitForEvent('worker');
  await page.workers()[0].evaluate(() => void setTimeout(() => close()));
  await replaced;
  expect([await samplesOf(page, 'kept'), await samplesOf(page, 'unfinished')]).toEqual([100, 0]);
  await expect.poll(() => storedBlobs(page)).toEqual(blobs);
});

test('a lowered quota gives a clear error, the earlier state and a way out', async ({ site }) => {
  const profile = test.info().outputPath('profile');
  // The browser looks at a quota only now and then, so each gets a start of its own.
  async function startWithQuota(quotaSize: number): Promise<Page> {
    const context = await launchProfile(profile);
    const [page] = context.pages();
    const session = await context.newCDPSession(page);
    const { origin } = new URL(site.url);
    await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize });
    await openApp(page, `${site.url}?screen=data`);
    return page;
  }
  let page = await startWithQuota(900_000);
  await importText(page, noisyLines('first', 60_000));
  const blobs = await storedBlobs(page);
  await dropFiles(page, { 'large.lp': noisyLines('large', 100_000) });
  await expect(page.getByText('storage for this site is full')).toBeVisible();
  expect(await storedBlobs(page)).toEqual(blobs);
  expect([await samplesOf(page, 'first'), await samplesOf(page, 'large')]).toEqual([60_000, 0]);
  await page.context().close();

  page = await startWithQuota(300_000);
  await expect(importText(page, noisyLines('small', 10))).rejects.toThrow('is full');
  await page.getByRole('button', { name: 'Remove data.lp' }).click();
  await page.getByRole('button', { name: 'Remove', exact: true }).click();
  await expect(page.getByText('Nothing stored yet')).toBeVisible();
  await importText(page, noisyLines('small', 10));
  expect(await samplesOf(page, 'small')).toBe(10);
  await page.context().close();
});

test('a damaged blob is named, and a newer store is refused untouched', async ({ page }) => {
  await openApp(page);
  await importText(page, noisyLines('hurt', 100));
  const hurt = await storedBlobs(page);
  await importText(page, noisyLines('well', 100));
  for (const key of hurt) await overwrite(page, 'blobs', String(key), 'rubbish');
  await openApp(page, '?screen=data');
  await expect(page.getByText(/Blob \S+ of import "data.lp" fails its checksum/)).toBeVisible();
  expect(await samplesOf(page, 'well')).toBe(100);

  const blobs = await storedBlobs(page);
  await overwrite(page, 'manifest', 'current', 'ferula 3 and whatever it may hold');
  await page.reload();
  await engineReady(page);
  await expect(page.getByLabel('Notices').getByText('stored by a newer Ferula')).toBeVisible();
  await expect(importText(page, noisyLines('more', 1))).rejects.toThrow('newer Ferula');
  expect(await storedBlobs(page)).toEqual(blobs);
});

test('without IndexedDB the page works in memory, and says so', async ({ page }) => {
  await page.route('**/engine.worker*.js', async (route) => {
    const response = await route.fetch();
    const refuse = `indexedDB.open = () => { throw new DOMException('Denied.', 'SecurityError'); };`;
    await route.fulfill({ response, body: refuse + (await response.text()) });
  });
  await openApp(page, '?screen=data');
  await importText(page, noisyLines('brief', 100));
  expect(await samplesOf(page, 'brief')).toBe(100);
  await expect(page.getByText('Data is kept only in memory')).toBeVisible();
  await expect(page.getByText('Kept in memory only')).toBeVisible();
});
