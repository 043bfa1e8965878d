import { expect, test } from 'vitest';
import { fileOf } from '../ingest/testing/importing';
import { openEngine } from './testing/stored';

test('a million series import and answer, and one site of 500 reads under 2% of the fragments', async () => {
  const lines = Array.from(
    { length: 1_000_000 },
    (_, i) => `probe,client=c${i},site=s${i % 500} rtt=${i % 500} 1700000000`,
  );
  const engine = await openEngine();
  expect(await engine.importFiles([fileOf(lines.join('\n'))])).toMatchObject({ series: 1_000_000 });

  const { series } = await engine.query(
    { kind: 'local', db: 'prom' },
    { query: 'sum(probe_rtt{site="s77"})', time: 1_700_000_000_000 },
  );
  expect([...series[0].values]).toEqual([2000 * 77]);

  const filter = "site = 's77'";
  const parts = await engine.fragmentMap({ db: 'prom', measurement: 'probe', filter });
  const read = parts.flatMap(({ kept }) => kept).reduce((sum, [from, to]) => sum + to - from, 0);
  const all = parts.reduce((sum, { fragments }) => sum + fragments, 0);
  expect(read).toBeGreaterThan(0);
  expect(read / all).toBeLessThan(0.02);
});
