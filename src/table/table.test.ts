import { expect, test } from 'vitest';
import { toEnvelope } from '../../workers/model/envelope';
import type { Labels } from '../../workers/model/labels';
import type { Result } from '../../workers/model/result';
import { resultJson } from '../../workers/model/result-json';
import { byLabels } from '../ui/natural-order';
import { columnsOf } from './columns';
import { csvPieces } from './export';
import { Rows, sortRows } from './rows';

function resultOf(type: Result['type'], ...all: [Labels, ...number[]][]): Result {
  const series = all.map(([labels, ...values]) => ({
    labels,
    times: Float64Array.from(values, (_, i) => i * 1500),
    values: Float64Array.from(values),
  }));
  const stats = { fragmentsRead: 0, fragmentsTotal: 0, milliseconds: 0, samplesRead: 0 };
  return { type, series, warnings: ['[careful]'], infos: [], stats };
}

const RESULTS: [Result, string[]][] = [
  [
    resultOf('vector', [{ job: 'a', __name__: 'up' }, 1], [{}, NaN]),
    ['Metric|job|Value', 'up|a|1', '||NaN'],
  ],
  [
    resultOf('matrix', [{ a: 'x' }, 1, 2], [{ a: 'y' }, 3]),
    [
      'a|Time (UTC)|Value',
      'x|1970-01-01 00:00:00|1',
      'x|1970-01-01 00:00:01.500|2',
      'y|1970-01-01 00:00:00|3',
    ],
  ],
  [resultOf('scalar', [{}, 0.1]), ['Time (UTC)|Value', '1970-01-01 00:00:00|0.1']],
  [
    { ...resultOf('string'), text: { time: 0, value: 'hi' } },
    ['Time (UTC)|Value', '1970-01-01 00:00:00|hi'],
  ],
];

test.each(RESULTS)('a $type is a table, and its JSON is the API’s', (result, lines) => {
  const columns = columnsOf(result);
  const rows = new Rows(result);
  const cells = Array.from({ length: rows.count }, (_, i) =>
    columns.map(({ text }) => text(rows.at(i))),
  );
  expect([columns.map(({ title }) => title), ...cells].map((row) => row.join('|'))).toEqual(lines);
  expect(JSON.parse([...resultJson(result, '\n')].join(''))).toEqual(toEnvelope(result));
});

test('text sorts naturally, and NaN comes last either way', async () => {
  const result = resultOf(
    'vector',
    [{ pod: 'p10' }, NaN],
    [{ pod: 'p9' }, 2],
    [{ pod: 'p1' }, -Infinity],
  );
  const [pod, value] = columnsOf(result);
  const order = async (column: typeof pod, descending: boolean) => [
    ...(await sortRows(new Rows(result), column, descending)),
  ];
  expect(await order(pod, false)).toEqual([2, 1, 0]);
  expect(await order(value, false)).toEqual([2, 1, 0]);
  expect(await order(value, true)).toEqual([1, 2, 0]);
});

test('labels that are numbers sort as numbers, in a table and in a legend', async () => {
  const sorted = ['0.25', '0.5', '10', '+Inf', 'cpu2', 'cpu10'];
  const result = resultOf(
    'vector',
    ...sorted.toSorted().map((le): [Labels, number] => [{ le }, 0]),
  );
  const order = await sortRows(new Rows(result), columnsOf(result)[0], false);
  expect([...order].map((row) => result.series[row].labels.le)).toEqual(sorted);
  expect(byLabels(result.series).map(({ labels }) => labels.le)).toEqual(sorted);
});

test('in CSV, labels stay text and numbers stay numbers', () => {
  const result = resultOf('vector', [
    { '=a': '=1+1', b: '+1', c: '-1', d: '@x', value: 'say "a,b"' },
    -2.5,
  ]);
  expect([...csvPieces(result)]).toEqual([
    `'=a,b,c,d,value,time,_value\r\n`,
    `'=1+1,'+1,'-1,'@x,"say ""a,b""",1970-01-01T00:00:00Z,-2.5\r\n`,
  ]);
});
