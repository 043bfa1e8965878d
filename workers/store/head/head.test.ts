import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { storeSeries } from '../../ingest/series-writer';
import { EVERY_ROW } from '../../model/predicate';
import type { RawSeries } from '../../model/scan';
import { Pacer } from '../../model/task';
import { ALL_TIME } from '../../model/time';
import type { KeyValueStore } from '../../persist/key-value-store';
import { createMemoryStore } from '../../persist/memory';
import { SegmentWriter } from '../segment-writer';
import type { Snapshot } from '../snapshot';
import { Store } from '../store';
import { batchOf, equals, schemaWith } from '../testing/rows';

const DB = { db: 'db' };

function seriesOf(labels: RawSeries['labels'], time: number, value: number): RawSeries {
  return { labels, samples: { times: Float64Array.of(time), values: Float64Array.of(value) } };
}

/** Every sample and every row's cells, in a form that does not depend on how they are split. */
async function answersOf(snapshot: Snapshot) {
  const set = await snapshot.reader('db').select([], ALL_TIME, new Pacer());
  const series = Array.from({ length: set.count }, (_, i) => {
    const { times, values, stale, startTimes } = set.samples(i);
    const at = (time: number, j: number) => [
      time,
      stale?.[j] ? 'stale' : values[j],
      startTimes?.[j] ?? 0,
    ];
    return [set.labels(i), Array.from(times, at)];
  });
  const texts: string[] = [];
  for await (const batch of snapshot.rows('db', 'm', EVERY_ROW, new Pacer())) {
    for (const field of batch.fields.filter(({ texts }) => texts)) {
      field.values.forEach((value, i) => {
        const row = field.rows?.[i] ?? i;
        texts.push(`${batch.times[row]} ${batch.nanos?.[row] ?? 0} ${field.texts?.[value]}`);
      });
    }
  }
  return { series, texts: texts.sort(), metadata: await snapshot.metadata('db') };
}

test('writes through the head answer as they do written straight to segments', async () => {
  const time = fc.integer({ min: 0, max: 4 });
  const anySeries = fc
    .record({
      labels: fc.constantFrom<RawSeries['labels']>(
        { __name__: 'm', host: 'a' },
        { __name__: 'm', host: 'b', 'é"': '\n' },
        { __name__: 'n' },
        { host: 'a' },
      ),
      time,
      value: fc.constantFrom(1, 2.5, -0, NaN, Infinity),
      extra: fc.constantFrom(
        {},
        {},
        { stale: Uint8Array.of(1) },
        { startTimes: Float64Array.of(7) },
      ),
    })
    .map(({ labels, time, value, extra }) => ({
      labels,
      samples: { ...seriesOf(labels, time, value).samples, ...extra },
    }));
  const anyRow = fc.record({
    tags: fc.record({ host: fc.constantFrom('b', 'a') }),
    time,
    nanos: fc.constantFrom(0, 0, 7),
    fields: fc.constantFrom<object>({ value: 8 }, { value: 9, w: 1 }, { note: 'x' }, { note: 'y' }),
  });
  const anyStep = fc.record({
    series: fc.array(anySeries, { maxLength: 4 }),
    rows: fc.array(anyRow, { maxLength: 3 }),
    help: fc.constantFrom('old', 'old', 'new'),
    then: fc.constantFrom('write', 'write', 'write', 'read', 'read', 'reopen', 'import', 'delete'),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.array(anyStep, { maxLength: 30, size: 'max' }),
      fc.constantFrom(2, 1024),
      async (steps, headWrites) => {
        const plain = await Store.open(createMemoryStore());
        let store = await Store.open(createMemoryStore(), { headWrites });
        for (const { series, rows, help, then } of steps) {
          const metadata = [{ metric: 'm', type: 'gauge', help, unit: '' }];
          const batches = rows.length > 0 ? [batchOf(rows)] : [];
          // Rows and series then meet as the same samples.
          for (const field of batches.flatMap(({ fields }) => fields)) {
            if (field.name === 'value') field.labels = { __name__: 'm' };
          }
          await store.append(DB, { series, batches, metadata });
          await plain.write(async (tx) => {
            const writer = tx.runningImport('db');
            await storeSeries(writer, 'db', series);
            for (const batch of batches) await writer.add(batch);
            writer.describe('db', metadata);
          });
          if (then === 'reopen') store = await Store.open(store.kv, { headWrites });
          if (then === 'read') await store.read(answersOf);
          for (const each of then === 'import' || then === 'delete' ? [store, plain] : []) {
            await each.write(async (tx) => {
              if (then === 'delete')
                return tx.deleteSeries('db', [[equals('host', 'b')]], ALL_TIME);
              const writer = tx.beginImport({ kind: 'files', name: 'file' });
              return storeSeries(writer, 'db', [seriesOf({ __name__: 'n' }, 1, 99)]);
            });
          }
        }
        const [got, wanted] = [await store.read(answersOf), await plain.read(answersOf)];
        expect([got.series, got.texts]).toEqual([wanted.series, wanted.texts]);
        if (steps.every(({ then }) => then !== 'delete'))
          expect(got.metadata).toEqual(wanted.metadata);
      },
    ),
    { seed: 15, numRuns: 25 },
  );
});

test('a write is one blob, which repeats neither labels nor unchanged metadata', async () => {
  const kv = createMemoryStore();
  const written: string[] = [];
  const noting =
    (write: KeyValueStore['put']): KeyValueStore['put'] =>
    (key, bytes) => {
      written.push(new TextDecoder().decode(bytes));
      return write(key, bytes);
    };
  const store = await Store.open({ ...kv, put: noting(kv.put), append: noting(kv.append) });
  const metadata = [{ metric: 'up', type: 'gauge', help: 'Whether it answers.', unit: '' }];
  const write = (time: number) =>
    store.append(DB, { series: [seriesOf({ __name__: 'up', job: 'node' }, time, 1)], metadata });
  for (const time of [1, 2, 3]) await write(time);
  expect(written.map((text) => text.includes('node'))).toEqual([true, false, false]);
  await store.compact();
  written.length = 0;
  await store.append(DB, { metadata });
  expect(written).toEqual([]);
  await write(4);
  await store.compact();
  expect(written.join()).not.toContain('Whether');
  expect(await store.read((snapshot) => snapshot.metadata('db'))).toEqual(metadata);
});

test('writes and scrapes that take turns in one database are both merged', async () => {
  const store = await Store.open(createMemoryStore(), { headWrites: 1 });
  for (let time = 0; time < 32; time++) {
    for (const kind of ['writes', 'scrapes'] as const) {
      await store.append(
        { ...DB, kind },
        { series: [seriesOf({ __name__: 'up', kind }, time, 1)] },
      );
    }
  }
  await store.compact();
  expect(store.snapshot().segments.length).toBeLessThan(16);
  const { series } = await store.read(answersOf);
  expect(series.map(([, samples]) => samples.length)).toEqual([32, 32]);
});

test('a write that a declaration refuses is not logged, and a logged one bars a declaration', async () => {
  const store = await Store.open(createMemoryStore());
  const schema = schemaWith({ columns: [{ name: 'value', type: 'integer' }] });
  await store.write((tx) => tx.declareMeasurement('db', 'whole', schema));
  const write = (name: string) =>
    store.append(DB, { series: [seriesOf({ __name__: name }, 1, 0.5)] });
  await expect(write('whole')).rejects.toThrow('declared as integer');
  expect(await store.kv.keys()).toEqual([]);
  await write('half');
  await expect(store.write((tx) => tx.declareMeasurement('db', 'half', schema))).rejects.toThrow(
    'already exists',
  );
});

test('tag names that never repeat do not multiply with the series', async () => {
  const store = await Store.open(createMemoryStore());
  const sizes: number[] = [];
  const add = SegmentWriter.prototype.add;
  const spy = vi.spyOn(SegmentWriter.prototype, 'add').mockImplementation(function (batch) {
    sizes.push(batch.tags.length * batch.tagSetCount);
    return add.call(this, batch);
  });
  onTestFinished(() => spy.mockRestore());
  for (let i = 0; i < 200; i++) {
    const tags = { [`k${i}`]: 'a' };
    const batches = [batchOf([{ tags, time: 1, fields: { v: i } }])];
    await store.append(DB, { series: [seriesOf({ __name__: 'n', ...tags }, 1, i)], batches });
  }
  expect((await store.read(answersOf)).series.length).toBe(400);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(32 * 32);
});
