import { describe, expect, test } from 'vitest';
import { fileOf } from '../ingest/testing/importing';
import { FerulaError } from '../model/errors';
import type { KeyValueStore } from '../persist/key-value-store';
import { createMemoryStore } from '../persist/memory';
import { decodeManifest, liveTest } from '../store/manifest';
import type { Engine } from './engine';
import { format1Image } from './testing/format-1/image';
import { SERIES } from './testing/format-1/written';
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
    append: (key, bytes) => attempt(() => kv.append(key, bytes)),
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

/** As `startingImage` leaves them, the head of `live` is full, and its eighth segment is due to be merged. */
const OPTIONS = { headWrites: 3 };

const writeSample = (engine: Engine, db: string, value: number) =>
  engine.writeSeries({
    db,
    series: [
      {
        labels: { __name__: 'sent', h: 'a' },
        samples: { times: Float64Array.of(1_700_000_000_000), values: Float64Array.of(value) },
      },
    ],
    metadata: [{ metric: 'sent', type: 'gauge', help: `Now ${value}.`, unit: '' }],
  });

/** Two imports that overlap, with a head above them, and a database of small writes. */
async function startingImage() {
  const kv = createMemoryStore();
  const engine = await openEngine(kv, OPTIONS);
  await engine.importFiles([
    fileOf('m,h=a v=1 1700000000\nm,h=b v=2 1700000000\nn v=3 1700000000'),
  ]);
  await engine.importFiles([fileOf('m,h=a v=4 1700000000\nm,h=b v=5 1700000060')]);
  for (let row = 0; row < 24; row++) await writeRow(engine, row);
  await writeSample(engine, 'prom', 1);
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

interface Change {
  leastWrites: number;
  from?: typeof start;
  change(engine: Engine): Promise<unknown>;
}

const CHANGES: Record<string, Change> = {
  'the first write to a store of format 1': {
    leastWrites: 2,
    from: format1Image(),
    change: (engine) => writeSample(engine, 'series', 1),
  },
  'a deletion by age in a store of format 1': {
    leastWrites: 3,
    from: format1Image(),
    change: (engine) =>
      engine.deleteBefore({ db: 'series', time: Object.values(SERIES)[0].times[1] }),
  },
  'an import': {
    leastWrites: 11,
    change: (engine) => engine.importFiles([fileOf(`${BULKY_LINES}\nm,h=a v=9 1700000000`)]),
  },
  'a write to a log': { leastWrites: 1, change: (engine) => writeSample(engine, 'prom', 2) },
  'a write that starts a log': {
    leastWrites: 2,
    change: (engine) => writeSample(engine, 'new', 1),
  },
  'a write to a full head, and the merge after it': {
    leastWrites: 27,
    change: (engine) => writeRow(engine, 24),
  },
  'dropping a database that has a head': {
    leastWrites: 18,
    change: (engine) => engine.dropDatabase('live'),
  },
  'a restore': { leastWrites: 8, change: (engine) => engine.restore(chain) },
  'a deletion': {
    leastWrites: 14,
    change: (engine) => engine.deleteSeries({ db: 'prom', match: ['{h="a"}'] }),
  },
  'removing an import': {
    leastWrites: 4,
    change: async (engine) => engine.removeImport((await engine.imports())[1].id),
  },
};

describe.each(Object.entries(CHANGES))(
  'at every write of %s',
  (_, { change, leastWrites, from = start }) => {
    test.each(Object.entries(FAULTS))('%s leaves all of it or none', async (_, fault) => {
      const unharmed = await openEngine(await storeFrom(from), OPTIONS);
      const before = await contentsOf(unharmed);
      await change(unharmed);
      const after = await contentsOf(unharmed);
      expect(after).not.toEqual(before);

      for (let at = 0; ; at++) {
        const kv = await storeFrom(from);
        const { faulty, struck } = withFault(kv, at, fault);
        const engine = await openEngine(faulty, OPTIONS);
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
        const isLive = liveTest(decodeManifest(await kv.readManifest()));
        const leftovers = (await kv.keys()).filter((key) => !isLive(key));
        expect(leftovers, `leftovers of write ${at}`).toEqual([]);
      }
    });
  },
);
