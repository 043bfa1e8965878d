import { expect, test } from 'vitest';
import { fileOf } from '../ingest/testing/importing';
import { createMemoryStore } from '../persist/memory';
import { decodeManifest } from '../store/manifest';
import { createEngine, type Engine } from './engine';
import { backUp, contentsOf, imageOf, openEngine, run, storeFrom } from './testing/stored';

const PROM = { kind: 'local', db: 'prom' } as const;
const time = 1_700_000_000_000;

const kv = createMemoryStore();
const sound = await openEngine(kv);
await sound.importFiles([fileOf('hurt value=1 1700000000', 'hurt.lp')]);
await sound.importFiles([fileOf('well value=2 1700000000', 'well.lp')]);
const backup = fileOf(await backUp(sound));
const image = await imageOf(kv);
const [hurt] = decodeManifest(image.manifest).imports;
const [dataKey, catalogKey] = [hurt.segments[0].data, hurt.segments[0].catalog].map(
  ({ id }) => `${id}-0`,
);

const flipped = (bytes: Uint8Array | undefined, at: number) =>
  bytes?.map((byte, i) => (i === at ? byte ^ 1 : byte));
const openWith = async (changes: typeof image) =>
  openEngine(await storeFrom({ ...image, ...changes }));

test.each([
  ['flipped', flipped(image[dataKey], 3), 'fails its checksum'],
  ['cut short', image[dataKey]?.slice(0, -1), 'fails its checksum'],
  ['lost', undefined, 'is missing'],
])('a %s blob is named, the rest answers, and a backup repairs it', async (_, bytes, cause) => {
  const engine = await openWith({ [dataKey]: bytes });
  const named = `Blob ${dataKey} of import "hurt.lp" ${cause}`;
  await expect(engine.query(PROM, { query: 'hurt', time })).rejects.toMatchObject({
    kind: 'damaged',
    message: expect.stringContaining(named),
  });
  await expect(run(engine, 'SELECT * FROM hurt')).rejects.toThrow(named);
  await expect(backUp(engine)).rejects.toThrow(named);
  const { series } = await engine.query(PROM, { query: 'well', time });
  expect([...series[0].values]).toEqual([2]);

  expect(await engine.restore([backup])).toMatchObject({ rows: 0, repaired: 1 });
  expect(await contentsOf(engine)).toEqual(await contentsOf(sound));
});

test('with a damaged catalog, every answer says what it lacks', async () => {
  const engine = await openWith({ [catalogKey]: flipped(image[catalogKey], 3) });
  const { series, warnings } = await engine.query(PROM, { query: '{__name__=~".+"}', time });
  expect(series.map(({ labels }) => labels.__name__)).toEqual(['well']);
  expect(warnings).toEqual([expect.stringContaining(catalogKey)]);
  await expect(run(engine, 'SELECT * FROM hurt')).rejects.toThrow(catalogKey);

  expect(await engine.restore([backup])).toMatchObject({ repaired: 1 });
  expect(await contentsOf(engine)).toEqual(await contentsOf(sound));
});

test('small writes go on merging after one of them is damaged', async () => {
  const before = createMemoryStore();
  const first = await openEngine(before);
  await run(first, 'INSERT hurt value=1 1700000000');
  await backUp(first);
  const stored = await imageOf(before);
  const [{ data }] = decodeManifest(stored.manifest).imports[0].segments;
  const store = await storeFrom({ ...stored, [`${data.id}-0`]: undefined });
  const engine = await openEngine(store, { headWrites: 1 });
  for (let i = 0; i < 41; i++) {
    await run(engine, `INSERT well value=${i} ${1_700_000_000 + i}`);
    await engine.idle();
  }
  expect(decodeManifest(await store.readManifest()).imports[0].segments.length).toBeLessThan(9);
  expect(await run(engine, 'SELECT count(*) FROM well')).toEqual([[0, 41]]);
  await expect(run(engine, 'SELECT * FROM hurt')).rejects.toThrow('is missing');
});

test.each(['flipped', 'lost'])('a %s entry of a log is named, and the others stay', async (how) => {
  const before = createMemoryStore();
  const insert = (engine: Engine, v: number) => run(engine, `INSERT m v=${v} ${1_700_000_000 + v}`);
  const first = await openEngine(before);
  for (const v of [0, 1, 2]) await insert(first, v);
  const stored = await imageOf(before);
  const key = `${decodeManifest(stored.manifest).imports[0].logs?.[0].id}-1`;
  const store = await storeFrom({
    ...stored,
    [key]: how === 'lost' ? undefined : flipped(stored[key], 9),
  });
  const engine = await openEngine(store, { headWrites: 1 });
  for (const v of [3, 4]) await insert(engine, v);

  const reopened = await openEngine(store);
  const query = { query: 'm_v[1m]', time: time + 9000 };
  const { series, warnings } = await reopened.query(PROM, query);
  expect([...series[0].values]).toEqual([0, 2, 3, 4]);
  expect(warnings).toEqual([expect.stringContaining(key)]);
  await expect(reopened.deleteSeries({ db: 'prom', match: ['m_v'] })).rejects.toThrow(key);

  const rest = fileOf(await backUp(reopened));
  await reopened.removeImport('writes:prom');
  await reopened.restore([rest]);
  expect(await reopened.query(PROM, query)).toMatchObject({ series, warnings: [] });
});

test.each([dataKey, catalogKey])('a damaged import can be removed (%#)', async (key) => {
  const engine = await openWith({ [key]: undefined });
  await engine.removeImport(hurt.id);
  expect(await run(engine, 'SHOW MEASUREMENTS')).toEqual([['well']]);
});

test.each([
  ['version', image.manifest?.with('ferula '.length, '3'.charCodeAt(0))],
  ['damaged', flipped(image.manifest, 50)],
])('a store is refused untouched, leftovers and all: %s', async (kind, manifest) => {
  const refused = { ...image, manifest, unknown: Uint8Array.of(1) };
  const store = await storeFrom(refused);
  await expect(createEngine(store)).rejects.toMatchObject({ kind });
  expect(await imageOf(store)).toEqual(refused);
});

test('an open tab stops writing once a newer release has committed', async () => {
  const store = await storeFrom(image);
  const engine = await openEngine(store);
  await store.swapManifest(new TextEncoder().encode('ferula 3 anything'));
  const upgraded = await imageOf(store);
  await expect(engine.dropDatabase('prom')).rejects.toMatchObject({ kind: 'version' });
  expect(await imageOf(store)).toEqual(upgraded);
});
