import { describe, expect, test } from 'vitest';
import { fileOf } from '../ingest/testing/importing';
import { FerulaError } from '../model/errors';
import type { KeyValueStore } from '../persist/key-value-store';
import { createMemoryStore } from '../persist/memory';
import { decodeManifest, liveKeys } from '../store/manifest';
import type { Engine } from './engine';
import {
  backUp,
  BULKY_LINES,
  contentsOf,
  imageOf,
  openEngine,
  run,
  storeFrom,
} from './testing/stored';

interface Fault {
  /** Whether the write takes effect before it is reported to have failed. */
  lands: boolean;
  /** Whether every later write fails too, as when the process dies. */
  lasts: boolean;
}

const FAULTS: Record<string, Fault> = {
  'a full disk': { lands: false, lasts: false },
  'a lost reply': { lands: true, lasts: false },
  'death before the write': { lands: false, lasts: true },
  'death after the write': { lands: true, lasts: true },
};

/** Fails the write numbered `at`. A removal counts once for each key. */
function withFault(kv: KeyValueStore, at: number, { lands, lasts }: Fault) {
  let writes = 0;
  async function attempt(write: () => Promise<void>) {
    const number = writes++;
    const fails = number === at || (lasts && number > at);
    if (!fails || (number === at && lands)) await write();
    if (fails) throw new FerulaError('quota', 'Injected.');
  }
  const faulty: KeyValueStore = {
    ...kv,
    put: (key, bytes) => attempt(() => kv.put(key, bytes)),
    swapManifest: (bytes) => attempt(() => kv.swapManifest(bytes)),
    async remove(keys) {
      for (const key of keys) await attempt(() => kv.remove([key]));
    },
  };
  return { faulty, struck: () => writes > at };
}

const writeRow = (engine: Engine, row: number) => {
  const bytes = new TextEncoder().encode(`live,n=${row % 2} v=${row} ${1_700_000_000 + (row % 5)}`);
  return engine.writeLines({ db: 'live', bytes });
};

/** Two imports that overlap, and a running import that its next write makes due for a merge. */
async function startingImage() {
  const kv = createMemoryStore();
  const engine = await openEngine(kv);
  await engine.importFiles([
    fileOf('m,h=a v=1 1700000000\nm,h=b v=2 1700000000\nn v=3 1700000000'),
  ]);
  await engine.importFiles([fileOf('m,h=a v=4 1700000000\nm,h=b v=5 1700000060')]);
  for (let row = 0; row < 7; row++) await writeRow(engine, row);
  await engine.idle();
  return imageOf(kv);
}

async function backupChain() {
  const engine = await openEngine();
  await engine.importFiles([fileOf(BULKY_LINES)]);
  const full = await backUp(engine);
  await run(engine, 'CREATE MEASUREMENT k (site tag) WITH SHARDKEY site; INSERT k,site=x v=1 5');
  return [fileOf(full), fileOf(await backUp(engine, true))];
}

const [start, chain] = [await startingImage(), await backupChain()];

const CHANGES: Record<string, { leastWrites: number; change(engine: Engine): Promise<unknown> }> = {
  'an import': {
    leastWrites: 6,
    change: (engine) => engine.importFiles([fileOf(`${BULKY_LINES}\nm,h=a v=9 1700000000`)]),
  },
  'a write and the merge after it': { leastWrites: 22, change: (engine) => writeRow(engine, 7) },
  'a restore': { leastWrites: 8, change: (engine) => engine.restore(chain) },
  'a deletion': {
    leastWrites: 9,
    change: (engine) => engine.deleteSeries({ db: 'prom', match: ['{h="a"}'] }),
  },
  'removing an import': {
    leastWrites: 4,
    change: async (engine) => engine.removeImport((await engine.imports())[1].id),
  },
};

describe.each(Object.entries(CHANGES))('at every write of %s', (_, { change, leastWrites }) => {
  test.each(Object.entries(FAULTS))('%s leaves all of it or none', async (_, fault) => {
    const unharmed = await openEngine(await storeFrom(start));
    const before = await contentsOf(unharmed);
    await change(unharmed);
    const after = await contentsOf(unharmed);
    expect(after).not.toEqual(before);

    for (let at = 0; ; at++) {
      const kv = await storeFrom(start);
      const { faulty, struck } = withFault(kv, at, fault);
      const engine = await openEngine(faulty);
      const failure = await change(engine).then(
        () => undefined,
        (error: unknown) => error,
      );
      await engine.idle();
      if (!struck()) return expect(at).toBeGreaterThanOrEqual(leastWrites);
      if (failure) expect(failure).toMatchObject({ kind: 'quota' });

      const seen = await contentsOf(engine);
      const reopened = await openEngine(kv);
      const stored = await contentsOf(reopened);
      const allowed = failure ? [before, ...(fault.lands ? [after] : [])] : [after];
      expect(allowed, `write ${at}`).toContainEqual(stored);
      expect(seen, `write ${at}, before reopening`).toEqual(stored);
      const live = liveKeys(decodeManifest(await kv.readManifest()));
      expect(new Set(await kv.keys()), `leftovers of write ${at}`).toEqual(live);
    }
  });
});
