import { describe, expect, test } from 'vitest';
import { parseStatements } from './parse';
import { parseFilter } from './parse-condition';

describe('CREATE MEASUREMENT', () => {
  test('takes columns and every clause, in any letter case', () => {
    const text = `create Measurement m (site string tag, rtt int field default 0, up bool default true,
      note string field default "", time int field default 0,) with EngineType = columnstore
      shardkey site, note TYPE range PRIMARYKEY site, rtt SORTKEY note, time`;
    expect(parseStatements(text)).toEqual([
      {
        kind: 'createMeasurement',
        name: 'm',
        schema: {
          columns: [
            { name: 'site', type: 'tag' },
            { name: 'rtt', type: 'integer', default: 0 },
            { name: 'up', type: 'boolean', default: 1 },
            { name: 'note', type: 'string', default: '' },
          ],
          primaryKey: ['site', 'rtt'],
          sortKey: ['note', 'time'],
          shardKey: ['site', 'note'],
          shardType: 'range',
          textIndex: [],
        },
      },
    ]);
  });

  test('needs no column list', () => {
    const text = 'CREATE MEASUREMENT logs WITH INDEXTYPE text INDEXLIST message, detail SHARDKEY s';
    expect(parseStatements(text)).toMatchObject([
      { schema: { columns: [], textIndex: ['message', 'detail'], shardKey: ['s'] } },
    ]);
  });
});

test.each([
  ['DROP MEASUREMENT "week".cpu', { kind: 'dropMeasurement', policy: 'week', name: 'cpu' }],
  ['select a, "b c" from lab..m limit 5;', { columns: ['a', 'b c'], db: 'lab', limit: 5 }],
  ['SELECT COUNT( * ) FROM job:up:sum', { count: true, columns: ['*'], name: 'job:up:sum' }],
  ['SHOW MEASUREMENTS CARDINALITY ON lab OFFSET 2', { cardinality: true, db: 'lab', offset: 2 }],
  ['insert m s="a;b" 1;', { line: 'm s="a;b" 1' }],
  ['INSERT INTO week m v=1', { policy: 'week', line: 'm v=1' }],
  ['INSERT into v=1 5', { line: 'into v=1 5' }],
  ['-- a comment\nUSE "a\\"b"', { kind: 'use', db: 'a"b' }],
])('%s', (text, statement) => {
  expect(parseStatements(text)).toMatchObject([statement]);
});

test.each([
  ["a <> 'x'", { op: '!=', value: 'x' }],
  ['a = 1 OR b = -2.5e1 AND NOT c = true', { kind: 'or', operands: [{}, { kind: 'and' }] }],
  ["time >= '2024-03-09T14:00:00.000000007+01:00'", { value: 1709989200000, nanos: 7 }],
  ["time < '2024-03-09' + 1h30m", { value: 1709947800000, nanos: 0 }],
  ['time = 1709989200123456789', { value: 1709989200123, nanos: 456789 }],
  ['time > -1', { value: -1, nanos: 999999 }],
  ['time > 5s - 2ms', { value: 4998 }],
  ["match NOT IN ('a', 2)", { kind: 'not', operand: { column: 'match', values: ['a', 2] } }],
])('WHERE %s', (text, predicate) => {
  expect(parseFilter(text)).toMatchObject(predicate);
});

test.each([
  [
    'SHOW TAG VALUES',
    /^Line 1, column 1: SHOW TAG is not supported.* CREATE DATABASE, .*SELECT\.$/,
  ],
  ['', /Expected a statement/],
  ['SELECT mean(v) FROM m', /column 12: Expected FROM, but found \(.*use PromQL/],
  ['SELECT * FROM m GROUP BY a', /found GROUP.*use PromQL/],
  ['USE a\nSELECT * FROM m WHERE a = "x"', /Line 2, column 27.*single quotes/],
  ["SELECT * FROM m WHERE a = 'x", /never closed/],
  ['SELECT * FROM m WHERE a =~ /(/', /invalid regular expression/],
  ["SELECT * FROM m WHERE time > '2023-02-30'", /Expected a time/],
  [`SELECT * FROM m WHERE ${'('.repeat(100_000)}`, /at most 100 deep/],
  ['CREATE MEASUREMENT m (a int tag)', /A tag is a string/],
  ['CREATE MEASUREMENT m (a int default 1.5)', /1.5 cannot be the default/],
  ['CREATE MEASUREMENT m (a int, a tag)', /declared twice/],
  ['CREATE MEASUREMENT m (a tag) WITH PRIMARYKEY b', /"b", which is not in the column list/],
  ['CREATE MEASUREMENT m (a int) WITH INDEXTYPE text INDEXLIST a', /does not hold text/],
  ['CREATE MEASUREMENT m WITH SORTKEY a SORTKEY b', /this clause once/],
])('refuses statement %#', (text, message) => {
  expect(() => parseStatements(text)).toThrow(message);
});
