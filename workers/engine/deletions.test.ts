import { describe, expect, test } from 'vitest';
import { fileOf } from '../ingest/testing/importing';
import { FerulaError } from '../model/errors';
import { seededRandom } from '../model/random';
import type { KeyValueStore } from '../persist/key-value-store';
import { createMemoryStore } from '../persist/memory';
import { deleteBefore } from '../store/deletions';
import { Store } from '../store/store';
import type { Engine } from './engine';
import { openEngine, run } from './testing/stored';

const START = 1_700_000_000_000;
const HOSTS = 200;
const BLOCK = 4096;

/** A disk of whole blocks, on which a new manifest needs room beside the old. */
function createDisk(size: number) {
  const kv = createMemoryStore();
  const files = new Map<string, number>();
  const disk = { size, free: () => disk.size - [...files.values()].reduce((a, b) => a + b, 0) };
  const take = (name: string, { length }: Uint8Array) => {
    const needed = Math.ceil(length / BLOCK) * BLOCK;
    if (needed > disk.free()) throw new FerulaError('quota', 'The disk is full.');
    files.set(name, needed);
  };
  const put: KeyValueStore['put'] = async (key, bytes) => (take(key, bytes), kv.put(key, bytes));
  const limited: KeyValueStore = {
    ...kv,
    put,
    append: put,
    swapManifest: async (bytes) => (take('manifest', bytes), kv.swapManifest(bytes)),
    remove: async (keys) => (keys.forEach((key) => files.delete(key)), kv.remove(keys)),
    freeBytes: async () => disk.free(),
  };
  return { disk, kv: limited };
}

const random = seededRandom(9);
const sampleOf = (host: number, second: number) => ({
  labels: { __name__: 'm', host: `h${host}` },
  samples: { times: Float64Array.of(START + 1000 * second), values: Float64Array.of(random()) },
});
const write = (engine: Engine, second: number) =>
  engine.writeSeries({
    db: 'prom',
    series: Array.from({ length: HOSTS }, (_, host) => sampleOf(host, second)),
  });
const count = async (engine: Engine) => (await run(engine, 'SELECT count(*) FROM m'))[0][1];

describe('on a disk that writes have filled', () => {
  async function filled() {
    const engine = await openEngine(createDisk(2 ** 20).kv);
    for (let writes = 0; ; writes++) {
      const failure = await write(engine, writes).catch((error: unknown) => error);
      await engine.idle();
      if (!failure) continue;
      expect(failure).toMatchObject({
        kind: 'quota',
        message: expect.stringMatching('delete old'),
      });
      expect(writes * HOSTS * 8).toBeGreaterThan(2 ** 20 / 3);
      return { engine, writes };
    }
  }

  test('the oldest fifth can be deleted, and writes go on', async () => {
    const { engine, writes } = await filled();
    const fifth = Math.ceil(writes / 5);
    const deletion = { db: 'prom', match: ['m'], end: START + 1000 * (fifth - 1) };
    expect(await engine.deleteSeries(deletion)).toBe(HOSTS);
    await write(engine, writes);
    expect(await count(engine)).toBe((writes - fifth + 1) * HOSTS);
  });

  test('one series can be deleted, though all of its segments cannot be written at once', async () => {
    const { engine, writes } = await filled();
    expect(await engine.deleteSeries({ db: 'prom', match: ['{host="h7"}'] })).toBe(1);
    expect(await count(engine)).toBe(writes * (HOSTS - 1));
  });
});

test('on a disk that something else has filled, the refusal names a deletion that works', async () => {
  const { disk, kv } = createDisk(2 ** 20);
  const engine = await openEngine(kv, { headWrites: 20 });
  for (let second = 0; second < 50; second++) await write(engine, second);
  await engine.idle();
  disk.size -= disk.free();

  const failure = await engine.deleteSeries({ db: 'prom', match: ['{host="h7"}'] }).catch((e) => e);
  expect(failure.message).toContain('nothing was deleted');
  expect(await count(engine)).toBe(50 * HOSTS);
  await run(engine, /\((DELETE .*)\)/.exec(failure.message)?.[1] ?? '');
  expect(await count(engine)).toBe(30 * HOSTS);
});

test('old rows go from every import and measurement of one database, and from its head', async () => {
  const engine = await openEngine();
  const lines = 'm v=1 1700000000\nm v=2 1700000010\nlog text="old" 1700000009';
  for (const db of ['prom', 'other']) await engine.importFiles([fileOf(lines)], { db });
  await run(engine, 'INSERT m v=3 1700000001\nINSERT log text="new" 1700000011');
  await run(engine, 'DELETE WHERE time < 1700000010s');
  expect(await run(engine, 'SELECT * FROM m')).toEqual([[START + 10_000, 2]]);
  expect(await run(engine, 'SELECT * FROM log')).toEqual([[START + 11_000, 'new']]);
  expect(await run(engine, 'SELECT count(*) FROM m', 'other')).toEqual([[0, 2]]);
});

test.each([
  'DELETE FROM m',
  'DELETE WHERE time > 0',
  'DELETE WHERE time <= now()',
  "DELETE WHERE time < now() AND host = 'a'",
  "DELETE WHERE time < now()\nAND host = 'a'",
])('%j is refused', async (text) => {
  const engine = await openEngine();
  await write(engine, 0);
  await expect(run(engine, text)).rejects.toMatchObject({ kind: 'input' });
  expect(await count(engine)).toBe(HOSTS);
});

test('old scrapes can be deleted alone', async () => {
  const kv = createMemoryStore();
  const store = await Store.open(kv);
  const scrapes = { db: 'prom', kind: 'scrapes' } as const;
  await store.append({ db: 'prom' }, { series: [sampleOf(0, 0)] });
  await store.append(scrapes, { series: [sampleOf(1, 0), sampleOf(2, 1)] });
  await deleteBefore(store, scrapes, START + 1000);
  const rows = await run(await openEngine(kv), 'SELECT host, value FROM m');
  expect(rows.map(([, host]) => host)).toEqual(['h0', 'h2']);
});
