import { expect, test } from 'vitest';
import { firstQuery } from '../../workers/rank/first-query';
import type { Arrival } from '../query/page/open';
import { DEFAULT_TIMING, newPanel } from '../query/page/state';
import { sourceWith } from '../query/testing/source';
import { planArrival } from './arrive';

const START = Date.parse('2020-05-01T00:00:00Z');
const FITTED = { window: { duration: 3_600_000, end: START + 3_600_000 } };

/** An hour of samples, a minute apart. */
const hourOf = (key: string, value: (minute: number) => number) =>
  Array.from({ length: 61 }, (_, i) => `${key} value=${value(i)} ${START + i * 60_000}000000`);

const shop = await sourceWith([
  ...hourOf('cpu_limit', () => 4),
  ...hourOf('requests_total,code=200', (i) => i * i),
  ...hourOf('requests_total,code=500', (i) => i),
]);

async function arrive(query: string, what: Arrival = {}, source = shop, timing = DEFAULT_TIMING) {
  const change = await planArrival(
    { ...source, firstQuery: (steps) => firstQuery(source, steps) },
    { timing, panels: [newPanel(query)], variables: new Map() },
    what,
  );
  return change && [change.panels?.[0].query, change.timing];
}

test('new data gets a range that fits it, and a query unless the present one has an answer', async () => {
  expect(await arrive('')).toMatchObject(['rate(requests_total[5m])', FITTED]);
  expect(await arrive('gone')).toMatchObject(['rate(requests_total[5m])', FITTED]);
  expect(await arrive('cpu_limit')).toMatchObject(['cpu_limit', FITTED]);
  expect(await arrive('', {}, await sourceWith([]))).toBeUndefined();
});

test('a change of source keeps the user’s query, and a range that holds data', async () => {
  expect(await arrive('gone', { gently: true })).toMatchObject(['gone', FITTED]);
  const inside = { ...DEFAULT_TIMING, window: { duration: 1000, end: START + 5000 } };
  expect(await arrive('gone', { gently: true }, shop, inside)).toBeUndefined();
});

test('many series are aggregated, and a single scrape of a counter is shown as it is', async () => {
  const lines = Array.from(
    { length: 90 },
    (_, i) => `jobs_total,pod=p${i},zone=z${i % 3} value=${i} ${START}000000`,
  );
  expect((await arrive('', {}, await sourceWith(lines)))?.[0]).toBe('sum by (zone) (jobs_total)');
});

test('the first graph follows # TYPE, whatever the name suggests', async () => {
  const first = async (name: string, type: string) => {
    const samples = [0, 1, 2, 3].map((i) => `${name} ${i * i} ${START + i * 15_000}`);
    return (await arrive('', {}, await sourceWith([`# TYPE ${name} ${type}`, ...samples])))?.[0];
  };
  expect(await first('node_thread_count', 'gauge')).toBe('node_thread_count');
  expect(await first('disk_reads_total', 'counter')).toBe('rate(disk_reads_total[1m])');
});

test('a $ in the first graph’s name is no variable', async () => {
  const source = await sourceWith(hourOf('MSSQL$EXPRESS', (i) => i));
  expect((await arrive('', {}, source))?.[0]).toBe('{"MSSQL\\x24EXPRESS"}');
});
