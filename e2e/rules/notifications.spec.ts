import { readFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { EXAMPLE_ALERTMANAGER } from '../../src/rules/example';
import { expect, test } from '../remote/fixtures';
import { dropFiles, engineReady, openApp, retype } from '../support/app';
import { expectAccessible, screenshots } from '../support/looks';

const editor = (page: Page) => page.getByRole('textbox', { name: 'Alertmanager configuration' });
const tab = (page: Page, name: string) => page.getByRole('tab', { name });
const receiver = (page: Page, name: string) => page.getByRole('group', { name, exact: true });

/** Every value in every IndexedDB store of the page, as text. */
function indexedText(page: Page): Promise<string> {
  return page.evaluate(async () => {
    const done = <T>(request: IDBRequest<T>) =>
      new Promise<T>((resolve) => (request.onsuccess = () => resolve(request.result)));
    let text = '';
    for (const { name = '' } of await indexedDB.databases()) {
      const database = await done(indexedDB.open(name));
      for (const store of database.objectStoreNames) {
        for (const value of await done(database.transaction(store).objectStore(store).getAll())) {
          const isBytes =
            value instanceof Blob || value instanceof ArrayBuffer || ArrayBuffer.isView(value);
          text += isBytes ? await new Blob([value as BlobPart]).text() : JSON.stringify(value);
        }
      }
      database.close();
    }
    return text;
  });
}

const LOAD = Array.from(
  { length: 30 },
  (_, i) => `load,namespace=shop value=${Number(i < 12)} ${1_700_000_000 + i * 60}`,
).join('\n');
const BUSY = `kind: PrometheusRule
spec:
  groups:
  - name: g
    rules:
    - {alert: Busy, expr: load > 0, labels: {severity: critical}}
`;
/** Keys in quotes and receivers without integrations, as kube-prometheus generates them. */
const OPERATOR_SECRET = `kind: Secret
stringData:
  alertmanager.yaml: |-
    "receivers":
    - "name": "Default"
    - "name": "Critical"
      "webhook_configs":
      - "url": "http://127.0.0.1:1/hunter2"
    "route":
      "group_by":
      - "namespace"
      "receiver": "Default"
      "routes":
      - "matchers":
        - "severity = critical"
        - "cluster = prod"
        "receiver": "Critical"
`;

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

  await retype(editor(page), EXAMPLE_ALERTMANAGER.replace('="page"', '="urgent"'));
  await expect(receiver(page, 'on-call')).toContainText('0 notifications, 6 before');
  await retype(editor(page), EXAMPLE_ALERTMANAGER.replace('receiver: on-call', 'receiver: oncall'));
  await expect(page.getByText(/Line 6 There is no receiver "oncall"/)).toBeVisible();
  await screenshots(page, 'notifications-refused');
  await retype(editor(page), EXAMPLE_ALERTMANAGER);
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
  await retype(page.getByRole('textbox', { name: 'Rule file' }), withSecrets('misplaced'));
  await expectHidden('misplaced');

  await retype(editor(page), withSecrets('typed'));
  await editor(page).blur();
  await expectHidden('typed');

  await dropFiles(page, { 'broken.yml': withSecrets('broken').replace('key: ', 'key: a: ') });
  await expect(page.getByRole('alert')).toContainText('broken.yml:30: This is not valid YAML');
  await expectHidden('typed');
  await page.reload();
  await engineReady(page);
  await expectHidden('typed');
});

test('external labels are routed on, and the range is that of the other screens', async ({
  page,
}) => {
  await openApp(page);
  await dropFiles(page, { 'a.lp': LOAD, 'r.yml': BUSY, 'am.yml': OPERATOR_SECRET });
  await expect(receiver(page, 'Critical')).toContainText('0 notifications');
  const labels = page.getByLabel('External labels');
  await labels.fill('cluster: prod');
  await labels.press('Enter');
  await expect(page.getByRole('alert')).toContainText('Write external labels as');
  await labels.fill('cluster=prod');
  await labels.press('Enter');
  await expect(receiver(page, 'Critical')).toContainText('2 notifications, 0 before');
  await screenshots(page, 'notifications-labels');

  await openApp(page, '?screen=rules&rules.range_input=7m&rules.end_input=2023-11-14 22:30:00');
  await expect(page).toHaveURL(/^(?!.*rules\.range).*g0\.range_input=7m/);
});

test('all of a bundle opens, and neither IndexedDB nor a backup holds its secrets', async ({
  page,
}) => {
  const board = {
    title: 'Bundled board',
    panels: [{ type: 'timeseries', targets: [{ expr: 'load' }] }],
  };
  const bundle = [
    `kind: CustomResourceDefinition\nspec:\n  description: ${'padding '.repeat(10_000)}\n`,
    `kind: Secret\ndata:\n  admin-password: ${btoa('hunter2')}\n`,
    `kind: ConfigMap\ndata:\n  board.json: |\n    ${JSON.stringify(board)}\n`,
    BUSY,
    OPERATOR_SECRET,
  ];
  await openApp(page);
  await dropFiles(page, { 'a.lp': LOAD, 'all.yml': bundle.join('---\n') });
  await expect(page.getByRole('heading', { name: board.title })).toBeVisible();
  await page.getByRole('link', { name: 'Rules' }).click();
  await expect(page.getByText(/series stored/)).toBeVisible();
  await tab(page, 'Notifications').click();
  await expect(receiver(page, 'Critical')).toBeVisible();

  await page.getByRole('link', { name: 'Data', exact: true }).click();
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Full backup' }).click();
  const backup = await readFile(await (await download).path(), 'latin1');
  const secret = new RegExp(`hunter2|${btoa('hunter2')}`);
  for (const kept of [backup, await indexedText(page)]) {
    // Texts are kept as they are, so a secret would show too.
    expect(kept).toContain('timeseries');
    expect(kept).not.toMatch(secret);
  }
  expect(await page.evaluate(() => JSON.stringify([localStorage, sessionStorage]))).not.toMatch(
    secret,
  );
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
  await retype(page.getByRole('textbox', { name: 'Rule file' }), endless);
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByText('Canceled. Run to try')).toBeVisible();
  await retype(page.getByRole('textbox', { name: 'Rule file' }), rule.replace('Busy', 'Again'));
  await expect(page.getByRole('button', { name: /^Again Fired/ })).toBeVisible();
});
