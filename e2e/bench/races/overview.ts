import type { Page } from '@playwright/test';
import { engineReady } from '../../support/app';
import { loadApp } from '../contestants/app';
import { median } from '../contestants/contestant';
import { longestTask } from '../contestants/page-timing';
import { duration, printTable, task } from '../table';
import { cluster } from '../workloads/cluster';
import { INTERVAL, START } from '../workloads/workload';

const REPEATS = 3;
const WINDOW = { start: START + 340 * INTERVAL, end: START + 380 * INTERVAL };

/** The Overview with the cluster stored. Each timing follows a reload, so nothing is decoded yet. */
export async function raceOverview(): Promise<void> {
  const app = await loadApp(cluster());
  const { page } = app;
  await page.setViewportSize({ width: 1440, height: 900 });
  const afresh = async () => {
    await page.goto(`${app.url}?screen=rules`);
    await engineReady(page);
  };

  const [rankings, screenfuls, strips]: number[][] = [[], [], []];
  for (let i = 0; i < REPEATS; i++) {
    await afresh();
    rankings.push(await timeRanking(page));
    await afresh();
    const { screenful, strip } = await timeOpening(page);
    screenfuls.push(screenful);
    strips.push(strip);
  }
  const scrolling = await longestTask(page, () => scrollToEnd(page));
  await app.stop();

  printTable([
    ['The Overview of the cluster', 'Ferula'],
    ['click to first screenful', duration(median(screenfuls))],
    ['click to strip of change', duration(median(strips))],
    [`longest task in scrolling past ${scrolling.result} graphs`, task(scrolling.longest)],
    ['ranking every series', duration(median(rankings))],
  ]);
}

function timeRanking(page: Page): Promise<number> {
  return page.evaluate(async (request) => {
    const began = performance.now();
    const { changes } = await window.ferula.changes(request);
    if (changes.length === 0) throw new Error('Nothing was ranked.');
    return performance.now() - began;
  }, WINDOW);
}

function timeOpening(page: Page) {
  return page.getByRole('link', { name: 'Overview' }).evaluate(async (link: HTMLElement) => {
    const began = performance.now();
    const until = async (holds: () => unknown) => {
      while (!holds()) await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
      return performance.now() - began;
    };
    link.click();
    const screenful = until(() => {
      const tiles = [...document.querySelectorAll('.tile')];
      const below = tiles.findIndex((tile) => tile.getBoundingClientRect().top > innerHeight);
      return below > 0 && tiles.slice(0, below).every((tile) => tile.querySelector('.spark-top'));
    });
    const strip = until(() => document.querySelector('.strip[aria-busy=false]'));
    return { screenful: await screenful, strip: await strip };
  });
}

/** Gives the number of graphs passed. */
async function scrollToEnd(page: Page): Promise<number> {
  await page.mouse.move(700, 600);
  // More graphs are added as the end comes near, so it counts as reached only once it stays put.
  for (let [reached, still] = [0, 0]; still < 10;) {
    await page.mouse.wheel(0, 300);
    await page.waitForTimeout(150);
    const top = await page.evaluate(() => scrollY);
    [reached, still] = [top, top > reached ? 0 : still + 1];
  }
  return page.locator('.tile').count();
}
