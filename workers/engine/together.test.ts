import { expect, test } from 'vitest';
import { createMemoryStore } from '../persist/memory';
import { createEngine } from './engine';

const local = (db: string) => ({ kind: 'local', db }) as const;
const script = (series: string) => [new File([`load 1m\n  ${series}\n`], 'data.test')];

test.each(['overwrites', 'replaces'])(
  'a query keeps its data when an import %s it',
  async (verb) => {
    const kv = createMemoryStore();
    const { id } = await (await createEngine(kv)).importFiles(script('x 1 1 1'));
    let held: Promise<unknown> | undefined;
    let onRead = () => {};
    // Only the query's first read waits, and a second engine has nothing cached.
    const engine = await createEngine({
      ...kv,
      async get(key) {
        onRead();
        const wait = held;
        held = undefined;
        await wait;
        return kv.get(key);
      },
    });
    const ask = async () =>
      (await engine.query(local('prom'), { query: 'sum_over_time(x[1h])', time: 120_000 }))
        .series[0].values[0];

    let release = () => {};
    held = new Promise<void>((resolve) => (release = resolve));
    const reading = new Promise<void>((resolve) => (onRead = resolve));
    const begun = ask();
    await reading;
    await engine.importFiles(script('x 5 5 5'), verb === 'replaces' ? { replace: id } : {});
    release();
    expect([await begun, await ask()]).toEqual([3, 15]);
  },
);

test('native histograms that differ only in their buckets are found to differ', async () => {
  const engine = await createEngine(createMemoryStore());
  const histogram = (buckets: string) => `{{schema:0 sum:5 count:4 buckets:[${buckets}]}}`;
  const [usual, other] = [histogram('1 2 1'), histogram('2 1 1')];
  await engine.importFiles(script(`h ${usual} ${usual}`), { db: 'a' });
  await engine.importFiles(script(`h ${usual} ${other}`), { db: 'b' });
  const compare = (query: string) =>
    engine.compare(
      { left: local('a'), right: local('b') },
      { query, start: 0, end: 60_000, step: 60_000 },
    );
  expect((await compare('histogram_count(h)')).outcome).toBe('same');
  for (const query of ['h', 'histogram_quantile(0.5, h)']) {
    expect(await compare(query)).toMatchObject({
      outcome: 'different',
      firstDifference: 60_000,
      causes: [{ kind: 'data' }],
    });
  }
});
