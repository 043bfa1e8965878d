import { describe, expect, test } from 'vitest';
import { displayOf } from '../testing/running';
import { END, panel, START } from '../testing/shop';
import { spellNumber } from './units';

test.each<[string, number, string, number?]>([
  ['', 1234567, '1234567'],
  ['none', 0.012345, '0.0123'],
  ['none', 234.56, '235'],
  ['none', Infinity, '∞'],
  ['short', 1234, '1.23 K'],
  ['short', 1e12, '1 Tri'],
  ['short', -0.001, '0.0', 1],
  ['percent', 1.5, '1.50%'],
  ['percentunit', 0.07, '7%'],
  ['bytes', 1234, '1.21 KiB'],
  ['mbytes', 2048, '2 GiB'],
  ['decbytes', 1234, '1.23 kB'],
  ['bps', 0.5, '500 mb/s'],
  ['MBs', 1500, '1.50 GB/s'],
  ['reqps', 1234, '1.23K req/s'],
  ['s', 0, '0 s'],
  ['s', 0.0123, '12.3 ms'],
  ['s', 90, '1.50 mins'],
  ['ms', 0.5, '0.500 ms'],
  ['dtdurations', 93784, '1 day'],
  ['dtdurations', 93784, '1 day, 2 hours, 3 minutes', 2],
  ['dtdhms', 1234567, '14 d 06:56:07'],
  ['dateTimeAsIso', 98765432100, '1973-02-17 02:50:32'],
  ['dateTimeFromNow', START, '1 hour ago'],
  ['bool_yes_no', 2, 'Yes'],
  ['locale', 1234, '1,234'],
  ['constructor', 1234, '1234 constructor'],
  ['prefix:$', 5, '$5'],
  ['si:mF', 1500, '1.50 F'],
])('%s spells %d as %s', (unit, value, text, decimals?) => {
  expect(spellNumber(value, { unit, decimals }, { now: END, utcOffset: 0 }).join('')).toBe(text);
});

const override = (id: string, options: unknown, properties: object) => ({
  matcher: { id, options },
  properties: Object.entries(properties).map(([id, value]) => ({ id, value })),
});
const BY_POD = { expr: 'memory_bytes', legendFormat: '{{ pod }}{{absent}}' };
const steps = [
  { color: 'green', value: null },
  { color: 'red', value: 50 },
];

describe('graphs', () => {
  test('series are named as in Grafana', async () => {
    const names = async (...targets: (string | object)[]) =>
      (await displayOf('graph', panel('timeseries', targets))).series.map(({ name }) => name);
    expect(await names(BY_POD, 'healthy', 'sum(healthy)')).toEqual([
      'a.1',
      'a.2',
      'healthy{job="api"}',
      'sum(healthy)',
    ]);
    expect(await names({ expr: 'sum by (pod) (memory_bytes)', legendFormat: '__auto' })).toEqual([
      'a.1',
      'a.2',
    ]);
    expect(await names({ expr: 'memory_bytes', legendFormat: '__auto' })).toEqual([
      '{pod="a.1"}',
      '{pod="a.2"}',
    ]);
  });

  test('overrides apply in order, and each unit has an axis', async () => {
    const { series, axes, legend } = await displayOf(
      'graph',
      panel('timeseries', [BY_POD, 'healthy'], {
        options: {
          legend: { displayMode: 'table', calcs: ['min', 'lastNotNull'], sortBy: 'Last *' },
        },
        fieldConfig: {
          defaults: { unit: 'bytes', custom: { stacking: { mode: 'normal' } } },
          overrides: [
            override('byRegexp', '/^a/', {
              color: { mode: 'fixed', fixedColor: 'red' },
              'custom.transform': 'negative-Y',
            }),
            override('byName', 'a.2', {
              displayName: 'big ${__field.labels.job}',
              'custom.transform': null,
            }),
            override('byName', 'big api', {
              color: { mode: 'fixed', fixedColor: 'url(http://x)' },
            }),
            override('byFrameRefID', 'B', { unit: 'bool', 'custom.stacking': { mode: 'none' } }),
          ],
        },
      }),
    );
    expect(series).toMatchObject([
      {
        color: 'red',
        isNegated: true,
        axis: 0,
        stack: { group: 'A' },
        cells: [{ text: '1 KiB' }, { text: '1.12 KiB' }],
      },
      { name: 'big api', color: 0, isNegated: false },
      { color: 2, axis: 1, stack: undefined, cells: [{ text: 'False' }, { text: 'False' }] },
    ]);
    expect(axes.map(({ side }) => side)).toEqual(['left', 'right']);
    expect(legend).toMatchObject({ isTable: true, columns: ['Min', 'Last'], sort: { column: 1 } });
  });

  test('the old graph', async () => {
    const graph = await displayOf(
      'graph',
      panel('graph', [BY_POD], {
        fill: 2,
        stack: true,
        aliasColors: { 'a.1': '#ff0000' },
        yaxes: [
          { format: 'bytes', min: '0' },
          { format: 's', logBase: 10 },
        ],
        seriesOverrides: [{ alias: '/2$/', yaxis: 2, stack: false, bars: true }],
        thresholds: [{ op: 'gt', value: 9, line: true, colorMode: 'critical' }],
        legend: { values: true, avg: true, current: true, rightSide: true },
      }),
    );
    expect(graph).toMatchObject({
      series: [
        { color: '#ff0000', fill: 0.2, draw: 'line', stack: {} },
        { axis: 1, draw: 'bars', stack: undefined },
      ],
      axes: [
        { unit: 'bytes', min: 0 },
        { unit: 's', side: 'right', isLog: true, min: undefined },
      ],
      thresholds: { lines: true, areas: false, steps: [{}, { value: 9, color: 'red' }] },
      legend: { isBeside: true, columns: ['Mean', 'Last'] },
    });
  });
});

describe('values', () => {
  const stat = async (expr: string, defaults: object, options = {}) =>
    (await displayOf('stat', panel('stat', [expr], { fieldConfig: { defaults }, options }))).values;

  test('thresholds, also as shares of the scale', async () => {
    expect(await stat('vector(50)', { thresholds: { steps } })).toMatchObject([{ color: 'red' }]);
    expect(
      await stat('vector(50)', { min: 0, max: 200, thresholds: { mode: 'percentage', steps } }),
    ).toMatchObject([{ color: 'green', fraction: 0.25 }]);
  });

  test('the first mapping wins, and an empty result is null', async () => {
    const mappings = [
      { type: 'value', options: { 0: { text: 'Down', color: 'red' } } },
      { type: 'range', options: { from: null, to: 5, result: { color: 'blue' } } },
      { type: 'special', options: { match: 'null', result: { text: 'Gone' } } },
    ];
    const shown = async (expr: string) => (await stat(expr, { mappings, unit: 's' }))[0];
    expect(await shown('healthy')).toMatchObject({ text: 'Down', suffix: '', color: 'red' });
    expect(await shown('vector(5)')).toMatchObject({ text: '5', suffix: ' s', color: 'blue' });
    expect(await shown('nothing')).toMatchObject({ text: 'Gone' });
  });

  test('a text field, and a value for each row', async () => {
    const table = { expr: 'sum by (pod) (memory_bytes)', format: 'table', instant: true };
    const values = async (reduceOptions: object) =>
      (await displayOf('bars', panel('bargauge', [table], { options: { reduceOptions } }))).values;
    expect(await values({ fields: '/^pod$/' })).toMatchObject([{ text: 'a.2' }]);
    expect(await values({ values: true })).toMatchObject([
      { name: 'a.1', value: 1144 },
      { name: 'a.2', fraction: 1 },
    ]);
  });

  test('singlestat takes the mean, and becomes a gauge', async () => {
    const old = {
      format: 'percentunit',
      thresholds: '0.2,0.8',
      colors: ['red', 'orange', 'green'],
      gauge: { show: true, maxValue: 1 },
    };
    expect((await displayOf('gauge', panel('singlestat', ['healthy'], old))).values).toMatchObject([
      { text: '49.6', suffix: '%', color: 'orange' },
    ]);
    const mapped = { valueName: 'current', valueMaps: [{ value: '0', text: 'Down' }] };
    expect((await displayOf('stat', panel('singlestat', ['healthy'], mapped))).values[0].text).toBe(
      'Down',
    );
  });
});

test('an old table goes by the first style that matches, and links only to the web', async () => {
  const styles = [
    { pattern: 'Time', type: 'hidden' },
    { pattern: 'Value', alias: 'Size', type: 'number', unit: 'bytes' },
    { pattern: '/.*/', type: 'number', unit: 's' },
  ];
  const target = { expr: 'sum by (pod) (memory_bytes)', format: 'table', instant: true };
  const { tables } = await displayOf('table', panel('table', [target], { styles }));
  expect(
    tables[0].columns.map(({ title, cells: [{ text, suffix }] }) => [title, text + suffix]),
  ).toEqual([
    ['pod', 'a.1'],
    ['Size', '1.12 KiB'],
  ]);

  const links = [
    { url: 'javascript:alert(1)' },
    { url: 'https://example.com/${__data.fields.pod}' },
  ];
  const linked = await displayOf(
    'table',
    panel('table', [target], {
      fieldConfig: { overrides: [override('byName', 'Value', { links })] },
    }),
  );
  expect(linked.tables[0].columns.map(({ cells }) => cells[0].url)).toEqual([
    undefined,
    undefined,
    'https://example.com/a.1',
  ]);
});

test('a heatmap takes buckets apart, or counts samples itself', async () => {
  const buckets = await displayOf(
    'heatmap',
    panel('heatmap', [{ expr: 'wait_bucket', format: 'heatmap' }]),
  );
  expect(buckets.labels).toEqual(['0', '0.500', '2', '10', '∞']);
  expect(buckets.rows.map((row) => row[0])).toEqual([2, 2, 1, 0]);
  const { rows } = await displayOf(
    'heatmap',
    panel('heatmap', ['healthy'], { dataFormat: 'timeseries' }),
  );
  expect(rows.map((row) => row.reduce((a, b) => a + b)).filter(Boolean)).toEqual([61, 60]);
});

test('the bars of a bar chart start at zero', async () => {
  const target = { expr: 'requests_total', format: 'table', instant: true };
  const { values } = await displayOf('bars', panel('barchart', [target]));
  expect(values.map(({ fraction }) => fraction)).toEqual([1 / 3, 2 / 3, 1]);
});

test("a histogram's buckets are named in its unit, and are round in it", async () => {
  const namesOf = async (target: string, unit: string) => {
    const settings = { fieldConfig: { defaults: { unit } } };
    const { values } = await displayOf('bars', panel('histogram', [target], settings));
    return values.map(({ name }) => name);
  };
  expect(await namesOf('wait_bucket', 's')).toContain('≤ 500 ms');
  expect((await namesOf('memory_bytes', 'bytes')).slice(0, 2)).toEqual(['< 200 KiB', '< 400 KiB']);
});

test('a status history joins samples into spans, and gives each state a colour', async () => {
  const { rows } = await displayOf(
    'states',
    panel('status-history', ['healthy'], { fieldConfig: { defaults: { unit: 'bool_on_off' } } }),
  );
  expect(rows[0].spans).toMatchObject([
    { start: START, text: 'On', color: 0 },
    { start: START + 1_800_000, text: 'Off', color: 1 },
  ]);
});
