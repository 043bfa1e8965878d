import type { Page } from '@playwright/test';
import { button, drawn, editor, run } from '../explorer/explorer';
import { importText, notices, openApp } from '../support/app';
import { expect, test } from '../support/fixtures';
import { expectAccessible, screenshots } from '../support/looks';

const answer = (page: Page) => page.getByRole('tabpanel');

test('the empty page leads to the demo, its examples, its metrics and Explain', async ({
  page,
}) => {
  await openApp(page);
  await expectAccessible(page);
  await screenshots(page, 'welcome');
  await button(page, 'Add a server').click();
  await button(page.getByRole('dialog'), 'Close').click();
  await button(page, 'Load the demo').click();
  await drawn(page);
  await expect(page.getByRole('banner')).toContainText('synthetic_demo');
  await expect(notices(page)).toContainText('Synthetic data');
  await screenshots(page, 'demo');
  await button(page, 'Start the tour').click();
  await button(notices(page), 'Next').press('Enter');
  await expect(notices(page)).toContainText('2/25 Narrow it with a label');
  await page.keyboard.press('Enter');
  await expect(editor(page)).toContainText('(api|frontend)-.*');

  await button(page, 'Examples').click();
  await expect(page.getByRole('heading', { name: 'Find the incident' })).toBeAttached();
  await screenshots(page, 'examples');
  await button(page, /^Keep what crosses a threshold/).click();
  await expect(answer(page)).toContainText('checkout');

  await page.getByRole('tab', { name: 'Explain' }).click();
  const parts = answer(page).getByRole('listitem');
  await expect(parts).toHaveCount(9);
  await expect(parts.nth(2)).toContainText(/^sum by \(job\).*?3 series/);
  await expect(parts.nth(4)).toContainText(/The index skipped \d+ of \d+ fragments/);
  await expectAccessible(page);
  await screenshots(page, 'explain');

  await button(page, 'Metrics').click();
  const browser = page.getByRole('dialog', { name: 'Metrics' });
  await expect(browser).toContainText('CPU time that the container has used');
  await screenshots(page, 'metrics');
  await browser.getByRole('searchbox').fill('duration BUCKET');
  await expect(browser.getByRole('listitem')).toHaveCount(1);
  await button(browser, 'Labels of http_request_duration_seconds_bucket').click();
  await expect(browser.getByRole('group', { name: 'job' })).toContainText('3 values');
  await screenshots(page, 'metric-labels');
  await button(browser, 'api').click();
  await expect(editor(page)).toHaveText(
    'histogram_quantile(0.95, sum by (le) (rate(http_request_duration_seconds_bucket{job="api"}[5m])))',
  );
});

test('an empty result names each cause in turn, and its buttons mend them', async ({ page }) => {
  await openApp(page);
  const rows = [0, 1, 2, 3].map((i) => `hits_total,host=web-1 value=${i * 600} ${1.7e9 + i * 600}`);
  await importText(page, rows.join('\n'), { db: 'web' });
  await importText(page, 'other value=1');
  await run(page, 'hits_total{host="none"}');
  await button(page, 'Switch to web').click();
  await expect(answer(page)).toContainText('host="none" removes every series of hits_total');
  await openApp(
    page,
    '?db=web&g0.expr=1&g0.tab=graph&g0.range_input=1h&g0.end_input=2024-01-01+00:00:00',
  );
  await run(page, 'rate(hits_totl{host=~"web"}[5m])');

  await expect(answer(page)).toContainText('There is no metric named hits_totl');
  await button(page, 'Use hits_total').click();
  await expect(answer(page)).toContainText('A regex must match the whole value');
  await expectAccessible(page);
  await screenshots(page, 'empty-result');
  await button(page, 'Use host=~"web.*"').click();
  await expect(answer(page)).toContainText('The data is outside this time range');
  await button(page, 'Go to the data').click();
  await expect(answer(page)).toContainText('rate needs two samples');
  await button(page, 'Widen the window to 40m').click();
  await drawn(page);
  await expect(editor(page)).toHaveText('rate(hits_total{host=~"web.*"}[40m])');
});
