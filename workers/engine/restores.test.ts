import { expect, test } from 'vitest';
import { fileOf } from '../ingest/testing/importing';
import type { KeyValueStore } from '../persist/key-value-store';
import { createMemoryStore } from '../persist/memory';
import type { Engine } from './engine';
import { backUp, contentsOf, imageOf, openEngine, run, storeFrom } from './testing/stored';

const line = (host: string, value: number) => `m,h=${host} v=${value} 1700000000`;

async function insert(engine: Engine, host: string, ...values: number[]): Promise<void> {
  for (const value of values) await run(engine, `INSERT ${line(host, value)}`);
  await engine.idle();
}

async function valuesOf(engine: Engine) {
  const rows = await run(engine, 'SELECT h, v FROM m');
  return Object.fromEntries(rows.map((row) => row.slice(1)));
}

test('writes that have merged since a backup stay on top, whichever is restored over which', async () => {
  const [engine, copy] = [await openEngine(undefined, { headWrites: 1 }), await openEngine()];
  await insert(engine, 'a', 1, 2);
  await insert(engine, 'b', 3);
  const early = fileOf(await backUp(engine));
  await insert(engine, 'a', 4, 5, 6, 7, 8);
  const late = fileOf(await backUp(engine));
  expect(await engine.measurements('prom')).toMatchObject([{ parts: 1 }]);

  await engine.deleteSeries({ db: 'prom', match: ['{h="b"}'] });
  await engine.restore([early]);
  for (const backup of [early, late]) await copy.restore([backup]);
  for (const store of [engine, copy]) expect(await valuesOf(store)).toEqual({ a: 8, b: 3 });
});

test('a write made after the newest were deleted still wins when those are restored', async () => {
  const engine = await openEngine();
  await insert(engine, 'a', 1);
  await insert(engine, 'b', 2, 3);
  const backup = fileOf(await backUp(engine));
  await engine.deleteSeries({ db: 'prom', match: ['{h="b"}'] });
  await insert(engine, 'b', 4);
  await engine.restore([backup]);
  expect(await valuesOf(engine)).toEqual({ a: 1, b: 4 });
});

test('tabs that write, delete, restore and remove at once lose nothing', async () => {
  const kv = createMemoryStore();
  const [left, right] = [await openEngine(kv), await openEngine(kv)];
  const { id } = await left.importFiles([fileOf(line('imported', 1))]);
  await insert(left, 'deleted', 1);
  const backup = fileOf(await backUp(left));
  const values = Array.from({ length: 9 }, (_, value) => value);
  await Promise.all([
    insert(left, 'left', ...values),
    insert(right, 'right', ...values),
    (async () => {
      await right.removeImport(id);
      await left.restore([backup]);
      await right.deleteSeries({ db: 'prom', match: ['{h="deleted"}'] });
      await left.removeImport(id);
    })(),
  ]);
  expect(await valuesOf(await openEngine(kv))).toEqual({ left: 8, right: 8 });
});

test('a tab that was open when storage was cleared builds on what is stored now', async () => {
  let stored = createMemoryStore();
  const kv = new Proxy(stored, { get: (_, name: keyof KeyValueStore) => stored[name] });
  const old = await openEngine(kv);
  await insert(old, 'cleared', 1, 2, 3);
  stored = createMemoryStore();
  await insert(await openEngine(kv), 'new', 4);
  await insert(old, 'old', 5);
  expect(await valuesOf(old)).toEqual({ new: 4, old: 5 });
  expect(await contentsOf(await openEngine(kv))).toEqual(await contentsOf(old));
});

test.each([
  [3, 1024],
  [10, 1024],
  [10, 1],
])(
  'a restored import wins over the write that it overwrote, %i writes later',
  async (writes, headWrites) => {
    const kv = createMemoryStore();
    const original = await openEngine(kv, { headWrites });
    await run(original, 'CREATE MEASUREMENT k WITH PRIMARYKEY id');
    await run(
      original,
      `INSERT k id=1,v=1,note="old" 1700000000\nINSERT ${line('a', 1)}\nINSERT ${line('b', 1)}`,
    );
    const copy = await openEngine(await storeFrom(await imageOf(kv)), { headWrites });
    await original.importFiles([
      fileOf(`${line('a', 2)}\n${line('b', 2)}\nk id=1,v=2,note="old" 1700000000`),
    ]);
    const backup = fileOf(await backUp(original));

    await run(copy, `INSERT k id=1,note="new" 1700000000\nINSERT ${line('b', 3)}`);
    for (let i = 1; i <= writes; i++)
      await run(copy, `INSERT m,h=later v=${i} ${1_700_000_000 + i}`);
    await copy.idle();
    for (let restores = 0; restores < 2; restores++) {
      await copy.restore([backup]);
      await copy.idle();
      expect(await valuesOf(copy)).toEqual({ a: 2, b: 3, later: writes });
      expect(await run(copy, 'SELECT id, v, note FROM k')).toEqual([
        [1_700_000_000_000, 1, 2, 'new'],
      ]);
    }
    const [imported] = (await copy.imports()).filter(({ kind }) => kind === 'files');
    await copy.removeImport(imported.id);
    expect(await valuesOf(copy)).toEqual({ a: 1, b: 3, later: writes });
  },
);
