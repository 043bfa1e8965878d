import type { KeyValueStore } from '../../persist/key-value-store';
import { createMemoryStore } from '../../persist/memory';
import type { Cell } from '../../console/answers';
import type { StoreOptions } from '../../store/store';
import { createEngine, type Engine } from '../engine';

/** An engine whose sweep and merges have ended. */
export async function openEngine(
  kv: KeyValueStore = createMemoryStore(),
  options?: StoreOptions,
): Promise<Engine> {
  const engine = await createEngine(kv, options);
  await engine.idle();
  return engine;
}

/** Runs statements and gives the last one's rows, with times in milliseconds. Throws if one fails. */
export async function run(engine: Engine, text: string, db = 'prom'): Promise<Cell[][]> {
  const { results } = await engine.runStatement({ db, text, epoch: 'ms' });
  const { error, series } = results[results.length - 1];
  if (error) throw new Error(error);
  return series?.[0].values ?? [];
}

export async function backUp(engine: Engine, incremental = false): Promise<Uint8Array> {
  const { readable, writable } = new TransformStream<Uint8Array>();
  const [bytes] = await Promise.all([
    new Response(readable).arrayBuffer(),
    engine.backup({ incremental }, writable),
  ]);
  return new Uint8Array(bytes);
}

/** Every database's declarations, metadata and rows: equal for two stores that no query can tell apart. */
export async function contentsOf(engine: Engine) {
  const contents: Record<string, Record<string, unknown>> = {};
  for (const { name: db } of await engine.databases()) {
    contents[db] = { '# HELP': await engine.metadata({ kind: 'local', db }, {}) };
    for (const { name, schema } of await engine.measurements(db)) {
      contents[db][name] = { schema, rows: await run(engine, `SELECT * FROM "${name}"`, db) };
    }
  }
  return contents;
}

/** The manifest and every blob, by key. */
export async function imageOf(kv: KeyValueStore): Promise<Record<string, Uint8Array | undefined>> {
  const blobs = await Promise.all((await kv.keys()).map(async (key) => [key, await kv.get(key)]));
  return { manifest: await kv.readManifest(), ...Object.fromEntries(blobs) };
}

export async function storeFrom(
  image: Awaited<ReturnType<typeof imageOf>>,
): Promise<KeyValueStore> {
  const kv = createMemoryStore();
  for (const [key, bytes] of Object.entries(image)) {
    if (bytes) await (key === 'manifest' ? kv.swapManifest(bytes) : kv.put(key, bytes));
  }
  return kv;
}

/** Rows of text that together fill more than two blobs. */
export const BULKY_LINES = Array.from(
  { length: 50 },
  (_, row) => `bulky text="${`${row},`.repeat(16_000)}" ${1_700_000_000 + row}`,
).join('\n');
