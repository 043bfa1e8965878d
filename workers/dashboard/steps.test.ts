import { expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../model/time';
import { readPanel } from './file/panel';
import { Json } from './json';
import { planQueries } from './run-panel';
import type { Timing } from './steps';
import { runAll } from './testing/running';
import { END, panel, START } from './testing/shop';
import { firstRange } from './time';

function plan(length: number, target: object, rest: object, timing: Partial<Timing> = {}) {
  const json = new Json(
    panel('graph', [{ expr: '$__interval $__rate_interval $__range', ...target }], rest),
  );
  const range = { start: END - length, end: END };
  const usual = { range, scrapeInterval: 15_000, utcOffset: 0, isRelative: true, width: 1000 };
  return planQueries({ panel: readPanel(json, new Map()), scope: [] }, { ...usual, ...timing })[0]
    .request;
}

test.each<[number, object, object, number, string]>([
  [HOUR, {}, {}, 15, '15s 1m0s 3600s'],
  [DAY, {}, {}, 60, '1m 1m15s 86400s'],
  [HOUR, { intervalFactor: 6, step: 240 }, {}, 90, '1m 1m0s 3600s'],
  [HOUR, { interval: '>1m' }, {}, 60, '1m 4m0s 3600s'],
  [HOUR, { interval: '2' }, {}, 5, '5s 17s 3600s'],
  [HOUR, {}, { interval: '5m' }, 300, '5m 5m15s 3600s'],
  [HOUR, {}, { maxDataPoints: 1 }, 3600, '1h 1h0m15s 3600s'],
  [30 * DAY, { interval: '1s' }, { maxDataPoints: 1e9 }, 300, '5m 16s 2592000s'],
])('over %d ms, with %j in %j', (length, target, rest, step, query) => {
  expect(plan(length, target, rest)).toMatchObject({ step: step * 1000, query });
});

test("both ends are rounded down in the dashboard's zone, and an instant is not", () => {
  const daily = plan(7 * DAY, { interval: '1d' }, {}, { utcOffset: 2 * HOUR });
  expect(daily).toMatchObject({
    start: Date.parse('2023-11-08T00:00+02:00'),
    end: Date.parse('2023-11-15T00:00+02:00'),
  });
  expect(plan(DAY, { instant: true, interval: '1d' }, {})).toMatchObject({ time: END });
});

test('the scrape interval comes from the data, and the zone from the file', async () => {
  const { view, panels } = await runAll({
    timezone: 'Asia/Kolkata',
    panels: [panel('graph', ['rate(requests_total[$__rate_interval])'])],
  });
  expect(view).toMatchObject({ scrapeInterval: 30_000, utcOffset: 5.5 * HOUR });
  expect(panels[0].exprs).toEqual(['rate(requests_total[2m0s])']);
});

test('a panel keeps its own length only while the range ends now, and its shift always', async () => {
  const json = { panels: [panel('stat', ['healthy'], { timeFrom: '10m', timeShift: '1m' })] };
  const end = END - MINUTE;
  expect((await runAll(json)).panels[0].range).toEqual({ start: end - 10 * MINUTE, end });
  expect((await runAll(json, { range: { start: START, end: END } })).panels[0].range).toEqual({
    start: START - MINUTE,
    end,
  });
});

test.each<[string, string, number, number]>([
  ['now-15m', 'now', END - 15 * MINUTE, END],
  ['now-7d', 'now', START, END],
  ['now/d', 'now/d', START, END],
  ['now-1s', 'now', END - 5 * MINUTE, END],
  ['2017-01-01T00:00:00Z', '2017-01-01T00:30:00Z', END - 30 * MINUTE, END],
  [`${START}`, `${START + 10 * MINUTE}`, START, START + 10 * MINUTE],
  ['soon', '', START, END],
])('%s to %s opens on data', (from, to, start, end) => {
  expect(firstRange({ from, to }, { start: START, end: END }, 15_000, Date.now())).toEqual({
    start,
    end,
  });
});

test('a lone scrape has steps after it, and a server ends at the clock', () => {
  const saved = { from: 'now-1h', to: 'now' };
  expect(firstRange(saved, { start: END, end: END }, 15_000, 0).end).toBe(END + MINUTE);
  expect(firstRange(saved, undefined, 15_000, END)).toEqual({ start: START, end: END });
});
