import { button } from '../explorer/explorer';
import { startFerula } from '../servers';
import { engineReady, importText, notices, openApp, queryValues, writeFiles } from '../support/app';
import { expect, test } from '../support/fixtures';
import { screenshots } from '../support/looks';

const TIME = 1_700_000_000_000;
const TANK = 'tank,site=a value=1 1700000000\ntank,site=a value=4 1700000060';
const STORED = [{ labels: { __name__: 'tank', site: 'a' }, values: [1] }];

test('window.ferula imports, queries and refuses as documented', async ({ page }) => {
  await openApp(page);
  const seen = await page.evaluate(
    async ([text, time]) => {
      const { importFile, query, queryRange } = window.ferula;
      const failure = (call: Promise<unknown>) => call.then(String, ({ kind }) => kind);
      const { db, rows } = await importFile(new File([text], 'tank.lp'), { db: 'farm' });
      const range = { query: 'tank', start: time - 60_000, end: time + 60_000, step: 60_000 };
      const { type, series, stats } = await queryRange(range);
      return {
        report: { db, rows },
        range: { type, series, fragmentsRead: stats.fragmentsRead },
        elsewhere: (await query({ query: 'tank', time, db: 'prom' })).series,
        failures: await Promise.all([
          failure(query({ query: 'sum(', time })),
          failure(query({ query: 'tank', time: NaN })),
          failure(query({ query: 'tank', time, dialect: 'next' })),
          failure(importFile(new File([], 'empty'))),
        ]),
      };
    },
    [TANK, TIME] as const,
  );
  const times = Float64Array.of(TIME, TIME + 60_000);
  expect(seen).toEqual({
    report: { db: 'farm', rows: 2 },
    range: {
      type: 'matrix',
      series: [{ labels: STORED[0].labels, times, values: Float64Array.of(1, 4) }],
      fragmentsRead: 1,
    },
    elsewhere: [],
    failures: ['parse', 'input', 'input', 'input'],
  });
});

test('a worker that dies is replaced, and the data is still there', async ({ page }) => {
  await openApp(page);
  await importText(page, TANK);
  // Holding the writers' lock keeps this import in flight.
  const interrupted = page.evaluate(() =>
    navigator.locks.request('ferula', () =>
      window.ferula.importFile(new File(['lost value=1'], 'lost.lp')).then(String, String),
    ),
  );
  const waiting = () => page.evaluate(async () => (await navigator.locks.query()).pending);
  await expect.poll(waiting).toContainEqual(expect.objectContaining({ name: 'ferula' }));
  await page.workers()[0].evaluate(() => void setTimeout(close));
  expect(await interrupted).toContain('has been restarted. Stored data is safe');
  expect(await queryValues(page, { query: 'tank', time: TIME })).toEqual(STORED);
});

test('works in memory, and says so, where the browser withholds its storage', async ({ page }) => {
  await page.route('**/engine.worker-*.js', async (route) => {
    const response = await route.fetch();
    const denial = `IDBFactory.prototype.open = () => { throw new Error('Storage is blocked.'); };`;
    await route.fulfill({ response, body: denial + (await response.text()) });
  });
  await openApp(page);
  await expect(notices(page)).toContainText('Data is kept only in memory');
  await screenshots(page, 'in-memory');
  await importText(page, TANK);
  expect(await queryValues(page, { query: 'tank', time: TIME })).toEqual(STORED);
});

test('leaves a store that will not open as it is, until it is told to erase it', async ({
  page,
}) => {
  /** Reads the stored manifest, after replacing it if `text` is given. */
  const manifest = (text?: string) =>
    page.evaluate(async (text) => {
      const settled = <T>(request: IDBRequest<T>) =>
        new Promise<T>((resolve) => (request.onsuccess = () => resolve(request.result)));
      const database = await settled(indexedDB.open('ferula'));
      const transaction = database.transaction('manifest', 'readwrite');
      const store = transaction.objectStore('manifest');
      if (text) store.put(new TextEncoder().encode(text), 'current');
      const read = store.get('current');
      await new Promise((committed) => (transaction.oncomplete = committed));
      return new TextDecoder().decode(read.result);
    }, text);
  await openApp(page);
  await manifest('scribble');
  await openApp(page);
  await expect(notices(page).getByRole('alert')).toContainText('was not opened, and is unchanged');
  await screenshots(page, 'refused');
  await button(page, 'Work in memory').click();
  await importText(page, TANK);
  expect(await queryValues(page, { query: 'tank', time: TIME })).toEqual(STORED);
  expect(await manifest()).toBe('scribble');

  await openApp(page);
  await button(page, 'Erase and start again…').click();
  await Promise.all([
    page.waitForEvent('load'),
    page.getByRole('dialog').getByRole('button', { name: 'Erase' }).click(),
  ]);
  await engineReady(page);
  await importText(page, TANK);
  expect(await manifest()).toMatch(/^ferula /);
});

test('the files that the command names are imported once', async ({ page }) => {
  const ferula = await startFerula([...(await writeFiles({ 'tank.lp': TANK })), '--db', 'farm']);
  try {
    await openApp(page, ferula.printedUrl);
    await expect(notices(page)).toContainText('Imported tank.lp');
    // As if the reload came between the import's commit and the page's note of it.
    await page.evaluate(() => {
      const { offer } = JSON.parse(localStorage['ferula.launch']);
      localStorage['ferula.launch'] = JSON.stringify({ offer, began: Date.now() - 60_000 });
    });
    await page.reload();
    await engineReady(page);
    expect(await queryValues(page, { query: 'tank', time: TIME, db: 'farm' })).toEqual(STORED);

    await openApp(page, ferula.printedUrl);
    await expect(page).toHaveURL(/g0.expr=tank/);
    await page.getByRole('link', { name: 'Data' }).click();
    await expect(page.getByRole('region', { name: 'Imports' }).getByRole('listitem')).toHaveCount(
      1,
    );
  } finally {
    await ferula.stop();
  }
});
