import type { Page } from '@playwright/test';
import { EXAMPLE_RULES } from '../../src/rules/example';
import { expect, test } from '../remote/fixtures';
import { addServer } from '../remote/page';
import { startPrometheus } from '../servers';
import { dropFiles, engineReady, notices, openApp, queryValues, retype } from '../support/app';
import { expectAccessible, screenshots } from '../support/looks';

const button = (page: Page, name: string | RegExp) =>
  page.getByRole('button', { name, exact: true });
const editor = (page: Page) => page.getByRole('textbox', { name: 'Rule file' });
const firing = (page: Page) =>
  page.getByRole('group', { name: 'Timeline' }).getByRole('button', { name: /^Firing/ });

test('a rule file dropped on the demo finds the incident', async ({ page }) => {
  await page.clock.setFixedTime('2024-03-09T16:00:30Z');
  await openApp(page);
  await button(page, 'Load the demo').click();
  await expect(notices(page)).toContainText('Synthetic data');
  const broken = '      - alert: Broken\n        expr: rate(up)\n';
  await dropFiles(page, {
    'shop.yml': `\uFEFF${(EXAMPLE_RULES + broken).replaceAll('\n', '\r\n')}`,
  });

  // The leaking release runs on checkout-2 from 14:30 to 15:30.
  const rows = page.getByRole('group', { name: 'Timeline' }).getByRole('group');
  await expect(rows).toHaveText([/checkout-2.*Fired 3 times/]);
  await expect(firing(page).first()).toHaveAccessibleName(/2024-03-09 14:4\d/);
  await expect(page.getByRole('group', { name: 'Notification' })).toContainText(
    /checkout-2:8080 fails \d+\.\d+% of/,
  );
  await expect(page.getByRole('list', { name: 'Mistakes and notices' })).toHaveText(
    /^Line 29 .*range vector/,
  );
  await expect(page.getByText(/series stored/)).toBeVisible();
  await expect(page.getByText(/import/i).filter({ hasText: 'shop.yml' })).toHaveCount(0);
  const time = Date.parse('2024-03-09T14:46:00Z');
  const alerts = () => queryValues(page, { query: 'ALERTS{alertstate="firing"}', time });
  expect(await alerts()).toMatchObject([{ labels: { alertname: 'ManyErrors', severity: 'page' } }]);
  // A span stands over its part of the graph.
  await expect(async () => {
    const [spans, plot] = await Promise.all(
      [rows, page.locator('.u-over')].map((one) => one.boundingBox()),
    );
    expect(plot).toMatchObject({
      x: expect.closeTo(spans?.x ?? 0, -0.5),
      width: expect.closeTo(spans?.width ?? 0, -0.5),
    });
  }).toPass();
  await screenshots(page, 'rules');
  await expectAccessible(page);

  await page.getByLabel('For', { exact: true }).fill('45m');
  await expect(rows).toHaveText([/Never fired.*3 near misses/]);
  await page.getByLabel('Threshold').fill('0.05');
  await expect(rows).toHaveText([/Fired once/]);
  await expect(editor(page)).toContainText(/> 0.05\s*for: 45m/);
  await expect(page.getByText('out of date')).toBeVisible();

  await page.reload();
  await engineReady(page);
  await expect(rows).toHaveText([/Fired once/]);
  await button(page, 'Remove').click();
  await expect(page.getByText(/Run to store/)).toBeVisible();
  expect(await alerts()).toEqual([]);

  await firing(page).click();
  await expect(page.getByRole('img', { name: 'Graph of 9 series' })).toBeVisible();
  await expect(page).toHaveTitle(/^Explore/);
  await expect(page.getByRole('group', { name: 'Time', exact: true })).toContainText(
    /15:0\d.* 15:4\d/,
  );
});

test('rules come from a panel, the keyboard or the clipboard, with or without data', async ({
  page,
}) => {
  await openApp(page, '?screen=rules');
  await expect(button(page, 'Choose a rule file')).toBeVisible();
  await screenshots(page, 'rules-empty');
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', text);
    document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  }, EXAMPLE_RULES);
  await expect(page.getByText('There is no data to try these rules on')).toBeVisible();
  await screenshots(page, 'rules-no-data');

  await dropFiles(page, {
    'tanks.lp':
      'tank,id=a level=1 1700000000\ntank,id=a level=3 1700000060\ntank,id=a level=1 1700000120',
    'tanks.yml': 'groups:\n- name: tanks\n  rules:\n  - alert: Full\n    expr: tank_level > 2\n',
  });
  await expect(firing(page)).toHaveAccessibleName(/^Firing for 1m, 2023-11-14 22:14:20/);
  await expect(button(page, 'Bring them back')).toBeVisible();

  await page.getByRole('link', { name: 'Explore' }).click();
  await button(page, 'Panel menu').click();
  await page.getByRole('menuitem', { name: 'Make a rule' }).click();
  await expect(button(page, /^explorer:tank_level/)).toHaveAttribute('aria-expanded', 'true');
  await screenshots(page, 'rules-recording');
  await button(page, 'Alert on it').click();
  await expect(button(page, /^ExplorerTankLevelAlert/)).toContainText('Only pending');

  await retype(
    editor(page),
    '- alert: Empty\n  expr: tank_level < 2\n- alert: Typo\n  expr: tank_levl < 2',
  );
  await expect(firing(page)).toHaveCount(2);
  await button(page, 'Typo No data').click();
  await expect(page.getByText('The data has no tank_levl.')).toBeVisible();
  await screenshots(page, 'rules-missing');

  await retype(editor(page), '');
  await button(page, 'Try an example on the demo').click();
  await expect(firing(page)).toHaveCount(3);
  await page.getByLabel('Threshold').fill('0.002');
  await expect(page.getByText('Showing 6 of 9 label sets')).toBeVisible();
  await screenshots(page, 'rules-many');
  await button(page, /^TargetDown/).click();
  const targetDown = page.getByRole('region', { name: 'shop/TargetDown' });
  await targetDown.getByLabel('For', { exact: true }).fill('0');
  await expect(targetDown).toContainText('Fired 3 times');
});

test('alerts are tried on a server, which is only asked', async ({ page, using }) => {
  const lines = Array.from(
    { length: 60 },
    (_, i) => `heat ${i >= 20 && i < 30 ? 9 : 1} ${1_700_000_040 + i * 60}`,
  );
  const server = await using(startPrometheus({ openMetrics: `${lines.join('\n')}\n# EOF\n` }));
  await openApp(page, '?screen=rules&rules.range_input=1h&rules.end_input=2023-11-14 23:14:00');
  await addServer(page, server.url);
  const asked = new Set<string>();
  page
    .context()
    .on(
      'request',
      (request) =>
        request.url().startsWith(server.url) && asked.add(new URL(request.url()).pathname),
    );
  await retype(
    editor(page),
    'groups:\n- name: g\n  rules:\n  - {record: hot, expr: heat}\n  - {alert: Hot, expr: heat > 5, for: 2m}\n  - {alert: Blind, expr: hot > 5}',
  );
  await expect(firing(page)).toHaveAccessibleName('Firing for 8m, 2023-11-14 22:36 – 22:44 UTC');
  await expect(page.getByText('Nothing is recorded on a server')).toBeVisible();
  await screenshots(page, 'rules-server');
  expect([...asked].filter((path) => !path.includes('buildinfo'))).toEqual(['/api/v1/query_range']);
});
