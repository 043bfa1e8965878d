import { describe, expect, test } from 'vitest';
import { fileOf } from '../ingest/testing/importing';
import { FerulaError } from '../model/errors';
import { createMemoryStore } from '../persist/memory';
import { Store } from '../store/store';
import { backUp, BULKY_LINES, contentsOf, imageOf, openEngine, run } from './testing/stored';

const original = await openEngine();
await original.importFiles([fileOf(`${BULKY_LINES}\nm,h=a v=1 1700000000`)], { db: 'lab' });
await original.importFiles([fileOf('m,h=a v=1 1700000000\nm,h=b v=2 1700000000')]);
await original.importFiles([fileOf('m,h=a v=3 1700000000\ngone v=4 1700000000')]);
await run(
  original,
  'CREATE DATABASE empty; CREATE MEASUREMENT k (a tag); INSERT k,a=x v=1 1700000000',
);
const [full, atFull] = [await backUp(original), await contentsOf(original)];

await original.deleteSeries({ db: 'prom', match: ['{h="b"}'] });
await run(original, 'DROP DATABASE empty; DROP MEASUREMENT gone; DROP MEASUREMENT k');
await run(original, 'CREATE MEASUREMENT k (b int default 7)\nINSERT k v=2 1700000000');
const [increment, atIncrement] = [await backUp(original, true), await contentsOf(original)];

test('a full backup brings back every database, and imports that can still be removed', async () => {
  const engine = await openEngine();
  expect(await engine.restore([fileOf(full)])).toMatchObject({
    db: 'lab',
    rows: 56,
    changed: true,
  });
  expect(await contentsOf(engine)).toEqual(atFull);
  expect(await engine.restore([fileOf(full)])).toMatchObject({ rows: 0, changed: false });
  await engine.removeImport((await engine.imports())[2].id);
  expect(await run(engine, "SELECT v FROM m WHERE h = 'a'")).toEqual([[1_700_000_000_000, 1]]);
});

test.each([
  ['together', [[full, increment]]],
  ['together, the increment first', [[increment, full]]],
  ['one after the other', [[full], [increment]]],
])('an increment and its base restore %s', async (_, steps) => {
  expect(increment.length).toBeLessThan(full.length / 100);
  const engine = await openEngine();
  for (const files of steps) await engine.openFiles(files.map((bytes) => fileOf(bytes)));
  expect(await contentsOf(engine)).toEqual(atIncrement);
});

test('restoring undoes a deletion, stores no row twice, and keeps later writes on top', async () => {
  const engine = await openEngine();
  await engine.restore([fileOf(full)]);
  await engine.deleteSeries({ db: 'prom', match: ['{h="b"}'] });
  await engine.importFiles([fileOf('m,h=a v=9 1700000000')]);
  expect(await engine.restore([fileOf(full)])).toMatchObject({ rows: 1 });
  expect((await run(engine, 'SELECT h, v FROM m')).map((row) => row.slice(1))).toEqual([
    ['a', 9],
    ['b', 2],
  ]);
});

test('a backup joins another store, and dumps opened with it are imported', async () => {
  const engine = await openEngine();
  await run(engine, 'INSERT mine v=1 1700000000');
  const opened = await engine.openFiles([fileOf('late v=1 1700000000'), fileOf(full)]);
  expect(opened).toMatchObject({ restored: { rows: 56 }, report: { rows: 1 } });
  expect((await run(engine, 'SHOW MEASUREMENTS')).flat()).toEqual([
    'gone',
    'k',
    'late',
    'm',
    'mine',
  ]);
});

describe('a backup is refused before anything changes when it is', () => {
  const flip = (at: number) => full.with(at, full[at] ^ 2);
  test.each([
    ['cut in its prefix', fileOf(full.slice(0, 12)), /truncated/],
    ['cut in its header', fileOf(full.slice(0, 100)), /truncated/],
    ['cut at its end', fileOf(full.slice(0, -1)), /truncated: it has \d+ of/],
    [
      'cut, and of unknown size',
      { name: 'pipe', size: 0, stream: () => fileOf(full.slice(0, -1)).stream() },
      /^pipe is truncated/,
    ],
    ['damaged in its header', fileOf(flip(40)), /header fails/],
    ['damaged in its last blob', fileOf(flip(full.length - 1)), /blob .* fails its checksum/],
    ['from a newer release', fileOf(full.with(8, 3)), /newer Ferula \(format 3/],
    ['an increment without its base', fileOf(increment), /needs the full backup made at/],
    ['at odds with a stored measurement', fileOf(full), /"k" .* is declared differently/],
  ])('%s', async (_, file, message) => {
    const kv = createMemoryStore();
    const engine = await openEngine(kv);
    await run(engine, 'INSERT k v=1 1700000000');
    const before = await imageOf(kv);
    await expect(engine.openFiles([file])).rejects.toThrow(message);
    expect(await imageOf(kv)).toEqual(before);
  });
});

test('only a full backup that was written whole can be built on', async () => {
  const engine = await openEngine();
  await run(engine, 'INSERT m v=1 1700000000');
  const broken = new WritableStream({ close: () => Promise.reject(new Error('Unplugged.')) });
  await expect(engine.backup({ incremental: false }, broken)).rejects.toThrow('Unplugged.');
  await expect(backUp(engine, true)).rejects.toThrow(/builds on a full one/);
});

test('a dashboard outlasts every database, and follows backups and their increments', async () => {
  const kv = createMemoryStore();
  const store = await Store.open(kv);
  const keep = (name: string) =>
    store.write((tx) => {
      tx.removeImports(({ kind }) => kind === 'dashboard');
      tx.beginImport({ kind: 'dashboard', name }).attach({ title: name });
    });
  const engine = await openEngine(kv);
  await keep('first');
  await run(engine, 'INSERT m v=1 1700000000\nDROP DATABASE prom');
  const copy = await openEngine();
  for (const title of ['first', 'second']) {
    if (title === 'second') await keep(title);
    await copy.restore([fileOf(await backUp(engine, title === 'second'))]);
    const kept = (await copy.imports()).map(({ id }) => copy.importReport(id));
    expect(await Promise.all(kept)).toEqual([{ title }]);
  }
});

test('a full disk does not stop a backup', async () => {
  const kv = createMemoryStore();
  const engine = await openEngine(kv);
  await run(engine, 'INSERT m v=1 1700000000');
  kv.swapManifest = () => Promise.reject(new FerulaError('quota', 'Full.'));
  const restored = await openEngine();
  await restored.restore([fileOf(await backUp(engine))]);
  expect(await contentsOf(restored)).toEqual(await contentsOf(engine));
});
