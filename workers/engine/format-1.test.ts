import { describe, expect, test } from 'vitest';
import { fileOf } from '../ingest/testing/importing';
import { Pacer } from '../model/task';
import { ALL_TIME } from '../model/time';
import { createMemoryStore } from '../persist/memory';
import { Store } from '../store/store';
import { equals } from '../store/testing/rows';
import { format1Image, readFixture } from './testing/format-1/image';
import { METADATA, SERIES, T } from './testing/format-1/written';
import { openEngine, run, storeFrom } from './testing/stored';

async function restoredBackups() {
  const kv = createMemoryStore();
  const files = ['full.ferula', 'incremental.ferula'].map((name) =>
    fileOf(readFixture(name), name),
  );
  await (await openEngine(kv)).restore(files);
  return kv;
}

describe.each([
  ['store', () => storeFrom(format1Image())],
  ['backup', restoredBackups],
])('a %s of format 1', (_, open) => {
  test('gives back every kind of sample, bit for bit', async () => {
    const snapshot = (await Store.open(await open())).snapshot();
    for (const [metric, written] of Object.entries(SERIES)) {
      const filters = [equals('__name__', metric)];
      const set = await snapshot.reader('series').select(filters, ALL_TIME, new Pacer());
      expect(set.samples(0), metric).toEqual(written);
    }
    expect(await snapshot.metadata('series')).toEqual(METADATA);
  });

  test('gives back rows, through its indexes too, and still takes writes', async () => {
    const engine = await openEngine(await open());
    const cells = async (text: string) => (await run(engine, text)).flatMap((row) => row.slice(1));
    expect(await cells('SELECT site, rtt FROM ping')).toEqual(['baku', 40, 'lima', 80, 'oslo', 13]);
    expect(await cells("SELECT rtt FROM ping WHERE site = 'lima'")).toEqual([80]);
    expect(await cells("SELECT message FROM logs WHERE site = 'lima'")).toEqual(['größer 磁盘']);
    expect(await cells("SELECT site FROM logs WHERE MATCH(message, '盘')")).toEqual(['lima']);
    expect(await cells("SELECT code FROM logs WHERE MATCH(message, 'timeout')")).toEqual([504]);
    expect(await cells('SELECT message FROM logs WHERE code > 200')).toEqual(['upstream timeout']);
    expect(await cells('SELECT * FROM fine')).toEqual([
      'a',
      1.5,
      true,
      'a',
      2.5,
      null,
      null,
      9,
      null,
    ]);
    expect(await cells(`SELECT load FROM fine WHERE time = ${T}000002`)).toEqual([2.5]);

    await run(engine, `INSERT logs,site=baku message="new" ${T}`);
    expect(await cells("SELECT code FROM logs WHERE site = 'baku'")).toEqual([200]);
    const [first, second] = (await engine.imports()).filter(({ kind }) => kind === 'files');
    expect(await engine.importReport(first.id)).toMatchObject({ rows: 10, hidden: 1 });
    await engine.removeImport(second.id);
    expect(await cells("SELECT rtt FROM ping WHERE site = 'oslo'")).toEqual([12]);
  });
});
