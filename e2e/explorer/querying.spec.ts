import { retype } from '../support/app';
import { expect, test } from '../support/fixtures';
import { expectAccessible } from '../support/looks';
import { button, choose, drawn, editor, expectRows, openWith, param, run } from './explorer';

test.beforeEach(({ page }) => openWith(page));

test('the editor completes, marks faults, formats and remembers', async ({ page }) => {
  const { keyboard } = page;
  async function take(typed: string, option: RegExp, key: string) {
    await keyboard.type(typed);
    await expect(page.getByRole('listbox').getByRole('option', { selected: true })).toHaveText(
      option,
    );
    await keyboard.press(key);
  }
  await retype(editor(page), '');
  await take('http_r', /^http_requests_total/, 'Enter');
  await take('{co', /^code/, 'Tab');
  await take('="5', /^500/, 'Enter');
  await keyboard.press('End');
  await keyboard.press('Enter');
  await drawn(page, 'Graph of 1 series');
  expect(param(page, 'g0.expr')).toBe('http_requests_total{code="500"}');

  await retype(editor(page), '');
  await take('heap_bytes', /^heap_bytes/, 'Enter');
  expect(param(page, 'g0.expr')).toBe('heap_bytes');

  await retype(editor(page), '1 + rate(heap_bytes)');
  await expect(page.locator('.cm-lintRange-error')).toHaveText(['heap_bytes']);
  await keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText(
    '1:10: parse error: expected type range vector',
  );
  await expectAccessible(page);

  await retype(editor(page), 'sum(heap_bytes)');
  await keyboard.press('Shift+Enter');
  await keyboard.insertText('by(job)');
  await expect(page.locator('.cm-line')).toHaveCount(2);
  await button(page, 'Format').click();
  await expect(editor(page)).toHaveText('sum by (job) (heap_bytes)');

  await editor(page).press('Alt+ArrowUp');
  await expect(editor(page)).toHaveText('1 + rate(heap_bytes)');
  await button(page, 'History').click();
  await button(page, 'heap_bytes').click();
  await expect(editor(page)).toHaveText('heap_bytes');

  await editor(page).press('Escape');
  await keyboard.press('?');
  await expect(page.getByRole('dialog', { name: 'Keys' })).toContainText('Add a line');
});

test('time is chosen, moved and fitted, and Back undoes each step', async ({ page }) => {
  const range = page.getByTitle('Time range');
  await range.click();
  await expectAccessible(page);
  await button(page, '15m').click();
  await expect(range).toHaveText('2021-06-01 10:45 – 11:00 UTC');
  await button(page, 'Earlier').click();
  await expect(range).toHaveText('2021-06-01 10:37:30 – 10:52:30 UTC');
  await page.goBack();
  await expect(range).toHaveText('2021-06-01 10:45 – 11:00 UTC');

  await page.keyboard.press('-');
  await page.keyboard.press(']');
  await expect(range).toHaveText('2021-06-01 10:52:30 – 11:22:30 UTC');
  await page.keyboard.press('f');
  await expect(range).toHaveText('2021-06-01 10:00 – 11:00 UTC');

  await range.click();
  await page.getByText(/^Local/).click();
  expect(param(page, 'tz')).toBe('local');
  await page.goBack();
  await expect(page.getByRole('radio', { name: 'UTC', exact: true })).toBeChecked();
  await page.getByLabel('From').fill('whenever');
  await page.keyboard.press('Enter');
  await expect(page.getByText('“whenever” is not a time')).toBeVisible();
  await page.getByLabel('From').fill('2 hours ago');
  await page.getByLabel('To', { exact: true }).fill('now');
  await page.keyboard.press('Enter');
  await expect(range).toHaveText('Last 2h');
  await expect(page.getByText('No series')).toBeVisible();
  await button(page, 'Fit to data').click();
  await drawn(page);

  await button(page, 'Step 15s').click();
  await page.getByLabel('Fixed step').fill('100ms');
  await page.keyboard.press('Enter');
  await button(page, 'Use an automatic step').click();
  await drawn(page);

  await run(page, 'http_requests_total{code="500"}[30s]');
  await button(page, 'Show it as a table').click();
  await page.getByLabel('Evaluation time').fill('2021-06-01 10:01');
  await page.keyboard.press('Enter');
  await expectRows(page, 'Result', [
    'http_requests_total|500|api|2021-06-01 10:00:45|45',
    'http_requests_total|500|api|2021-06-01 10:01:00|60',
  ]);
  await expect(range).toHaveText('2021-06-01 10:00 – 11:00 UTC');
});

test('a Prometheus link opens, and its panels are arranged and saved', async ({ page }) => {
  const time = 'range_input=30m&gN.end_input=2021-06-01+10:30:00';
  await page.goto(
    `?g0.expr=http_requests_total&g0.tab=0&g0.stacked=1&g0.${time.replace('N', '0')}&g1.expr=time()&g1.tab=1&g1.${time.replace('N', '1')}`,
  );
  const [first, second] = [1, 2].map((n) => page.getByRole('region', { name: `Panel ${n}` }));
  await drawn(first, 'Graph of 3 series');
  await expect(first.getByRole('radio', { name: 'Stacked' })).toBeChecked();
  await expectRows(second, 'Result', ['2021-06-01 10:30:00|1622543400']);

  await button(page, 'Saved').click();
  await page.getByLabel('Save these panels as').fill('Morning');
  await page.keyboard.press('Enter');
  await expectAccessible(page);
  await page.keyboard.press('Escape');

  await retype(editor(second), '42');
  await choose(second, 'Move up');
  await choose(second, 'Remove');
  await expect(editor(page)).toHaveText(['42']);

  await page.reload();
  await button(page, 'Saved').click();
  await button(page, /^Morning/).click();
  await expect(editor(page)).toHaveText(['http_requests_total', 'time()']);
});

test('a query from Grafana runs once its variables are set', async ({ page }) => {
  await page.getByRole('tab', { name: 'Table' }).click();
  await run(page, 'sum(irate(http_requests_total{job="$job", code=~"$code"}[$__rate_interval]))');
  await expect(page.getByText('Give $job a value')).toBeVisible();
  await page.getByLabel('$job').fill('api');
  await page.keyboard.press('Enter');
  await expectRows(page, 'Result', ['2021-06-01 11:00:00|5']);
  await page.getByLabel('$code').fill('5..');
  await page.keyboard.press('Enter');
  await page.reload();
  await expectRows(page, 'Result', ['2021-06-01 11:00:00|1']);
});

test('a query that cannot run offers Explain, since trying again would not help', async ({
  page,
}) => {
  await run(page, '{__name__=~".+"} * on() {__name__=~".+"}');
  await expect(page.getByRole('alert')).toContainText('many-to-many');
  await button(page, 'Explain the query').click();
  await expect(page.getByRole('tab', { name: 'Explain' })).toHaveAttribute('aria-selected', 'true');
});
