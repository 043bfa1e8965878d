import type { Locator, Page } from '@playwright/test';
import { importText, openApp, retype } from '../support/app';
import { expect } from '../support/fixtures';

export const START = Date.parse('2021-06-01T10:00:00Z');

/** Line protocol for an hour from `START`, a sample every 15 s. An undefined value is left out. */
export function hourOf(key: string, value: (sample: number) => number | undefined): string {
  return Array.from({ length: 241 }, (_, i) =>
    value(i) === undefined ? '' : `${key} value=${value(i)} ${START + i * 15_000}000000\n`,
  ).join('');
}

/** Three counters that grow by 1, 2 and 4 a second, a gauge, and a classic histogram. */
export const SHOP = [
  hourOf('http_requests_total,job=api,code=200', (i) => i * 60),
  hourOf('http_requests_total,job=api,code=500', (i) => i * 15),
  hourOf('http_requests_total,job=web,code=200', (i) => i * 30),
  hourOf('heap_bytes,job=api', (i) => 2 ** 20 * (1 + (i % 40))),
  ...['0.1', '1', '+Inf'].map((le, n) =>
    hourOf(`wait_seconds_bucket,le=${le}`, (i) => i * (n + 1) ** 2),
  ),
].join('');

/** Opens the app on some data, which it graphs by itself. */
export async function openWith(page: Page, data = SHOP): Promise<void> {
  await openApp(page);
  await importText(page, data);
  await drawn(page);
}

type Scope = Page | Locator;

export const editor = (scope: Scope) => scope.getByRole('textbox', { name: 'Query' });
export const button = (scope: Scope, name: string | RegExp) =>
  scope.getByRole('button', { name, exact: true });
export const param = (page: Page, name: string) => new URL(page.url()).searchParams.get(name);

export async function run(scope: Scope, query: string): Promise<void> {
  await retype(editor(scope), query);
  await editor(scope).press('ControlOrMeta+Enter');
}

export async function choose(scope: Scope, item: string): Promise<void> {
  await button(scope, 'Panel menu').click();
  await scope.getByRole('menuitem', { name: item }).click();
}

/** Waits until a graph is wholly painted. */
export async function drawn(scope: Scope, name: string | RegExp = /^Graph of/): Promise<Locator> {
  const graph = scope.getByRole('img', { name });
  await expect(graph).toHaveAttribute('aria-busy', 'false');
  await expect(scope.getByRole('tabpanel')).toHaveAttribute('aria-busy', 'false');
  return graph;
}

/** Asserts the rows of the legend or the result, each with its cells joined by `|`. */
export async function expectRows(scope: Scope, table: 'Legend' | 'Result', rows: string[]) {
  const found = scope.getByRole('table', { name: table }).locator('.virtual-row');
  const read = () =>
    found.evaluateAll((all) =>
      all.map((row) => [...row.children].map((cell) => cell.textContent).join('|')),
    );
  await expect.poll(read).toEqual(rows);
}

/** The heights at which a graph has coloured lines, from 0 to 1, at a place along its time axis. */
export function linesAt(graph: Locator, along: number): Promise<number[]> {
  return graph.evaluate((element, along) => {
    const canvas = element.querySelector('canvas');
    const area = element.querySelector<HTMLElement>('.u-over');
    const context = canvas?.getContext('2d');
    if (!context || !area) throw new Error('The graph has no canvas.');
    const x = Math.round(area.offsetLeft + along * area.clientWidth);
    const { data } = context.getImageData(x, 0, 1, context.canvas.height);
    const runs: number[][] = [];
    for (let y = 0; y < context.canvas.height; y++) {
      const [red, green, blue, alpha] = data.subarray(4 * y, 4 * y + 4);
      if (alpha < 128 || Math.max(red, green, blue) - Math.min(red, green, blue) < 60) continue;
      if (runs.at(-1)?.at(-1) === y - 1) runs.at(-1)?.push(y);
      else runs.push([y]);
    }
    const heightOf = (ys: number[]) =>
      1 - (ys[0] + ys.length / 2 - area.offsetTop) / area.clientHeight;
    return runs.map(heightOf);
  }, along);
}

export const near = (...heights: number[]) => heights.map((height) => expect.closeTo(height, 1.6));
