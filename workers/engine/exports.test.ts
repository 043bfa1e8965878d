import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fileOf, importOne, openStore, samplesIn } from '../ingest/testing/importing';
import type { ExportRequest } from '../model/export-report';
import { EVERY_ROW } from '../model/predicate';
import { Pacer } from '../model/task';
import type { Store } from '../store/store';
import { dataExports } from './exports';
import { openEngine, run } from './testing/stored';

const seed = 20_240_309;

async function exported(store: Store, request: Partial<ExportRequest> = {}) {
  const chunks: Uint8Array[] = [];
  const sink = new WritableStream<Uint8Array>({ write: (chunk) => void chunks.push(chunk) });
  const report = await dataExports({ store }).exportData(
    { db: 'prom', format: 'line-protocol', ...request },
    sink,
  );
  return { text: Buffer.concat(chunks).toString(), report };
}

/** Every stored value with all that identifies it, in no order. */
async function valuesIn(store: Store): Promise<Set<string>> {
  const all = new Set<string>();
  for (const { name } of store.snapshot().measurements('prom')) {
    for await (const batch of store.snapshot().rows('prom', name, EVERY_ROW, new Pacer())) {
      for (const { name: field, type, labels, values, rows, texts } of batch.fields) {
        values.forEach((value, i) => {
          const row = rows?.[i] ?? i;
          const tags = batch.tags.map((tag) => [
            tag.name,
            tag.values[tag.codes[batch.tagSets[row]]],
          ]);
          const time = [batch.times[row], batch.nanos?.[row] ?? 0];
          const spelled = texts?.[value] ?? (Object.is(value, -0) ? '-0' : String(value));
          all.add(
            JSON.stringify([
              name,
              tags.filter(([, v]) => v).sort(),
              field,
              type,
              labels,
              time,
              spelled,
            ]),
          );
        });
      }
    }
  }
  return all;
}

const textOf = (characters: string, minLength = 1) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength, maxLength: 4 });

it('gives back any rows through line protocol', async () => {
  const key = textOf('ab ,="\\#é😀').map((text) => `k${text.replace(/[, =]/g, '\\$&')}k`);
  const value = fc.oneof(
    fc.double().map((x) => (Object.is(x, -0) ? '-0' : String(x))),
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map((n) => `${n}i`),
    fc.bigInt(0n, 2n ** 64n - 1n).map((n) => `${n}u`),
    fc.boolean().map(String),
    textOf('a"\\\n\r ,é', 0).map((text) => `"${text.replace(/["\\]/g, '\\$&')}"`),
  );
  const pairs = (names: fc.Arbitrary<string>, values: fc.Arbitrary<string>, minKeys: number) =>
    fc
      .dictionary(names, values, { minKeys, maxKeys: 4 })
      .map((all) => Object.entries(all).map((pair) => pair.join('=')));
  const row = fc
    .tuple(
      fc.oneof(key, fc.constantFrom('m', 'prometheus')),
      pairs(fc.oneof(key, fc.constant('__name__')), key, 0),
      pairs(fc.oneof(key, fc.constantFrom('value', 'gauge', 'count', '0.5', '+Inf')), value, 1),
      fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    )
    .map(([name, tags, fields, time]) => `${[name, ...tags]} ${fields} ${time}\n`);
  const property = fc.asyncProperty(fc.array(row, { minLength: 1 }), async (lines) => {
    const first = await importOne(lines.join(''), { precision: 'ns' });
    const { text, report } = await exported(first.store);
    const second = await importOne(text);
    expect([first.file.badLines, second.file.badLines, report.omitted]).toEqual([[], [], {}]);
    expect(await valuesIn(second.store)).toEqual(await valuesIn(first.store));
  });
  await fc.assert(property, { seed, numRuns: 150 });
});

it('gives back any series through OpenMetrics', async () => {
  const text = textOf('an_ ,="\\\n{}#é😀');
  const series = fc.record({
    labels: fc.dictionary(fc.oneof(text, fc.constant('__name__')), text, { maxKeys: 3 }),
    samples: fc.tuple(fc.integer({ min: -9e12, max: 9e12 }), fc.double()).map(([time, value]) => ({
      times: Float64Array.of(time),
      values: Float64Array.of(value),
    })),
  });
  const property = fc.asyncProperty(fc.array(series, { minLength: 1 }), async (all) => {
    const { store, writeSeries } = await openStore();
    await writeSeries({ db: 'prom', series: all });
    const again = await importOne((await exported(store, { format: 'openmetrics' })).text);
    expect(again.samples).toEqual(await samplesIn(store, 'prom'));
  });
  await fc.assert(property, { seed, numRuns: 150 });
});

it('exports a measurement or a selector', async () => {
  const { store } = await importOne(
    'fan,rack=a rpm=1i,note="x" 1\nfan,rack=b rpm=2i 1\nsilo level=3 1',
  );
  const rows = async (request: Partial<ExportRequest>) =>
    (await exported(store, request)).text.split('\n').filter((line) => /^\w/.test(line));
  expect(await rows({ measurement: 'silo' })).toEqual(['silo level=3 1000000000']);
  expect(await rows({ selector: '{rack="b"}' })).toEqual(['fan_rpm,rack=b value=2 1000000000']);
  const { text, report } = await exported(store, { measurement: 'fan', format: 'openmetrics' });
  expect(text).toBe('fan_rpm{rack="a"} 1 1.000\nfan_rpm{rack="b"} 2 1.000\n# EOF\n');
  expect(report).toEqual({ lines: 2, values: 2, bytes: text.length, omitted: { text: 1 } });
  await expect(exported(store, { measurement: 'fans' })).rejects.toThrow('no measurement "fans"');
});

it('keeps a family together under its metadata', async () => {
  const { store } = await importOne(
    '# TYPE a summary\n# HELP a "A".\na_count 1 1.0\na_d 2 1.0\na_sum 3 1.0',
  );
  expect((await exported(store, { format: 'openmetrics' })).text).toBe(
    '# TYPE a summary\n# HELP a \\"A\\".\na_count 1 1.000\na_sum 3 1.000\na_d 2 1.000\n# EOF\n',
  );
});

it.each(['line-protocol', 'openmetrics'] as const)(
  'reports what %s cannot carry',
  async (format) => {
    const { store } = await importOne('load 1s\n a 1 stale {{count:1}}\n b{k="\\r"} 1');
    const { report } = await exported(store, { format });
    expect(report).toMatchObject({
      values: 1,
      omitted: { staleness: 1, histogram: 1, unwritable: 1 },
    });
  },
);

it('reports key fields, and keeps their rows apart where they are declared again', async () => {
  const [from, to] = [await openEngine(), await openEngine()];
  for (const engine of [from, to]) {
    await run(engine, 'CREATE MEASUREMENT hit (site string tag, code int field) WITH SORTKEY code');
  }
  await from.importFiles([fileOf('hit,site=a code=200i,n=1 1\nhit,site=a code=500i,n=2 1')]);
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const [report, text] = await Promise.all([
    from.exportData({ db: 'prom', format: 'line-protocol' }, writable),
    new Response(readable).text(),
  ]);
  expect(report.omitted).toEqual({ 'key-field': 1 });
  expect(await to.importFiles([fileOf(text)])).toMatchObject({ rows: 2, overwritten: 0 });
});
