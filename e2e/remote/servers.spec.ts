import { startFerula, startPrometheus, startVictoriaMetrics } from '../servers';
import { engineReady, importText, openApp, queryValues } from '../support/app';
import { expectAccessible, screenshots } from '../support/looks';
import { counters } from './counters';
import { expect, test } from './fixtures';
import { addServer, compareLink, nameOf, openTransfer, push, startAdding, verdictOn } from './page';

test('a server is added, edited and removed, and its secret kept only on request', async ({
  page,
  using,
}) => {
  const victoria = await using(
    startVictoriaMetrics({ flags: ['-httpAuth.username=ann', '-httpAuth.password=hunter22'] }),
  );
  const ferula = await using(startFerula(['--remote', victoria.url]));
  const picker = page.getByRole('button', { name: /^Source/ });
  const dialog = page.getByRole('dialog', { name: 'Edit the server' });
  const kept = () =>
    page.evaluate(() => JSON.stringify([localStorage, sessionStorage, location.href]));
  const edit = async () => {
    await picker.click();
    await page.getByRole('button', { name: `Edit ${nameOf(victoria)}` }).click();
  };
  const logIn = async () => {
    await dialog.getByLabel('User', { exact: true }).fill('ann');
    await dialog.getByLabel('Password', { exact: true }).fill('hunter22');
  };

  await openApp(page, ferula.printedUrl);
  await expect(picker).toContainText(nameOf(victoria));
  await edit();
  await dialog.getByRole('button', { name: 'Test' }).click();
  await expect(dialog.getByRole('alert')).toContainText('asks for credentials (401)');
  await dialog.getByLabel('Authentication').selectOption('basic');
  await logIn();
  await dialog.getByRole('button', { name: 'Test' }).click();
  await expect(dialog).toContainText('VictoriaMetrics answers, through the ferula command.');
  await screenshots(page, 'server');
  await expectAccessible(page);
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(dialog).toBeHidden();
  expect(await kept()).not.toContain('hunter22');

  await page.reload();
  await expect(dialog).toContainText('Its credentials were not remembered');
  await logIn();
  await dialog.getByLabel('Remember').check();
  await page.keyboard.press('Enter');
  await expect(picker).toContainText(nameOf(victoria));
  await page.reload();
  await engineReady(page);
  await expect(picker).toContainText(nameOf(victoria));
  await picker.click();
  await screenshots(page, 'picker');
  await expectAccessible(page);
  await page.keyboard.press('Escape');

  await edit();
  await dialog.getByRole('button', { name: 'Remove' }).click();
  await page
    .getByRole('dialog', { name: /^Remove/ })
    .getByRole('button', { name: 'Remove' })
    .click();
  await expect(picker).toContainText('prom');
  expect(await kept()).not.toMatch(/hunter22|127\.0\.0\.1:\d+"|server=/);
});

test('where the browser hides a cause, the page names the likely ones and the way round', async ({
  page,
  prometheus,
  using,
}) => {
  const closed = await using(
    startPrometheus({ flags: ['--web.cors.origin=https://example\\.org'] }),
  );
  await openApp(page, compareLink('requests_total'));
  const dialog = await startAdding(page, closed.url);
  const failure = async (url: string) => {
    await dialog.getByLabel('URL').fill(url);
    await dialog.getByRole('button', { name: 'Test' }).click();
    return dialog.getByRole('alert');
  };
  await expect(await failure(closed.url)).toContainText(
    new RegExp(`blocks the answer \\(CORS\\).*ferula --remote ${closed.url}`),
  );
  await screenshots(page, 'server-cors');
  await expect(await failure(`${prometheus.url}/astray`)).toContainText(
    `there is one under ${prometheus.url}.`,
  );
  await closed.kill();
  await expect(await failure(closed.url)).toContainText(
    /is unreachable.*not running.*ferula --remote/,
  );
  await page.keyboard.press('Escape');

  await importText(page, counters());
  await addServer(page, prometheus.url);
  const pushing = await openTransfer(page, 'Push');
  await expect(pushing).toContainText(`Run ferula --remote ${prometheus.url}`);
  await push(page, pushing);
  await expect(pushing.getByRole('alert')).toContainText('The browser may not write to');
});

test('a link asks before it contacts a new server, which the explorer then works on', async ({
  page,
  prometheus,
}) => {
  const asked: string[] = [];
  page.context().on('request', (request) => asked.push(request.url()));
  await openApp(
    page,
    `?g0.expr=requests_total&g0.tab=graph&g0.end_input=2024-03-01+13:00:00&server=${prometheus.url}`,
  );
  const dialog = page.getByRole('dialog', { name: 'Add a server' });
  await expect(dialog).toContainText('not among your servers');
  expect(asked.filter((url) => url.startsWith(prometheus.url))).toEqual([]);
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(page.getByRole('button', { name: /^Source/ })).toContainText(nameOf(prometheus));
  await expect(page.getByLabel('Graph of 3 series')).toBeVisible();
  await page.getByRole('tab', { name: 'Table' }).click();
  await expect(page.getByRole('row')).toHaveCount(4);

  await page.getByRole('button', { name: 'Metrics' }).click();
  await expect(page.getByRole('dialog', { name: 'Metrics' })).toContainText('requests_total');
  await page.keyboard.press('Escape');
  await page.getByRole('textbox').first().press('End');
  await page.keyboard.type('{host="');
  await expect(page.getByRole('listbox').getByRole('option')).toHaveText([/^a/, /^b/, /^c/]);
  await page.keyboard.type('b"}');
  await page.getByRole('button', { name: 'Run' }).click();

  await page.getByRole('button', { name: 'Panel menu' }).click();
  await page.getByRole('menuitem', { name: 'Compare with a server' }).click();
  await expect(verdictOn(page)).toContainText(`1 is only in ${nameOf(prometheus)}`);
  const pulling = await openTransfer(page, 'Pull');
  await pulling.getByRole('button', { name: 'Pull' }).click();
  await pulling.getByRole('button', { name: 'Explore' }).click();
  await expect(page.getByRole('button', { name: /^Source/ })).toContainText('prom');
});

test('offline, a server fails in words while local data answers, and it comes back', async ({
  page,
  prometheus,
}) => {
  await openApp(page);
  await importText(page, 'tank value=7 1709294400');
  await openApp(
    page,
    `?g0.expr=requests_total&g0.tab=graph&g0.end_input=2024-03-01+13:00:00&server=${prometheus.url}`,
  );
  await page.getByRole('dialog').getByRole('button', { name: 'Save' }).click();
  await expect(page.getByLabel('Graph of 3 series')).toBeVisible();

  await page.context().setOffline(true);
  await page.getByRole('button', { name: 'Run' }).click();
  await expect(page.getByRole('alert')).toContainText(`${nameOf(prometheus)} is unreachable`);
  expect(await queryValues(page, { query: 'tank', time: 1_709_294_400_000, db: 'prom' })).toEqual([
    { labels: { __name__: 'tank' }, values: [7] },
  ]);

  await page.context().setOffline(false);
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(page.getByLabel('Graph of 3 series')).toBeVisible();
});

test('databases are picked, kept in the URL, and compared with each other', async ({ page }) => {
  await page.setViewportSize({ width: 400, height: 800 });
  await openApp(page);
  await importText(page, 'm,replica=a value=1 1709294400', { db: 'one' });
  await importText(page, 'm,replica=b value=1 1709294400', { db: 'two' });
  const picker = page.getByRole('button', { name: /^Source/ });
  await picker.click();
  await expect(page.getByRole('dialog', { name: 'Source' })).toBeInViewport({ ratio: 1 });
  await page.getByLabel('Evaluate as').selectOption('2.42');
  await page.getByRole('button', { name: /^one/ }).click();
  await page.reload();
  await expect(picker).toHaveText('Source:one2.42');
  await page.goBack();
  await expect(picker).toHaveText('Source:two2.42');

  await openApp(page, '?screen=compare&compare.expr=m');
  await expect(verdictOn(page)).toContainText('1 is only in two; 1 is only in one');
  await page.getByRole('button', { name: 'Ignore replica' }).click();
  await expect(verdictOn(page)).toContainText('1 of 1 series matches');
  await expect(page.getByLabel('Ignore labels')).toHaveValue('replica');
  await page.getByLabel('Relative tolerance').fill('lots');
  await page.keyboard.press('Enter');
  await expect(page.getByLabel('Relative tolerance')).toHaveAccessibleDescription(/Such as/);
  await expect(page.getByLabel('Absolute tolerance')).toHaveAttribute('aria-invalid', 'false');
});
