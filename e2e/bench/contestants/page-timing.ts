import type { Page } from '@playwright/test';

/** Runs `work`, and gives the longest main-thread task meanwhile: 0 when none reached 50 ms. */
export async function longestTask<T>(page: Page, work: () => Promise<T>) {
  const watch = await page.evaluateHandle(() => {
    const tasks: PerformanceEntry[] = [];
    const observer = new PerformanceObserver((list) => tasks.push(...list.getEntries()));
    observer.observe({ type: 'longtask' });
    return () => Math.max(0, ...[...tasks, ...observer.takeRecords()].map((task) => task.duration));
  });
  const result = await work();
  return { result, longest: await watch.evaluate((longest) => longest()) };
}

/** Waits until a graph has been painted, and gives the time since the page began to load. */
export async function graphPainted(page: Page): Promise<number> {
  await page.waitForFunction(() => document.querySelector('.uplot canvas'));
  return page.evaluate(
    () =>
      new Promise<number>((resolve) =>
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now()))),
      ),
  );
}
