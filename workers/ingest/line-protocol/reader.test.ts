import { describe, expect, it } from 'vitest';
import { importOne, samplesIn } from '../testing/importing';

/** In inputs `T` stands for one moment in nanoseconds, and in results for the same in milliseconds. */
async function read(text: string, options = {}) {
  const result = await importOne(text.replace(/\bT\b/g, '1650000000000000000'), options);
  return { ...result, samples: result.samples.map((one) => one.replace('@1650000000000', '@T')) };
}

it.each([
  [
    '  silo   level=1   T  \r\n\r\n\tsilo,n=2 level=2 T\r',
    ['silo_level 1 @T', 'silo_level{n="2"} 2 @T'],
  ],
  ['task log="one\ntwo",code=3 T', ['task_code 3 @T']],
  ['task log="a \\" b\\\\",code=3 T', ['task_code 3 @T']],
  ['bolt,size=1"4 n=1 T\nbolt n=2 T', ['bolt_n 2 @T', 'bolt_n{size="1\\"4"} 1 @T']],
  ['a\\ b\\,c,k\\=\\ =v\\,\\x f\\ =1 T', ['{"a b,c_f ", "k= "="v,\\\\x"} 1 @T']],
  [
    'silo a=-1.5e+07,b=.25,c=0.12345678901234568 T',
    ['silo_a -15000000 @T', 'silo_b 0.25 @T', 'silo_c 0.12345678901234568 @T'],
  ],
  ['silo a=NaN,b=+Inf,c=-inf T', ['silo_a NaN @T', 'silo_b +Inf @T', 'silo_c -Inf @T']],
  ['s,p=1,q=2 a=1,b=2 T\ns,q=2,p=1 a=7 T', ['s_a{p="1", q="2"} 7 @T', 's_b{p="1", q="2"} 2 @T']],
  ['silo level=3i 1\nsilo level=3.5 2', ['silo_level 3 @1000', 'silo_level 3.5 @2000']],
  ['valve mode="shut",flow=4 T', ['valve_flow 4 @T']],
  [
    '> insert ready,job=web value=1 T\n> silo level=2 T',
    ['ready{job="web"} 1 @T', 'silo_level 2 @T'],
  ],
  ['s,__proto__=a constructor=1 T', ['s_constructor{__proto__="a"} 1 @T']],
])('reads %j', async (text, expected) => {
  const { samples, file } = await read(text);
  expect([samples, file.format, file.badLines]).toEqual([expected, 'line-protocol', []]);
});

it.each([
  ['task log="left open T', 10, 'never closed'],
  ['vol,drive=E:\\ free=1i T', 13, 'trailing backslash'],
  ['silo grain level=1 T', 11, 'unescaped space'],
  ['silo,site=north yard level=1 T', 21, 'unescaped space'],
  ['silo level=1,5 T', 14, 'decimal comma'],
  ['silo level=high T', 12, 'double quotes'],
  ['silo level=1.5i T', 12, 'point or an exponent'],
  ['silo,a=1,a=2 level=1 T', 10, 'twice'],
  ['silo level=1 2022-04-15', 14, 'whole number'],
  ['silo level=1 99999999999999999999', 14, 'outside the years'],
])('skips %j, and names the cause', async (line, column, cause) => {
  const { samples, file } = await read(`ok v=1 T\n${line}\nok,n=2 v=2,s="x" T`);
  expect(samples).toEqual(['ok_v 1 @T', 'ok_v{n="2"} 2 @T']);
  expect(file.badLines).toMatchObject([{ line: 2, column, cause: expect.stringContaining(cause) }]);
});

describe('timestamps', () => {
  it('take their unit from their size', async () => {
    const stamps = ['4999999999', '5000000000', '5000000000001', '5000000000002000'];
    const { samples, file } = await read(stamps.map((stamp) => `s value=1 ${stamp}`).join('\n'));
    expect(samples).toEqual(['s 1 @5000000000', 's 1 @4999999999000']);
    expect(file.precisions).toEqual({ s: 1, ms: 1, us: 1, ns: 1 });
  });

  it("take the user's unit, or else that of a leading comment", async () => {
    const text = '# ferula precision=ms\ns value=1 60';
    expect((await read(text)).samples).toEqual(['s 1 @60']);
    expect((await read(text, { precision: 'm' })).samples).toEqual(['s 1 @3600000']);
  });

  it("are the import's time where absent, and overwrites are counted", async () => {
    const { samples, report, notices } = await read('s value=1\ns value=2');
    expect([samples, notices]).toEqual([['s 2 @now'], { untimed: 2 }]);
    expect(report).toMatchObject({ overwritten: 1, overwrites: [{ line: 1, byLine: 2 }] });
  });

  it('far from the rest are stored and flagged, and left out of the bulk', async () => {
    const rows = Array.from({ length: 200 }, (_, i) => `s value=1 ${1650000000 + 10 * i}`);
    const { samples, notices, store } = await read(
      [...rows, 's value=2 -6795364578871345152'].join('\n'),
    );
    expect([samples[0], notices]).toEqual(['s 2 @-6795364578872', { 'stray-time': 1 }]);
    expect(store.snapshot().timeSpan('prom')?.bulk.start).toBe(1650000000000);
  });
});

it('warns of a last timestamp that lost digits', async () => {
  const { notices } = await read('s value=1 1650000000\ns value=2 165000001');
  expect(notices).toEqual({ 'short-time': 1 });
});

it('counts the integers that it rounds', async () => {
  const { samples, notices } = await read('n a=18446744073709551615u,b=9007199254740992i T');
  expect(samples).toEqual(['n_a 18446744073709552000 @T', 'n_b 9007199254740992 @T']);
  expect(notices).toEqual({ rounded: 1 });
});

it("follows the contexts of InfluxDB's export", async () => {
  const { report, file, store } = await read(
    [
      '# DDL',
      'CREATE DATABASE mill WITH NAME autogen',
      '# DML',
      '# CONTEXT-DATABASE:mill',
      '# CONTEXT-RETENTION-POLICY:autogen',
      's value=1 1',
      '# CONTEXT-DATABASE:mill',
      '# CONTEXT-RETENTION-POLICY:week',
      's value=2 1',
      '# CONTEXT-DATABASE: yard',
      's value=3 1',
    ].join('\n'),
  );
  expect([file.badLines, file.notices]).toEqual([[], []]);
  expect(report.databases).toEqual(['mill', 'mill/week', 'yard']);
  const held = await Promise.all(report.databases.map((db) => samplesIn(store, db)));
  expect(held).toEqual([['s 1 @1000'], ['s 2 @1000'], ['s 3 @1000']]);
});
