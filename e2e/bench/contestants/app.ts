import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { BrowserContext, Page } from '@playwright/test';
import type { RangeQuery } from '../../../workers/model/source';
import { removeFolder, temporaryFolder } from '../../servers/process';
import { openApp } from '../../support/app';
import { launchProfile } from '../../support/chromium';
import { serveSite } from '../../support/site';
import { lineProtocolFile } from '../workloads/files';
import type { Workload } from '../workloads/workload';
import { peakResident } from './contestant';
import { longestTask } from './page-timing';

export type App = Awaited<ReturnType<typeof loadApp>>;

/** The production build in Chromium, on a new profile on disk. Each file is an import of its own. */
export async function loadApp(
  workload: Workload,
  files = [lineProtocolFile(workload.name, workload.rows)],
) {
  const site = await serveSite();
  const profile = temporaryFolder();
  const context = await launchProfile(profile);
  const [page] = context.pages();
  await openApp(page, site.url);
  await page.evaluate(() => navigator.serviceWorker.ready.then(() => undefined));

  const imported = await longestTask(page, () => importFiles(page, files));
  if (imported.result.samples !== workload.samples) {
    throw new Error(`The app stored ${imported.result.samples} of ${workload.samples} samples.`);
  }

  return {
    page,
    url: site.url,
    importTime: imported.result.time,
    longestImportTask: imported.longest,
    time: (request: RangeQuery) =>
      page.evaluate(async (request) => {
        const began = performance.now();
        const { series } = await window.ferula.queryRange(request);
        if (series.length === 0) throw new Error(`${request.query} found nothing.`);
        return performance.now() - began;
      }, request),
    /** With a new worker, on a screen that asks nothing by itself. */
    reload: () => openApp(page, `${site.url}?screen=rules`),
    /** As JSON text, which leaves the page far faster than Playwright's own encoding. */
    answer: async (request: RangeQuery & { dialect: string }) =>
      JSON.parse(
        await page.evaluate(async (request) => {
          const { series, stats } = await window.ferula.queryRange(request);
          const plain = series.map(({ labels, times, values }) => ({
            labels,
            times: [...times],
            values: Array.from(values, String),
          }));
          return JSON.stringify({ series: plain, stats });
        }, request),
      ),
    storedBytes: async () => folderBytes(join(profile, 'Default', 'IndexedDB')),
    peakMemory: () => peakOfTab(context),
    async stop() {
      await context.close();
      await site.close();
      removeFolder(profile);
    },
  };
}

/** A file input gives the page `File`s that are backed by the disk, as a drop does. */
async function importFiles(page: Page, paths: string[]) {
  const input = await page.evaluateHandle(() =>
    document.body.appendChild(
      Object.assign(document.createElement('input'), { type: 'file', multiple: true }),
    ),
  );
  await input.setInputFiles(paths);
  return input.evaluate(async (input) => {
    const began = performance.now();
    let samples = 0;
    for (const file of input.files ?? []) samples += (await window.ferula.importFile(file)).samples;
    input.remove();
    return { samples, time: performance.now() - began };
  });
}

/** The tab's process, which holds the worker too, is the largest renderer. */
async function peakOfTab(context: BrowserContext): Promise<number> {
  const browser = await context.browser()?.newBrowserCDPSession();
  const { processInfo = [] } = (await browser?.send('SystemInfo.getProcessInfo')) ?? {};
  const renderers = processInfo.filter(({ type }) => type === 'renderer');
  return Math.max(...renderers.map(({ id }) => peakResident(id)));
}

function folderBytes(folder: string): number {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => statSync(join(folder, name)))
    .reduce((sum, stats) => sum + (stats.isFile() ? stats.size : 0), 0);
}
