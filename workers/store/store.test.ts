import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compareLabels, labelsKey, labelValue } from '../model/labels';
import { EVERY_ROW } from '../model/predicate';
import { Pacer } from '../model/task';
import { ALL_TIME } from '../model/time';
import { createMemoryStore } from '../persist/memory';
import { Store } from './store';
import { batchOf, equals, importRows, schemaWith, storedRows, storedSeries } from './testing/rows';

async function openStore({ fragmentRows = 8192, schema = undefined, cacheBytes = undefined } = {}) {
  const store = await Store.open(createMemoryStore(), { cacheBytes });
  await store.write(async (tx) => {
    tx.setSettings({ fragmentRows });
    if (schema) await tx.declareMeasurement('db', 'm', schemaWith(schema));
  });
  return store;
}

const row = (host, time, fields, nanos = 0) => ({ tags: { host }, time, nanos, fields });

describe('against a plain list of rows', () => {
  const optional = { requiredKeys: [], noNullPrototype: true };
  const tag = fc.constantFrom('p', 'q', 'r');
  const anyRow = fc.record({
    tags: fc.record({ A: tag, a: tag, b: tag }, optional),
    time: fc.integer({ min: -2, max: 9 }),
    nanos: fc.constantFrom(0, 0, 7),
    fields: fc
      .record(
        { v: fc.nat(99), w: fc.nat(2), note: fc.constantFrom('red fox', 'red', 'owl') },
        optional,
      )
      .filter((fields) => Object.keys(fields).length > 0),
  });
  const anyLayout = fc.record({
    fragmentRows: fc.constantFrom(1, 3, 8192),
    cacheBytes: fc.constantFrom(1, undefined),
    schema: fc.constantFrom(
      undefined,
      { primaryKey: ['b'], sortKey: ['time'], shardKey: ['a'], textIndex: ['note'] },
      { primaryKey: ['w', 'a'], shardKey: ['w'], shardType: 'range' },
      { primaryKey: ['time'], sortKey: ['note'], shardKey: ['b'], shardType: 'range' },
    ),
  });
  const batches = fc.array(fc.array(anyRow, { maxLength: 25 }), { maxLength: 10 });
  const anyImports = fc.oneof(
    fc.array(batches, { maxLength: 3 }),
    fc.array(fc.tuple(fc.array(anyRow, { minLength: 4, maxLength: 9 })), {
      minLength: 10,
      maxLength: 14,
    }),
  );

  async function fill(layout, imports) {
    const store = await openStore(layout);
    for (const own of imports) await importRows(store, ...own);
    await store.idle();
    return store;
  }

  function plainSeries(rows, filters, { start, end }) {
    const series = new Map();
    for (const { tags, time, fields } of rows.toSorted(
      (a, b) => a.time - b.time || a.nanos - b.nanos,
    )) {
      for (const name of ['v', 'w'].filter((field) => field in fields)) {
        const labels = { ...tags, __name__: `m_${name}` };
        if (time < start || time > end) continue;
        if (!filters.every((filter) => filter.matches(labelValue(labels, filter.name)))) continue;
        if (!series.has(labelsKey(labels)))
          series.set(labelsKey(labels), { labels, at: new Map() });
        series.get(labelsKey(labels)).at.set(time, fields[name]);
      }
    }
    return [...series.values()]
      .sort((a, b) => compareLabels(a.labels, b.labels))
      .map(({ labels, at }) => ({ labels, points: [...at] }));
  }

  test('series are the same under any keys, fragment size, cache and split', async () => {
    const anyFilters = fc.subarray([
      equals('__name__', 'm_v'),
      equals('a', 'p'),
      equals('A', ''),
      { name: 'b', matches: (value) => value !== 'q' },
      { name: 'w', matches: (value) => value === '' },
    ]);
    const anyRange = fc.constantFrom(ALL_TIME, { start: 2, end: 5 });
    await fc.assert(
      fc.asyncProperty(
        anyLayout,
        anyImports,
        anyFilters,
        anyRange,
        async (layout, imports, filters, range) => {
          const stored = await storedSeries(await fill(layout, imports), filters, range);
          expect(stored).toEqual(plainSeries(imports.flat(2), filters, range));
        },
      ),
      { seed: 7, numRuns: 150 },
    );
  });

  test('rows are merged field by field before they are filtered', async () => {
    const cases = fc.constantFrom(
      [EVERY_ROW, () => true],
      [{ kind: 'match', column: 'note', pattern: 'red' }, (r) => r.fields.note?.includes('red')],
      [{ kind: 'compare', column: 'a', op: '=', value: 'q' }, (r) => r.tags.a === 'q'],
      [{ kind: 'compare', column: 'w', op: '=', value: 1 }, (r) => r.fields.w === 1],
      [{ kind: 'compare', column: 'time', op: '>', value: 4 }, (r) => r.time + r.nanos / 10 > 4],
    );
    await fc.assert(
      fc.asyncProperty(
        anyLayout,
        anyImports,
        cases,
        async (layout, imports, [predicate, passes]) => {
          const { primaryKey = [], sortKey = [] } = layout.schema ?? {};
          const identity = ({ tags, time, nanos, fields }) =>
            JSON.stringify([
              labelsKey(tags),
              time,
              nanos,
              [...primaryKey, ...sortKey].map((k) => fields[k]),
            ]);
          const merged = new Map();
          for (const next of imports.flat(2)) {
            const fields = { ...merged.get(identity(next))?.fields, ...next.fields };
            merged.set(identity(next), { ...next, fields });
          }
          const inOrder = (rows) => rows.sort((a, b) => (identity(a) < identity(b) ? -1 : 1));
          const stored = await storedRows(await fill(layout, imports), predicate);
          expect(inOrder(stored)).toEqual(inOrder([...merged.values()].filter(passes)));
        },
      ),
      { seed: 9, numRuns: 150 },
    );
  });
});

test('totals tell values that are given again from those that are replaced', async () => {
  const first = [row('a', 1, { v: NaN, w: 0 }), row('a', 1, { v: NaN, w: 1 })];
  const totals = await importRows(await openStore(), first, [row('a', 1, { w: 1 })]);
  expect(totals).toMatchObject({ overwritten: 1, repeated: 2, overwrites: [{ field: 'w' }] });
});

test('totals tell overwritten values from those that share a millisecond', async () => {
  const first = [row('a', 1, { v: 1 }), row('a', 1, { v: 2, w: 3 }), row('a', 1, { v: 4 }, 5)];
  const totals = await importRows(await openStore(), first, [
    row('a', 1, { w: 6 }),
    row('b', 2, { w: 7 }),
  ]);
  expect(totals).toMatchObject({ rows: 5, series: 3, samples: 3, overwritten: 2, hidden: 1 });
  expect(totals.overwrites).toEqual([{ measurement: 'm', field: 'v', line: 1, byLine: 2 }]);
});

test('small writes are merged, but never across another import', async () => {
  const store = await openStore();
  const write = (time, v) =>
    store.write((tx) => tx.runningImport('db').add(batchOf([row('a', time, { v })])));
  await write(0, 1);
  const { id } = await importRows(store, [row('a', 0, { v: 2 }), row('a', 1, { v: 2 })]);
  for (let time = 1; time <= 100; time++) await write(time, 3);
  await store.idle();
  expect(store.snapshot().measurements('db')[0].parts).toBeLessThan(12);
  const start = async () => (await storedSeries(store))[0].points.slice(0, 2).flat();
  expect(await start()).toEqual([0, 2, 1, 3]);
  await store.write((tx) => tx.removeImport(id));
  expect(await start()).toEqual([0, 1, 1, 3]);
});

test('deleting takes samples from every import, and frees the blobs with the last', async () => {
  const store = await openStore();
  await importRows(store, [row('a', 1, { v: 1 }), row('a', 2, { v: 2 }), row('b', 2, { v: 3 })]);
  await importRows(store, [row('a', 2, { v: 4 })]);
  const remove = (filters, range) => store.write((tx) => tx.deleteSeries('db', [filters], range));
  expect(await remove([equals('host', 'a')], { start: 2, end: 9 })).toBe(1);
  expect((await storedSeries(store)).map(({ points }) => points)).toEqual([[[1, 1]], [[2, 3]]]);
  expect(await remove([equals('__name__', 'm_v')], ALL_TIME)).toBe(2);
  expect(await store.kv.keys()).toEqual([]);
});

test('a part that spans several blobs reads back after reopening', async () => {
  const store = await openStore();
  const rows = Array.from({ length: 150_000 }, (_, i) => row('a', i, { v: Math.sin(i) }));
  await importRows(store, rows);
  expect((await store.kv.keys()).length).toBe(3);
  const [{ points }] = await storedSeries(await Store.open(store.kv));
  expect(points.length).toBe(rows.length);
  expect(points.every(([time, value]) => value === Math.sin(time))).toBe(true);
});

test('series with the same timestamps share one array', async () => {
  const store = await openStore({ fragmentRows: 3 });
  await importRows(
    store,
    ['a', 'b', 'c'].flatMap((host) => [1, 2].map((t) => row(host, t, { v: t }))),
  );
  const set = await store.snapshot().reader('db').select([], ALL_TIME, new Pacer());
  expect(new Set([0, 1, 2].map((series) => set.samples(series).times)).size).toBe(1);
});

test('the bulk of the data leaves out rows with a zero time', async () => {
  const store = await openStore();
  const times = [-6795364578872, 0, 0.5e3, 1.7e12, 1.73e12];
  await importRows(
    store,
    times.map((time) => row('a', time, { v: 1 })),
  );
  const bulk = { start: 1.7e12, end: 1.73e12 };
  expect(store.snapshot().timeSpan('db')).toEqual({ start: times[0], end: 1.73e12, bulk });
});

describe('declared columns', () => {
  const columns = [
    { name: 'site', type: 'tag', default: 'home' },
    { name: 'rtt', type: 'integer', default: 5 },
    { name: 'note', type: 'string', default: 'none' },
  ];

  test('fill in their defaults', async () => {
    const store = await openStore({ schema: { columns } });
    await importRows(store, [row('a', 1, { rtt: 1 }), row('a', 2, { note: 'x' })]);
    const tags = { host: 'a', site: 'home' };
    expect(await storedRows(store, EVERY_ROW)).toMatchObject([
      { tags, fields: { rtt: 1, note: 'none' } },
      { tags, fields: { rtt: 5, note: 'x' } },
    ]);
  });

  test.each([
    [{ rtt: 1.5 }, 'declared as integer, but line 1 has 1.5'],
    [{ rtt: 'slow' }, 'declared as integer, but line 1 has text'],
    [{ site: 1 }, 'declared as tag, but line 1 has it as a field'],
  ])('refuse %j', async (fields, message) => {
    const store = await openStore({ schema: { columns } });
    await expect(importRows(store, [row('a', 1, fields)])).rejects.toThrow(message);
    expect(store.snapshot().imports()).toEqual([]);
  });
});
