import { expect, it } from 'vitest';
import { fileWarnings } from '../model/import-sentences';
import { importOne } from './testing/importing';

const AT = '@1650000000000';
const answer = (type: string, result: unknown, indent = 0) =>
  JSON.stringify({ status: 'success', data: { resultType: type, result } }, null, indent);
const metric = { __name__: 'ready', job: 'web' };
const ANNOTATED = '#datatype,string,long,dateTime:RFC3339,double,string,string,string';

it.each([
  ['prometheus-text', 'ready{job="web"} 1 1650000000000'],
  ['prometheus-text', '  ready { job = "web" , }\t1.0e0\t1650000000000\r\n'],
  ['prometheus-text', '{__name__="ready", job="w\\x65b"} 1 1650000000000'],
  ['openmetrics', 'ready{job="web"} 1 1650000000\n# EOF'],
  ['openmetrics', '{"ready","job"="web"} 1 1.65e9 # {trace="a b"} 0.5 1650000000.1\n# EOF\n'],
  ['query-json', answer('vector', [{ metric, value: [1650000000, '1'] }])],
  ['query-json', answer('matrix', [{ metric, values: [[1650000000, '1']] }], 2)],
  ['query-json', JSON.stringify([{ metric, value: [1650000000, '1'] }])],
  ['json-lines', `${JSON.stringify({ metric, values: [1], timestamps: [1650000000000] })}\n`],
  [
    'annotated-csv',
    `${ANNOTATED}\n,result,table,_time,_value,_field,_measurement,job\n,,0,2022-04-15T05:20:00Z,1,value,ready,web`,
  ],
  [
    'annotated-csv',
    ',result,table,_time,_value,_field,_measurement,job\n,_result,0,2022-04-15T05:20:00Z,1,gauge,ready,web',
  ],
  [
    'annotated-csv',
    '#constant measurement,ready\n#datatype tag,double,dateTime:number\njob,value,at\nweb,1,1650000000000000000',
  ],
  ['csv', 'time,job,ready\n2022-04-15T05:20:00Z,web,1'],
  ['csv', 'sep=,\n"Time","ready{job=""web""}"\n1650000000000,1'],
  ['csv', 'timestamp,__name__,job,value\n1650000000,ready,web,1'],
])('tells %s from %j', async (format, text) => {
  const { samples, file } = await importOne(text);
  expect([file.format, samples, file.badLines]).toEqual([format, [`ready{job="web"} 1 ${AT}`], []]);
});

it.each([
  ['prometheus-text', 'a{b="1", c="2", d="x y=1,z"} 1'],
  ['promqltest', 'load 1m\n a{b="1", c="2"} 1\n a{b="2", c="2"} 1'],
  ['csv', 'time,a,note\n1650000000,1,user id=5\n1650000001,1,user id=6'],
])('does not take %s for another format in %j', async (format, text) => {
  expect((await importOne(text)).file.format).toBe(format);
});

it('reads small timestamps in the unit of their format', async () => {
  expect((await importOne('a 1 60000\na 2 2000000000')).samples).toEqual([
    'a 1 @60000',
    'a 2 @2000000000',
  ]);
  const long = `a 1 60\n${'# padding\n'.repeat(10_000)}# EOF\n`;
  expect((await importOne(long)).samples).toEqual(['a 1 @60000']);
});

it('keeps the metadata of a scrape, and reports what it skips', async () => {
  const { samples, store, notices, file } = await importOne(
    [
      '# HELP wait_seconds Time in\\nthe queue.',
      '# TYPE wait_seconds summary',
      '# UNIT wait_seconds seconds',
      'wait_seconds{path="C:\\\\x\\"}",empty=""} NaN',
      'wait_seconds_count 2 # {id="7"} 1',
      'load 5',
      '{__name__="h"} {count:1, sum:1, (0.5,1]:1} 1650000000000',
      'wait_seconds_sum 1,5',
      'wait_seconds_sum{a="b} 1',
    ].join('\n'),
  );
  expect(samples).toEqual([
    'load 5 @now',
    'wait_seconds{path="C:\\\\x\\"}"} NaN @now',
    'wait_seconds_count 2 @now',
  ]);
  expect(await store.snapshot().metadata('prom')).toEqual([
    { metric: 'wait_seconds', type: 'summary', help: 'Time in\nthe queue.', unit: 'seconds' },
  ]);
  expect(notices).toEqual({ untimed: 3, exemplar: 1, 'native-histogram': 1 });
  expect(file.badLines).toMatchObject([
    { line: 8, column: 18 },
    { line: 9, column: 18 },
  ]);
});

it('names an answer without names after its file, and notices one that is cut short', async () => {
  const histogram = { count: '2', sum: '3', buckets: [[0, '1', '2', '2']] };
  const text = answer('vector', [
    { metric: { job: '"result":[{' }, value: [1, '+Inf'] },
    { metric, histogram: [1, histogram] },
    { metric: {}, value: [1, '3'] },
  ]);
  const { samples, notices, file } = await importOne(text.slice(0, -8));
  expect(samples).toEqual([
    'data{job="\\"result\\":[{"} +Inf @1000',
    'ready{job="web"} {{count:2 sum:3 offset:1 buckets:[2]}} @1000',
  ]);
  expect([notices, file.badLines[0].cause]).toEqual([
    { unnamed: 1 },
    expect.stringContaining('cut short'),
  ]);
});

it('loses only the damaged line of a JSON export', async () => {
  const line = (name: string, values: string) =>
    `{"metric":{"__name__":"${name}"},"values":[${values}],"timestamps":[1000,2000]}\n`;
  const { samples, notices, file } = await importOne(
    line('a', '1,null') + line('b"', '1,2') + line('c', 'NaN,"-Infinity"'),
  );
  expect(samples).toEqual(['a 1 @1000', 'c NaN @1000', 'c -Inf @2000']);
  expect([notices, file.badLines.map((bad) => bad.line)]).toEqual([{ 'empty-value': 1 }, [2]]);
});

it('reads each table of annotated CSV by its own annotations', async () => {
  const { samples, notices, file } = await importOne(
    [
      ANNOTATED,
      '#default,_result,,,,,,north',
      ',result,table,_time,_value,_field,_measurement,site',
      ',,0,1970-01-01T00:00:01Z,1.5,level,silo,',
      ',,0,1970-01-01T00:00:02Z,,level,silo,',
      '',
      '#group,false,false,false,true,false,false,true',
      '#datatype,string,long,dateTime:RFC3339,string,boolean,string,string',
      ',result,table,_time,_measurement,open,note,bay',
      ',,1,1970-01-01T00:00:03Z,door,true,"a,\nb",7',
      '',
      '#datatype,string,string',
      ',error,reference',
      ',out of memory,',
    ].join('\r\n'),
  );
  expect(samples).toEqual(['door_open{bay="7"} 1 @3000', 'silo_level{site="north"} 1.5 @1000']);
  expect(notices).toEqual({ 'empty-value': 1 });
  expect(file.badLines).toMatchObject([
    { line: 15, cause: expect.stringContaining('out of memory') },
  ]);
});

it('reads the load blocks of a script', async () => {
  const { samples, notices, file } = await importOne(
    'load 1m\n  a 1 stale\n  b one\n  h _ {{count:1}}\n\neval instant at 0 a\n  a 9\nload 1s\n  c 0+2x1',
  );
  expect(samples).toEqual([
    'a 1 @0',
    'a stale @60000',
    'c 0 @0',
    'c 2 @1000',
    'h {{count:1}} @60000',
  ]);
  expect([notices, file.badLines.map((bad) => bad.line)]).toEqual([{ 'non-data-line': 2 }, [3]]);
});

it.each([
  ['', 'empty'],
  ['PK\x03\x04rest', 'ZIP archive'],
  ['\x00\x01\x02\x03'.repeat(100), 'binary'],
  ['<!DOCTYPE html><title>Sign in</title>', 'HTML'],
  ['groups:\n  - name: a\n', 'rule file'],
  ['fan,rack=r1\trpm=900\t1650000000\n', 'with tabs'],
  ['Dear reader,\nthis is a letter.', 'plain text'],
  ['name,size\nbolt,3\nnut,4', 'no time column'],
  ['time,size\n', 'no rows'],
  ['Linux 6.1 (pi) \t05/17/22 \t_arm_\t(4 CPU)\n\n08:30:00 CPU %user\n', 'sadf -d'],
  ['2022-05-17 08:30:00,120 INFO\n2022-05-17 08:30:01,120 WARN\n', 'seems to be'],
  ['up{job="a"} =>\n1 @[1650000000]', '-o json'],
  ['Result: _result\nTable: keys: [_field]\n', '--raw'],
  ['time,a\n1.65E+12,1\n1.66E+12,2\n', 'shortened this time'],
  ['{"name": "ferula"}', 'no series'],
  ['{"status":"error","error":"query timed out"}', 'query timed out'],
  [answer('matrix', []), 'no rows'],
])('refuses %j, naming what it seems to be', async (text, kind) => {
  await expect(importOne(text)).rejects.toThrow(kind);
});

it.each(['a v=1 1650000000000000000\na v=2 16500000100', 'time,a\n1650000000000,1\n16500000,2'])(
  'warns of mixed units, as in %j',
  async (text) => {
    expect(fileWarnings((await importOne(text)).file)).toEqual([
      expect.stringMatching(/^Read timestamps in several units: \w+ \(1 row\), \w+ \(1 row\)/),
    ]);
  },
);

it.each(['#datatype;string;long;dateTime:RFC3339;double;string;string\n', ''])(
  'reads the decimal commas of a Flux table that a spreadsheet saved under %j',
  async (types) => {
    const table =
      ';result;table;_time;_value;_field;_measurement\n;;0;1970-01-01T00:00:01Z;1,5;v;a';
    expect((await importOne(types + table)).samples).toEqual(['a_v 1.5 @1000']);
  },
);

it('keeps the seconds of OpenMetrics that is cut short within a timestamp', async () => {
  const { samples } = await importOne('a 1 1650000000\na 2 1650000001\nb 3 16500');
  expect(samples.slice(0, 2)).toEqual(['a 1 @1650000000000', 'a 2 @1650000001000']);
});

it("keeps QuestDB's timestamps and long integers as text", async () => {
  const { samples, report, file } = await importOne(
    'trade size=2,at=1650000000000000t,hash=0x9aF1i 1650000000\ntrade size=3t4 1650000001',
  );
  expect([samples, file.badLineCount]).toEqual([[`trade_size 2 ${AT}`], 1]);
  const texts = report.mappings.filter(({ type }) => type === 'string');
  expect(texts.map(({ field }) => field)).toEqual(['at', 'hash']);
});

it('refuses load blocks that ask for too many samples, before it makes any', async () => {
  const script = 'load 1s\n  a 0+1x4000000\n'.repeat(300);
  await expect(importOne(script)).rejects.toThrow('limit of 25,000,000');
});
