import { readFile } from 'node:fs/promises';
import { hasPrometheus, startFerula, startPrometheus, startVictoriaMetrics } from '../servers';
import { importText, openApp, queryValues, writeFiles, retype } from '../support/app';
import { expectAccessible, screenshots } from '../support/looks';
import { counters, DASHBOARD, END } from './counters';
import { expect, test } from './fixtures';
import { addServer, compareLink, nameOf, openTransfer, push, verdictOn } from './page';

const RATE = 'rate(requests_total[1m])';

test('with no query every sample is checked, and a row opens the first difference', async ({
  page,
  prometheus,
}) => {
  await openApp(page, '?screen=compare&compare.expr=');
  const gap = /^requests_total\{host="c"\} \d+ 17092980[0-4]\d\n/gm;
  await importText(page, counters({ altered: true }).replace(gap, ''));
  await addServer(page, prometheus.url);
  await page.getByRole('button', { name: 'Compare everything' }).click();
  await expect(verdictOn(page).getByRole('heading')).toHaveText('1 of 1 metric differs');
  await expect(verdictOn(page)).toContainText(/missing from prom.*4 samples.*from 13:00 UTC/);
  const row = page.getByRole('table', { name: 'Metrics' }).getByRole('row').nth(1);
  await expect(row.getByRole('cell')).toHaveText([
    'requests_total',
    '2',
    '–',
    '4',
    '1',
    '12:33 UTC',
  ]);
  await screenshots(page, 'compare-all');

  await row.getByRole('button').click();
  const series = page.getByRole('table', { name: 'Series' });
  await expect(series).toContainText(/host="b".Differs1 of 121\s*12:33 UTC/);
  await page.getByLabel('Series that differs').selectOption({ index: 1 });
  await expect(series).toContainText(/host="c".Differs4 of 121\s*13:00 UTC/);
  await screenshots(page, 'compare-all-series');
  await expectAccessible(page);

  await retype(page.getByRole('textbox', { name: 'Selector' }), '{host="a"}');
  await page.getByRole('button', { name: 'Compare', exact: true }).click();
  await expect(verdictOn(page)).toContainText('All 481 samples of 1 metric match');

  // The server keeps the next answer back, and the verdict on the earlier question must not stay.
  await page.context().route(`${prometheus.url}/**`, () => undefined);
  await retype(page.getByRole('textbox', { name: 'Selector' }), '{host="b"}');
  await page.getByRole('button', { name: 'Compare', exact: true }).click();
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByText('The comparison was canceled.')).toBeVisible();
  await expect(verdictOn(page)).toBeHidden();
});

test('the same data matches Prometheus in its own dialect, on window edges too', async ({
  page,
  prometheus,
}) => {
  await openApp(page, compareLink(RATE));
  await importText(page, counters());
  await screenshots(page, 'compare-empty');
  await addServer(page, prometheus.url);
  await expect(verdictOn(page)).toContainText('3 of 3 series match');
  await expect(page.getByLabel('Evaluated as').locator(':checked')).toHaveText(
    /[23]\.\d+\.\d+ \(the server’s\)/,
  );

  // Only Prometheus 2 includes the sample on a window's left edge, so the match was no accident.
  await page.getByLabel('Evaluated as').selectOption((await hasPrometheus('3.0')) ? '2.55' : '3.0');
  await expect(verdictOn(page)).toContainText('0 of 3 series match');
  await expect(verdictOn(page)).toContainText('compute rate differently');
  await expect(verdictOn(page)).toContainText(
    'Prometheus 2 includes a sample on the window’s left edge.',
  );
  await page.goBack();
  await expect(verdictOn(page)).toContainText('3 of 3 series match');
});

test('one altered sample is found at its series and time, alone and in a list', async ({
  page,
  prometheus,
}) => {
  await openApp(page, compareLink(RATE));
  await importText(page, counters({ altered: true }));
  await addServer(page, prometheus.url);
  await expect(verdictOn(page).getByRole('heading')).toHaveText(
    '2 of 3 series match; 1 differs from 12:33 UTC',
  );
  await expect(verdictOn(page)).toContainText(
    /The stored samples differ.*requests_total\{host="b"\}: at 12:33 UTC/,
  );
  await expect(verdictOn(page)).not.toContainText('differently');
  const worst = page.getByRole('table', { name: 'Series' }).getByRole('row').nth(1);
  // A closed window meets the sample once more, on its left edge.
  const points = (await hasPrometheus('3.0')) ? 1 : 2;
  await expect(worst).toContainText(new RegExp(`host="b".Differs${points} of 120\\s*12:33 UTC`));
  await screenshots(page, 'compare');
  await worst.getByRole('button').click();
  await expect(
    page.getByRole('region', { name: 'Both answers' }).getByLabel('Graph of 2 series'),
  ).toBeVisible();
  await expect(
    page.getByRole('region', { name: 'Difference' }).getByLabel('Graph of 1 series'),
  ).toBeVisible();
  await expectAccessible(page);

  await page.getByLabel('Absolute tolerance').fill('0.2');
  await page.keyboard.press('Enter');
  await expect(verdictOn(page)).toContainText('3 of 3 series match');

  await page.getByRole('radio', { name: 'A list' }).click();
  await page
    .getByLabel('Queries')
    .fill('count(requests_total)\nrequests_total\nno_such_metric\nsum(');
  await page.getByRole('button', { name: 'Compare', exact: true }).click();
  await expect(verdictOn(page)).toContainText(
    '1 of 4 queries matches; 1 differs; 1 has nothing to compare; 1 failed',
  );
  await screenshots(page, 'compare-list');
  await page.getByRole('button', { name: 'Export' }).click();
  const download = page.waitForEvent('download');
  await page.getByRole('menuitem', { name: 'Report as JSON' }).click();
  const report = JSON.parse(await readFile(await (await download).path(), 'utf8'));
  expect(report.queries[1].series[0]).toMatchObject({
    labels: { host: 'b' },
    first: { time: '2024-03-01T12:33:00Z' },
  });
});

test('a dashboard dropped on Compare has its queries run on both sides', async ({
  page,
  prometheus,
}) => {
  await openApp(page, compareLink(RATE));
  await importText(page, counters({ altered: true }));
  await addServer(page, prometheus.url);
  await page
    .locator('input[type=file]')
    .setInputFiles(await writeFiles({ 'requests.json': DASHBOARD }));
  await expect(verdictOn(page).getByRole('heading')).toHaveText('3 of 4 queries match; 1 differs');
  await expect(verdictOn(page).getByRole('listitem').first()).toContainText(
    /Rate on b.*rate\(requests_total\{host="b"\}\[\w+\]\).*The stored samples differ/,
  );
  await expect(page.getByLabel('Queries')).toHaveValue(
    /^# Hosts\ncount\(requests_total\)\n# Rate on a\n/,
  );
  await screenshots(page, 'compare-dashboard');
});

test('a pull matches; without remote read it says that staleness markers are missing', async ({
  page,
  prometheus,
}) => {
  await openApp(page, compareLink(RATE));
  await addServer(page, prometheus.url);
  await expect(verdictOn(page)).toContainText(`3 are only in ${nameOf(prometheus)}`);
  const dialog = await openTransfer(page, 'Pull');
  await dialog.getByLabel('Selector').fill('requests_total');
  await dialog.getByLabel('Into the database').fill('incident');
  await dialog.getByRole('button', { name: 'Pull' }).click();
  await expect(dialog).toContainText('Pulled 1,443 samples of 3 series into incident');
  await expect(dialog).toContainText(
    new RegExp(`Staleness markers are missing.*ferula --remote ${prometheus.url}`),
  );
  await screenshots(page, 'pull');
  await dialog.getByRole('button', { name: 'Compare' }).click();
  await expect(verdictOn(page)).toContainText('3 of 3 series match');
});

test('a push to Prometheus matches, and a server killed during a pull changes nothing', async ({
  page,
  context,
  using,
}) => {
  const prometheus = await using(startPrometheus());
  const ferula = await using(startFerula(['--remote', prometheus.url]));
  await openApp(page, `${ferula.url}/${compareLink(RATE)}`);
  await importText(page, counters());
  await expect(verdictOn(page)).toContainText('3 are only in prom');
  await verdictOn(page).getByRole('button', { name: 'Push the data to the server…' }).click();
  const pushing = page.getByRole('dialog', { name: /^Push / });
  await push(page, pushing);
  await expect(pushing).toContainText('A query finds all 1,443 on the server.');
  await screenshots(page, 'push');
  await expectAccessible(page);
  await pushing.getByRole('button', { name: 'Compare' }).click();
  await expect(verdictOn(page)).toContainText('3 of 3 series match');

  const pulling = await openTransfer(page, 'Pull');
  await pulling.getByLabel('Into the database').fill('copy');
  await pulling.getByRole('button', { name: 'Pull' }).click();
  await expect(pulling).toContainText(/Pulled 1,443 samples.*by remote read/);

  // Had any page of the next pull been kept, it would hide the altered sample or add to the count.
  await importText(page, counters({ altered: true }), { db: 'kept' });
  const stored = () => queryValues(page, { query: 'requests_total[3h]', time: END, db: 'kept' });
  const before = await stored();
  let reads = 0;
  await context.route('**/api/v1/read', async (route) => {
    if (++reads === 5) await prometheus.kill();
    await route.continue();
  });
  await pulling.getByLabel('Into the database').fill('kept');
  await pulling.getByRole('button', { name: 'Pull' }).click();
  await expect(pulling.getByRole('alert')).toContainText(/Nothing was pulled.*is unreachable/);
  expect(reads).toBe(5);
  await openApp(page, `${ferula.url}/`);
  expect(await stored()).toEqual(before);
});

test('VictoriaMetrics holds the pushed data, and computes rate differently', async ({
  page,
  using,
}) => {
  const victoria = await using(startVictoriaMetrics());
  const [file] = await writeFiles({ 'counters.om': counters() });
  const ferula = await using(startFerula([file, '--remote', victoria.url]));
  await openApp(page, ferula.printedUrl);
  await expect
    .poll(() => queryValues(page, { query: 'requests_total', time: END }))
    .toHaveLength(3);
  await openApp(page, `${ferula.url}/${compareLink(`sum(${RATE})`)}`);
  await expect(verdictOn(page)).toContainText('(VictoriaMetrics)');
  const dialog = await openTransfer(page, 'Push');
  await push(page, dialog);
  await expect(async () => {
    await victoria.flush();
    await expect(dialog).toContainText('A query finds all 1,443', { timeout: 500 });
  }).toPass();
  await dialog.getByRole('button', { name: 'Compare' }).click();
  await expect(verdictOn(page)).toContainText('3 of 3 series match');

  await page.goBack();
  await expect(verdictOn(page)).toContainText('The two sides compute rate differently');
  await expect(verdictOn(page)).not.toContainText('stored samples differ');
  await screenshots(page, 'compare-victoria');
});
