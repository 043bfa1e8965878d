import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EMPTY_HISTOGRAM } from '../../model/histogram/buckets';
import { labelsKey } from '../../model/labels';
import { EVERY_ROW } from '../../model/predicate';
import { Pacer } from '../../model/task';
import { ALL_TIME } from '../../model/time';
import { createMemoryStore } from '../../persist/memory';
import { RowPart } from '../part/part';
import { Store } from '../store';
import { batchOf, equals, schemaWith, storedRows } from '../testing/rows';

const MEASUREMENTS = ['m', 'm_v', '𝒎'];

/** A declaration, however empty, keeps a measurement in row parts: the plain path. */
async function openStore(isPlain, { fragmentRows = 8192, cacheBytes = undefined } = {}) {
  const store = await Store.open(createMemoryStore(), { cacheBytes });
  await store.write(async (tx) => {
    tx.setSettings({ fragmentRows });
    for (const name of isPlain ? MEASUREMENTS : []) {
      await tx.declareMeasurement('db', name, schemaWith({}));
    }
  });
  return store;
}

/** 7 stands for a staleness marker, 8 for a histogram and 9 for a start time. `w` is a bucket. */
function batchWith({ measurement, rows }) {
  const batch = batchOf(rows);
  const fields = batch.fields.map((field) => {
    const { name, values, texts } = field;
    if (texts) return field;
    const has = (code) => values.includes(code) || undefined;
    return {
      ...field,
      labels: { __name__: `${measurement}_${name}`, ...(name === 'w' && { le: 'p' }) },
      stale: has(7) && Uint8Array.from(values, (v) => +(v === 7)),
      histograms: has(8) && Array.from(values, (v) => (v === 8 ? EMPTY_HISTOGRAM : undefined)),
      startTimes: has(9) && values.map((v) => +(v === 9)),
    };
  });
  return { ...batch, measurement, fields };
}

const importBatches = (store, batches) =>
  store.write(async (tx) => {
    const writer = tx.beginImport({ kind: 'files', name: 'rows' });
    for (const batch of batches) await writer.add(batchWith(batch));
    return writer.totals();
  });

const select = (store, filters = [], range = ALL_TIME) =>
  store.snapshot().reader('db').select(filters, range, new Pacer());

async function seriesIn(store, filters, range) {
  const set = await select(store, filters, range);
  const inRange = (time) => time >= range.start && time <= range.end;
  return Array.from({ length: set.count }, (_, series) => {
    const { times, values, stale, histograms, startTimes, constant } = set.samples(series);
    expect(set.presence(series).times.filter(inRange)).toEqual(times.filter(inRange));
    if (constant) expect([...values]).toEqual(Array(times.length).fill(values[0]));
    const labels = set.labels(series);
    for (const name of ['A', 'a', 'le', 'none']) {
      const column = set.column(name);
      expect(column.values[column.codes[series]]).toBe(labels[name] ?? '');
    }
    const points = Array.from(times, (time, i) => {
      return [time, values[i], stale?.[i] ?? 0, histograms?.[i]?.count, startTimes?.[i] ?? 0];
    });
    return { labels, points: points.filter(([time]) => inRange(time)) };
  });
}

async function contentsOf(store, filters, range, predicate) {
  const identity = ({ tags, time, nanos }) => JSON.stringify([labelsKey(tags), time, nanos]);
  const rows = await storedRows(store, predicate);
  const reader = store.snapshot().reader('db');
  return {
    series: await seriesIn(store, filters, range),
    rows: rows.sort((a, b) => (identity(a) < identity(b) ? -1 : 1)),
    metrics: reader.metricNames(),
    values: await reader.labelValues('a', ALL_TIME),
    measurements: store
      .snapshot()
      .measurements('db')
      .filter(({ rows: count }) => count > 0)
      .map(({ name, tags, fields, span }) => ({ name, tags, fields, span })),
  };
}

const optional = { requiredKeys: [], noNullPrototype: true };
const anyTag = fc.constantFrom('p', '😀', '😁');
const anyValue = fc.oneof(fc.constant(1), fc.constantFrom(0, -0, NaN, 0.1, 7, 8, 9));
const anyBatch = fc
  .record({
    measurement: fc.constantFrom(...MEASUREMENTS),
    hasText: fc.nat(9).map((n) => n === 0),
    rows: fc.array(
      fc.record({
        tags: fc.record({ A: fc.constant('p'), a: anyTag }, optional),
        time: fc.integer({ min: -2, max: 12 }),
        nanos: fc.constantFrom(0, 0, 0, 0, 0, 7),
        fields: fc.record({ v: anyValue, w: anyValue }, optional),
      }),
      { minLength: 1, maxLength: 20, size: 'max' },
    ),
  })
  .map(({ measurement, hasText, rows }) => ({
    measurement,
    rows: rows.map((row) => {
      const fields = 'w' in row.fields ? row.fields : { v: 1, ...row.fields };
      return { ...row, fields: hasText ? { ...fields, note: 'x' } : fields };
    }),
  }));
const anyFilters = fc.subarray(
  [
    equals('__name__', 'm_v'),
    { name: '__name__', matches: (name) => name.endsWith('w') },
    equals('a', '😀'),
    equals('A', ''),
    equals('le', 'p'),
    { name: 'none', matches: (value) => value === '' },
  ],
  { maxLength: 2 },
);
const anyRange = fc.constantFrom(ALL_TIME, { start: 2, end: 8 }, { start: 4, end: 4 });
const anyChange = fc.oneof(
  { weight: 6, arbitrary: fc.record({ batches: fc.array(anyBatch, { maxLength: 6 }) }) },
  {
    weight: 1,
    arbitrary: fc.record({ writes: fc.array(anyBatch, { minLength: 18, maxLength: 24 }) }),
  },
  { weight: 2, arbitrary: fc.record({ filters: anyFilters, range: anyRange }) },
  { weight: 1, arbitrary: fc.record({ drop: fc.constantFrom(...MEASUREMENTS) }) },
);

async function apply(store, { batches, writes, filters, range, drop }) {
  if (batches) {
    const { series, samples, hidden, overwritten, repeated } = await importBatches(store, batches);
    return { series, samples, hidden, lost: overwritten + repeated };
  }
  if (filters) return store.write((tx) => tx.deleteSeries('db', [filters], range));
  if (drop) return store.write((tx) => tx.dropMeasurement('db', drop));
  for (const batch of writes)
    await store.write((tx) => tx.runningImport('db').add(batchWith(batch)));
  return store.idle();
}

test('series parts answer as row parts do, through imports, merges and deletions', async () => {
  const anyLayout = fc.record({
    fragmentRows: fc.constantFrom(1, 5, 8192),
    cacheBytes: fc.constantFrom(1, undefined),
  });
  const anyPredicate = fc.constantFrom(
    EVERY_ROW,
    { kind: 'compare', column: 'a', op: '>', value: 'p' },
    { kind: 'not', operand: { kind: 'compare', column: 'A', op: '=', value: 'p' } },
    { kind: 'compare', column: 'time', op: '<', value: 4 },
  );
  const anyQuestion = fc.tuple(anyFilters, anyRange, anyPredicate);
  const anyChanges = fc.array(anyChange, { minLength: 1, maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(anyLayout, anyChanges, anyQuestion, async (layout, changes, question) => {
      const [store, plain] = [await openStore(false, layout), await openStore(true)];
      for (const change of changes) {
        expect(await apply(store, change)).toEqual(await apply(plain, change));
        const { drop } = change;
        if (drop) await plain.write((tx) => tx.declareMeasurement('db', drop, schemaWith({})));
      }
      expect(await contentsOf(store, ...question)).toEqual(await contentsOf(plain, ...question));
    }),
    { seed: 15, numRuns: 60 },
  );
});

/** Two targets with times of their own. Of each one's two fields, only `v` moves. */
const scrapes = (measurement, from, to) => ({
  measurement,
  rows: Array.from({ length: 2 * (to - from) }, (_, i) => {
    const time = 100 * (from + (i >> 1)) + (i % 2 ? 50 : i % 3);
    return { tags: { a: `target${i % 2}` }, time, fields: { v: time / 10 + 0.05, c: 5 } };
  }),
});

test.each([1, 3])('a target shares its times across metrics, from %d parts', async (count) => {
  const store = await openStore(false);
  for (let part = 0; part < count; part++) {
    const batches = MEASUREMENTS.map((name) => scrapes(name, 10 * part, 10 * part + 10));
    await importBatches(store, batches);
  }
  expect(store.snapshot().parts('db').length).toBe(count);
  const set = await select(store, [], { start: 300, end: 2500 });
  const all = Array.from({ length: set.count }, (_, series) => set.samples(series));
  expect([all.length, new Set(all.map(({ times }) => times)).size]).toEqual([12, 2]);
  const still = all.filter((_, series) => set.labels(series).__name__.endsWith('_c'));
  expect(all.filter(({ constant }) => constant)).toEqual(still);
  expect(new Set(still.map(({ values }) => values)).size).toBeLessThanOrEqual(2);
});

test('a tag that a field hides from PromQL stays in the rows', async () => {
  const store = await openStore(false);
  const rows = ['x', 'y'].map((le, time) => ({
    tags: { le },
    time,
    nanos: 0,
    fields: { w: time },
  }));
  expect(await importBatches(store, [{ measurement: 'm', rows }])).toMatchObject({ series: 1 });
  expect(await storedRows(store, EVERY_ROW)).toEqual(rows);
  const [{ labels, points }] = await seriesIn(store, [equals('le', 'p')], ALL_TIME);
  expect([labels, points.length]).toEqual([{ __name__: 'm_w', le: 'p' }, 2]);
});

test('a thousand names take one part, and a few bytes each', async () => {
  const store = await openStore(false);
  const rows = ['p', 'q', 'r'].map((a) => ({ tags: { a }, time: 1, fields: { v: 1 } }));
  const names = Array.from({ length: 1000 }, (_, i) => `node_netstat_${i}`);
  await importBatches(
    store,
    names.map((measurement) => ({ measurement, rows })),
  );
  const [part, ...others] = store.snapshot().parts('db');
  expect([part instanceof RowPart, others]).toEqual([false, []]);
  const [{ data, catalog }] = store.snapshot().manifest.imports[0].segments;
  expect(data.length + catalog.length).toBeLessThan(30 * names.length);
  expect(store.snapshot().measurements('db')[7]).toMatchObject({ rows: 3, keys: ['a', 'time'] });
});
