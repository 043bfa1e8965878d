import type { Page } from '@playwright/test';
import { EXAMPLE_ALERTMANAGER } from '../../src/rules/example';
import { expect, test } from '../remote/fixtures';
import { dropFiles, engineReady, openApp } from '../support/app';
import { expectAccessible, screenshots } from '../support/looks';

const editor = (page: Page) => page.getByRole('textbox', { name: 'Alertmanager configuration' });
const tab = (page: Page, name: string) => page.getByRole('tab', { name });
const receiver = (page: Page, name: string) => page.getByRole('group', { name, exact: true });

test("the demo's incident is replayed, and a change is counted", async ({ page }) => {
  await page.clock.setFixedTime('2024-03-09T16:00:30Z');
  await openApp(page, '?screen=rules&rules.tab=notifications');
  await screenshots(page, 'notifications-empty');
  await page.getByRole('button', { name: 'Try an example on the demo' }).click();
  await expect(receiver(page, 'on-call')).toContainText('6 notifications');
  await receiver(page, 'on-call').getByRole('button').first().click();
  const notification = page.getByRole('group', { name: 'Notification', exact: true });
  await expect(notification).toContainText(/To on-call.*alertname="ManyErrors".*checkout-2/);
  await page.keyboard.press('ArrowRight');
  await expect(notification).toContainText('all alerts resolved');

  const alerts = page.getByRole('region', { name: 'Alerts' });
  await alerts.getByText(/^ScrapeFailed/).click();
  await expect(alerts).toContainText(/root → .*shop-chat.*Not told: inhibited by ManyErrors/);
  await expect(page.getByRole('button', { name: /database-team/ })).toContainText('Never reached');
  await screenshots(page, 'notifications');
  await expectAccessible(page);

  await editor(page).fill(EXAMPLE_ALERTMANAGER.replace('="page"', '="urgent"'));
  await expect(receiver(page, 'on-call')).toContainText('0 notifications, 6 before');
  await editor(page).fill(EXAMPLE_ALERTMANAGER.replace('receiver: on-call', 'receiver: oncall'));
  await expect(page.getByText(/Line 6 There is no receiver "oncall"/)).toBeVisible();
  await screenshots(page, 'notifications-refused');
  await editor(page).fill(EXAMPLE_ALERTMANAGER);
  await tab(page, 'Rules').click();
  await page.getByLabel('Threshold').fill('0.05');
  await expect(page.getByText(/before: .*on-call 6 → 2/)).toBeVisible();
  await screenshots(page, 'notifications-changed');
});

test('secrets are neither shown nor stored, however the file arrives', async ({ page }) => {
  const withSecrets = (name: string) =>
    EXAMPLE_ALERTMANAGER.replaceAll('<secret>', 'http://127.0.0.1:1/hunter2').replaceAll(
      'on-call',
      name,
    );
  async function expectHidden(name: string) {
    await expect(editor(page)).toContainText(`receiver: ${name}`);
    const stored = () => page.evaluate(() => JSON.stringify([localStorage, sessionStorage]));
    await expect.poll(stored).toContain(name);
    expect(await stored()).not.toContain('hunter2');
    await expect.poll(() => page.content()).not.toContain('hunter2');
  }
  // The editor draws only the lines in sight.
  await page.setViewportSize({ width: 1440, height: 1200 });
  await openApp(page);
  const secret = `kind: Secret\ndata:\n  alertmanager.yaml: ${btoa(withSecrets('dropped'))}\n`;
  await dropFiles(page, { 'secret.yml': secret });
  await expectHidden('dropped');

  await tab(page, 'Rules').click();
  await page.getByRole('textbox', { name: 'Rule file' }).fill(withSecrets('misplaced'));
  await expectHidden('misplaced');

  await editor(page).fill(withSecrets('typed'));
  await editor(page).blur();
  await expectHidden('typed');

  await dropFiles(page, { 'broken.yml': withSecrets('broken').replace('key: ', 'key: a: ') });
  await expect(page.getByRole('alert')).toContainText('broken.yml:30: This is not valid YAML');
  await expectHidden('typed');
  await page.reload();
  await engineReady(page);
  await expectHidden('typed');
});

test('a thousand alerts stay readable, and a slow trial can be canceled', async ({ page }) => {
  const lines = Array.from({ length: 1000 }, (_, i) =>
    [0, 1].map(
      (k) =>
        `load,job=${['api', 'database', 'x'][i % 3]},instance=host-${i}.eu-central-1.internal.example:9100 value=${1 - k} ${1_700_000_000 + i * 600 + k * ((i % 7) + 1) * 600}`,
    ),
  );
  const rule = '- alert: Busy\n  expr: load > 0\n  labels: {severity: warning}\n';
  await openApp(page);
  await dropFiles(page, {
    'a.lp': lines.flat().join('\n'),
    'r.yml': rule,
    'am.yml': EXAMPLE_ALERTMANAGER,
  });
  const alerts = page.getByRole('region', { name: 'Alerts' });
  await expect(alerts).toContainText('Showing 20 of 1,000');
  await screenshots(page, 'notifications-many');
  await alerts.getByLabel('Filter').fill('host-1.');
  await alerts.getByText(/^Busy/).click();
  await expect(alerts).toContainText('outside the active interval "office-hours"');

  await expect(page.getByText(/series stored/)).toBeVisible();
  await tab(page, 'Rules').click();
  const endless = 'groups: [{name: g, interval: 1s, rules: [{record: a, expr: a or load}]}]';
  await page.getByRole('textbox', { name: 'Rule file' }).fill(endless);
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByText('Canceled. Run to try')).toBeVisible();
  await page.getByRole('textbox', { name: 'Rule file' }).fill(rule.replace('Busy', 'Again'));
  await expect(page.getByRole('button', { name: /^Again Fired/ })).toBeVisible();
});
