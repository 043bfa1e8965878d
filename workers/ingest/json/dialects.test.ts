import { describe, expect, it } from 'vitest';
import { importOne } from '../testing/importing';

const MS = 1652776200000;
const ISO = '2022-05-17T08:30:00Z';

const influxql = (values: unknown[][]) => ({
  results: [
    {
      statement_id: 0,
      series: [
        { name: 'oven', tags: { bay: '4' }, columns: ['time', 'cook', 'lit', 'heat'], values },
      ],
    },
  ],
});
const telegraf = { fields: { heat: 210, dish: 'pie' }, name: 'oven', tags: { bay: '4' } };
const frame = {
  schema: {
    fields: [
      { name: 'Time', type: 'time' },
      { name: 'heat', type: 'number', labels: { bay: '4' } },
    ],
  },
  data: {
    values: [
      [MS, MS + 1],
      [null, null],
    ],
    entities: [null, { Inf: [0] }],
  },
};
const attribute = (key: string, value: object) => ({ key, value });
const point = { timeUnixNano: `${MS}000000`, attributes: [attribute('lit', { boolValue: true })] };

const CASES: [format: string, documents: object[], samples: string[]][] = [
  [
    'influxql-json',
    [influxql([[ISO, 'al', true, null]]), influxql([[MS * 1e6, null, null, 210]])],
    ['oven_heat{bay="4"} 210', 'oven_lit{bay="4", cook="al"} 1'],
  ],
  ['telegraf-json', [{ ...telegraf, timestamp: MS / 1000 }], ['oven_heat{bay="4"} 210']],
  ['telegraf-json', [{ metrics: [{ ...telegraf, timestamp: MS }] }], ['oven_heat{bay="4"} 210']],
  [
    'json-records',
    [
      { time: ISO, bay: 'b', heat: 210 },
      { lit: true, bay: null, time: ISO },
    ],
    ['heat{bay="b"} 210', 'lit 1'],
  ],
  ['json-records', [[{ ts: MS, used: '2KiB' }]], ['used 2048']],
  ['grafana-json', [{ results: { B: { frames: [frame] } } }], ['heat{bay="4"} +Inf']],
  ['grafana-json', [[frame]], ['heat{bay="4"} +Inf']],
  [
    'query-json',
    [
      {
        request: {},
        response: { data: { result: [{ metric: { __name__: 'up' }, value: [MS / 1000, '1'] }] } },
      },
    ],
    ['up 1'],
  ],
  [
    'k6-json',
    [
      { type: 'Metric', data: { name: 'vus' }, metric: 'vus' },
      { metric: 'vus', type: 'Point', data: { time: ISO, value: 50, tags: null } },
    ],
    ['vus 50'],
  ],
  [
    'otlp-json',
    [
      {
        resourceMetrics: [
          {
            resource: { attributes: [attribute('host.name', { stringValue: 'pi' })] },
            scopeMetrics: [
              {
                metrics: [
                  { name: 'oven.pies', sum: { dataPoints: [{ ...point, asInt: '12' }] } },
                  { name: 'oven.wait', histogram: { dataPoints: [point] } },
                ],
              },
            ],
          },
        ],
      },
    ],
    ['{"oven.pies", "host.name"="pi", lit="true"} 12'],
  ],
];

describe.each(CASES)('%s, case %#', (format, documents, expected) => {
  it.each([0, 2])('with an indent of %i', async (indent) => {
    const text = documents.map((json) => JSON.stringify(json, null, indent)).join('\r\n');
    const { samples, file } = await importOne(text);
    expect([file.format, file.badLines, samples]).toEqual([
      format,
      [],
      expected.map((sample) => `${sample} @${MS}`),
    ]);
  });
});

it('loses only the damaged line of records', async () => {
  const text = `{"time":${MS},"a":1}\n{"time":${MS},"b":"\n{"time":${MS},"c":3}`;
  const { samples, file } = await importOne(text);
  expect([samples, file.badLineCount]).toEqual([[`a 1 @${MS}`, `c 3 @${MS}`], 1]);
});

it.each([
  ['{"resourceSpans":[]}', 'traces'],
  ['{"ts":1652776200,"level":"info","msg":"sent","bytes":5}', 'a log'],
  ['{"root_group":{},"metrics":{}}', "k6's summary"],
  ['{"results":[{"statement_id":0,"error":"database not found"}]}', 'database not found'],
  ['{"results":{"A":{"error":"bad gateway"}}}', 'bad gateway'],
])('names the JSON %s', async (text, kind) => {
  await expect(importOne(text)).rejects.toThrow(kind);
});
