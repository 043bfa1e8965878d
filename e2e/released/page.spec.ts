import { readFileSync } from 'node:fs';
import { openApp } from '../support/app';
import { expect, test } from '../support/fixtures';
import { EVERY_SAMPLE, recorded, RELEASED, START } from './released';

test.beforeEach('put back what the released page stored', async ({ page, site }) => {
  site.overrides.set('blank.html', '<link rel="icon" href="data:,">');
  await page.goto('blank.html');
  await page.evaluate(async ({ version, stores, localStorage: preferences }) => {
    Object.assign(localStorage, preferences);
    const opening = indexedDB.open('ferula', version);
    opening.onupgradeneeded = () => {
      for (const [name, entries] of Object.entries(stores)) {
        const store = opening.result.createObjectStore(name);
        for (const [key, text] of Object.entries(entries)) {
          store.put(
            Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)),
            key,
          );
        }
      }
    };
    await new Promise((resolve) => (opening.onsuccess = resolve));
    opening.result.close();
  }, recorded('browser.json'));
});

test('IndexedDB of format 1 opens whole, and `window.ferula` answers as it did', async ({
  page,
}) => {
  await openApp(page);
  const report = await page.evaluate(() =>
    window.ferula.importFile(new File(['later value=1 1000'], 'later.lp'), { precision: 's' }),
  );
  expect(report).toMatchObject({
    id: expect.any(String),
    db: 'prom',
    rows: 1,
    series: 1,
    samples: 1,
    span: { start: 1e6, end: 1e6 },
    files: [{ name: 'later.lp', format: 'line-protocol' }],
    mappings: [expect.anything()],
  });

  await openApp(page);
  const answers = await page.evaluate(
    async ([query, time]) => {
      const plain = ({ series }) =>
        series.map(({ labels, times, values }) => ({
          labels,
          times: [...times],
          values: [...values],
        }));
      const range = {
        query: 'later',
        start: 1e6,
        end: 1e6 + 1,
        step: 1,
        db: 'prom',
        dialect: '2.42',
      };
      return {
        stored: plain(await window.ferula.query({ query, time })),
        later: plain(await window.ferula.queryRange(range)),
        fault: await window.ferula.query({ query: 'sum(', time }).catch(({ kind }) => kind),
      };
    },
    [EVERY_SAMPLE, (START + 3600) * 1000],
  );
  expect(answers).toEqual({
    stored: recorded('stored.json').browser,
    later: [{ labels: { __name__: 'later' }, times: [1e6, 1e6 + 1], values: [1, 1] }],
    fault: 'parse',
  });
});

test('the released URL parameters open what they did', async ({ page }) => {
  const open = (params: Record<string, string>) => openApp(page, `?${new URLSearchParams(params)}`);
  const end = '2023-11-14 22:17:20';
  await open({
    'g0.expr': 'tank_level{id="$id"}',
    'g0.tab': 'graph',
    'g0.range_input': '4m',
    'g0.end_input': end,
    'g0.step_input': '60',
    'g0.legend': 'Tank {{id}}',
    'g1.expr': 'orders_total',
    'g1.moment_input': '2023-11-14 22:16:20',
    'var-id': 'b',
    db: 'prom',
    dialect: '2.42',
    tz: 'utc',
  });
  await expect(page.getByRole('region', { name: 'Panel 1' })).toContainText('Tank b');
  await expect(page.getByText('Step 1m').first()).toBeVisible();
  await expect(page.getByRole('region', { name: 'Panel 2' })).toContainText(/oslo\s*9/);

  await open({
    screen: 'compare',
    'compare.left': 'db:prom',
    'compare.right': 'db:prom',
    'compare.right_dialect': '2.42',
    'compare.expr': 'count_over_time(tank_level[2m])',
    'compare.range_input': '4m',
    'compare.end_input': end,
  });
  await expect(page.getByRole('main')).toContainText(/differ/);
  await expect(page.getByRole('main')).toContainText('id="b"');

  await open({ screen: 'rules' });
  await expect(page.getByRole('main')).toContainText('tank:level:sum');
  await open({ screen: 'data' });
  await expect(page.getByRole('main')).toContainText('shop.om');
});

test('`importFile` restores a plain backup', async ({ page }) => {
  await openApp(page);
  const answer = await page.evaluate(
    async ([bytes, time]) => {
      const restored = await window.ferula.importFile(
        new File([Uint8Array.from(bytes)], 'full.ferula'),
      );
      const { series } = await window.ferula.query({ query: 'orders_total', time });
      return { restored, value: series[0].values[0] };
    },
    [[...readFileSync(`${RELEASED}full.ferula`)], (START + 240) * 1000],
  );
  expect(answer).toMatchObject({ restored: { db: 'prom', changed: true, rows: 15 }, value: 16 });
});
