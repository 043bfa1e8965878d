import { beforeEach, describe, expect, test } from 'vitest';
import { fileOf } from '../ingest/testing/importing';
import type { Engine } from './engine';
import { openEngine, run } from './testing/stored';

const T = 1_700_000_000_000;
let engine: Engine;

beforeEach(async () => {
  engine = await openEngine();
});

const names = async (text: string) => (await run(engine, text)).flat();
const importLines = (count: number, line: (row: number) => string) =>
  engine.importFiles([fileOf(Array.from({ length: count }, (_, row) => line(row)).join('\n'))]);

/** How many rows a filter finds, and how many fragments it reads to find them. */
async function cost(measurement: string, filter: string) {
  const request = { db: 'prom', measurement, filter };
  const kept = (await engine.fragmentMap(request)).flatMap((part) => part.kept);
  const { matched } = await engine.browseRows({ ...request, newest: false, limit: 1 });
  return { rows: matched, fragments: kept.reduce((sum, [from, to]) => sum + to - from, 0) };
}

test('databases are made, used and dropped with their retention policies', async () => {
  const text = `CREATE DATABASE lab; USE lab; INSERT m v=1 ${T}\nINSERT INTO week m v=2 ${T}`;
  expect((await engine.runStatement({ db: 'prom', text })).db).toBe('lab');
  expect(await names('SHOW DATABASES')).toEqual(['lab', 'lab/week']);
  expect(await names('SELECT v FROM lab.week.m')).toEqual([T, 2]);
  await run(engine, 'DROP MEASUREMENT "week".m', 'lab');
  expect(await names('SHOW MEASUREMENTS ON lab.week')).toEqual([]);
  expect(await names('SHOW MEASUREMENTS ON lab')).toEqual(['m']);
  expect((await engine.runStatement({ db: 'lab', text: 'DROP DATABASE lab' })).db).toBe('prom');
  expect(await names('SHOW DATABASES')).toEqual([]);
});

test('a script stops at its first failure, and one that cannot be read does not start', async () => {
  const text = 'INSERT a v=1\nINSERT b v=\nINSERT c v=1';
  const { results } = await engine.runStatement({ db: 'prom', text });
  expect(results.map(({ error }) => error)).toEqual([
    undefined,
    expect.stringMatching(/not written/),
  ]);
  await expect(run(engine, 'INSERT d v=1\nGRANT ALL')).rejects.toThrow(/not supported/);
  expect(await names('SHOW MEASUREMENTS')).toEqual(['a']);
});

test.each([
  ['SHOW MEASUREMENTS WITH MEASUREMENT =~ /^c/', ['cache', 'cpu']],
  ['SHOW MEASUREMENTS WITH MEASUREMENT = disk', ['disk']],
  ["SHOW MEASUREMENTS WHERE host <> 'a' LIMIT 1 OFFSET 1", ['cpu']],
  ["SHOW MEASUREMENTS CARDINALITY WHERE host = 'a'", [2]],
  ['SELECT * FROM cpu', [T, 'a', 1.5, null, true, T + 1, 'b', 2, 'hot', null]],
  ['SELECT note FROM cpu', [T + 1, 'hot']],
  ['select host, load from cpu order by time desc limit 1', [T + 1, 'b', 2]],
  [`SELECT load FROM cpu WHERE load >= 2 OR time < ${T}ms`, [T + 1, 2]],
  ['SELECT count(*) FROM cpu', [0, 2, 1, 1]],
])('%s', async (text, cells) => {
  const lines = `cpu,host=a load=1.5,up=true ${T}\ncpu,host=b load=2,note="hot" ${T + 1}
disk,host=a free=1 ${T}\ncache hits=1 ${T}`;
  await engine.importFiles([fileOf(lines)]);
  expect(await names(text)).toEqual(cells);
});

describe('a declaration governs', () => {
  beforeEach(() => engine.setSettings({ fragmentRows: 10 }));

  test('types and defaults, in imports as in the console', async () => {
    await run(
      engine,
      `CREATE MEASUREMENT m (site string tag default 'none', rtt int field default 7,
      note string field default "",); INSERT m other=1 ${T}`,
    );
    await importLines(1, () => `m,site=x rtt=3i ${T + 1}`);
    expect(await run(engine, 'SELECT site, rtt, note FROM m')).toEqual([
      [T, 'none', 7, ''],
      [T + 1, 'x', 3, ''],
    ]);
    const { series } = await engine.query(
      { kind: 'local', db: 'prom' },
      { query: 'm_rtt', time: T + 1 },
    );
    expect(series.map(({ values }) => values[0])).toEqual([7, 3]);
    await expect(run(engine, 'INSERT m rtt=1.5')).rejects.toThrow(/declared as integer.* has 1.5/);
    await expect(importLines(1, () => 'm site="x"')).rejects.toThrow(/declared as tag.* line 1/);
    await expect(run(engine, 'CREATE MEASUREMENT m (a tag)')).rejects.toThrow(/already exists/);
  });

  test('the order of rows, where a field is the key', async () => {
    await run(engine, 'CREATE MEASUREMENT keyed WITH PRIMARYKEY code SORTKEY time');
    for (const name of ['keyed', 'plain']) {
      await importLines(400, (row) => `${name},host=h${row % 4} code=${row % 40}i ${T + row}`);
    }
    expect(await cost('plain', 'code = 7')).toEqual({ rows: 10, fragments: 4 });
    expect((await cost('plain', '')).fragments).toBe(4);
    expect(await cost('keyed', 'code = 7')).toEqual({ rows: 10, fragments: 2 });
    await run(engine, `INSERT keyed,host=h0 code=99i ${T}\nINSERT plain,host=h0 code=99i ${T}`);
    expect([(await cost('keyed', '')).rows, (await cost('plain', '')).rows]).toEqual([401, 400]);
  });

  test.each(['hash', 'range'])('which %s shards are read', async (type) => {
    await run(engine, `CREATE MEASUREMENT m WITH SHARDKEY site TYPE ${type} PRIMARYKEY time`);
    await importLines(640, (row) => `m,site=s${row % 32} value=1 ${T + row}`);
    const parts = await engine.fragmentMap({ db: 'prom', measurement: 'm', filter: "site = 's5'" });
    expect(parts.length).toBeGreaterThan(4);
    const read = parts.filter(({ kept }) => kept.length > 0);
    expect(read).toHaveLength(1);
    expect((await cost('m', "site = 's5'")).rows).toBe(20);
    const request = { query: 'count_over_time(m{site="s5"}[1m])', time: T + 1000 };
    const { series, stats } = await engine.query({ kind: 'local', db: 'prom' }, request);
    expect([series[0].values[0], stats.fragmentsRead]).toEqual([20, read[0].fragments]);
  });

  test.each([
    ["MATCH(message, 'timeout')", 2],
    ["MATCHPHRASE(message, 'upstream timeout')", 1],
    ["message LIKE '% timeout %'", 2],
  ])('how little %s reads', async (filter, rows) => {
    await run(engine, 'CREATE MEASUREMENT indexed WITH INDEXTYPE text INDEXLIST message, detail');
    const rare = { 55: 'upstream timeout now', 255: 'a timeout upstream' };
    for (const name of ['indexed', 'plain']) {
      await importLines(
        400,
        (row) => `${name} message="${rare[row] ?? `served ${row}`}" ${T + row}`,
      );
    }
    expect(await cost('plain', filter)).toEqual({ rows, fragments: 40 });
    const indexed = await cost('indexed', filter);
    expect(indexed.rows).toBe(rows);
    expect(indexed.fragments).toBeLessThan(6);
  });
});

test('many small writes are merged, and the last one still wins', async () => {
  for (let row = 0; row < 200; row++) await run(engine, `INSERT m v=${row} ${T + (row % 50)}`);
  await engine.idle();
  const [{ parts }] = await engine.measurements('prom');
  expect(parts).toBeLessThan(16);
  const expected = Array.from({ length: 50 }, (_, row) => [T + row, 150 + row]);
  expect(await run(engine, 'SELECT v FROM m')).toEqual(expected);
});

test('cardinality counts series by metric, values by label, and series by value', async () => {
  await importLines(6, (row) => `m,host=h${row},dc=d${row % 2} a=1${row < 2 ? ',b=1' : ''} ${T}`);
  const counts = async (request) =>
    (await engine.cardinality({ db: 'prom', ...request })).entries.map(
      (e) => `${e.name} ${e.count}`,
    );
  expect(await counts({ by: 'metric' })).toEqual(['m_a 6', 'm_b 2']);
  expect(await counts({ by: 'label' })).toEqual(['host 6', 'dc 2']);
  expect(await counts({ by: 'value', label: 'dc', metric: 'm_b' })).toEqual(['d0 1', 'd1 1']);
  expect(await engine.countSeries({ db: 'prom', measurement: 'm' })).toBe(8);
});
