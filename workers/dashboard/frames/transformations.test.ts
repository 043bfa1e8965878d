import { expect, test } from 'vitest';
import { displayOf, runAll } from '../testing/running';
import { panel } from '../testing/shop';

const instant = (expr: string, format = 'table') => ({
  expr,
  format,
  instant: true,
  legendFormat: '{{pod}}',
});
const RATE = instant('sum by (job, pod) (rate(requests_total[5m]))');
const MEMORY = instant('sum by (job, pod) (memory_bytes)');
const SERIES = instant('memory_bytes', 'time_series');

/** The first table's lines, without its times. */
async function lines(targets: object[], steps: Record<string, object>) {
  const transformations = Object.entries(steps).map(([id, options]) => ({ id, options }));
  const { tables } = await displayOf('table', panel('table', targets, { transformations }));
  const columns = tables[0].columns.filter(({ title }) => !title.startsWith('Time'));
  const rows = columns[0].cells.map((_, row) => columns.map(({ cells }) => cells[row].text));
  return [columns.map(({ title }) => title), ...rows].map((cells) => cells.join('|'));
}

test.each<[object[], Record<string, object>, string[]]>([
  [
    [RATE, MEMORY],
    { merge: {} },
    ['job|pod|Value #A|Value #B', 'api|a.1|1|1144', 'api|a.2|2|3145728', 'web|w"1|3|'],
  ],
  [
    [RATE, MEMORY],
    { joinByField: { byField: 'pod', mode: 'inner' } },
    ['pod|job 1|Value #A|job 2|Value #B', 'a.1|api|1|api|1144', 'a.2|api|2|api|3145728'],
  ],
  [
    [MEMORY, instant('absent_metric')],
    { limit: { limitField: 1 } },
    ['job|pod|Value #A', 'api|a.1|1144'],
  ],
  [
    [RATE],
    {
      organize: {
        excludeByName: { job: true },
        indexByName: { Value: 0 },
        renameByName: { Value: 'Rate', pod: '' },
      },
      sortBy: { sort: [{ field: 'Rate', desc: true }] },
    },
    ['Rate|pod', '3|w"1', '2|a.2', '1|a.1'],
  ],
  [
    [RATE],
    {
      groupBy: {
        fields: {
          job: { operation: 'groupby' },
          Value: { operation: 'aggregate', aggregations: ['sum', 'count'] },
        },
      },
    },
    ['job|Value (sum)|Value (count)', 'api|3|2', 'web|3|1'],
  ],
  [
    [MEMORY],
    { filterFieldsByName: { include: { pattern: 'p.*|job' }, exclude: { names: ['job'] } } },
    ['pod', 'a.1', 'a.2'],
  ],
  [
    [SERIES],
    { labelsToFields: { keepLabels: ['pod'] }, merge: {} },
    ['memory_bytes|pod', '1144|a.1', '3145728|a.2'],
  ],
  [
    [{ expr: 'healthy', legendFormat: 'ok' }],
    { reduce: { reducers: ['max', 'lastNotNull'] } },
    ['Field|Max|Last *', 'ok|1|0'],
  ],
  [
    [SERIES],
    {
      calculateField: {
        mode: 'binary',
        binary: { left: 'a.1', operator: '/', right: '4' },
        replaceFields: true,
      },
    },
    ['a.1 / 4', '286'],
  ],
  [
    [SERIES],
    { calculateField: {}, renameByRegex: { regex: 'a\\.(.)', renamePattern: 'pod $1' } },
    ['pod 1|pod 2|Total', '1144|3145728|3146872'],
  ],
  [
    [RATE],
    { groupingToMatrix: { columnField: 'job', rowField: 'pod' } },
    ['pod\\job|api|web', 'a.1|1|', 'a.2|2|', 'w"1||3'],
  ],
  [
    [RATE],
    {
      filterByValue: {
        type: 'exclude',
        filters: [{ fieldName: 'Value', config: { id: 'lower', options: { value: 3 } } }],
      },
    },
    ['job|pod|Value', 'web|w"1|3'],
  ],
  [[SERIES], { seriesToRows: {} }, ['Metric|Value', 'a.1|1144', 'a.2|3145728']],
])('%#: %j %j', async (targets, steps, expected) => {
  expect(await lines(targets, steps)).toEqual(expected);
});

test('an expression works on hidden queries, series by series', async () => {
  const datasource = { type: '__expr__' };
  const targets = [
    { ...RATE, hide: true, format: '' },
    { expr: 'memory_bytes', hide: true },
    { datasource, type: 'reduce', expression: 'B', reducer: 'min', hide: true },
    { datasource, type: 'math', expression: '${C} / 1024 + $A ** 2 * ($A > 1)' },
  ];
  const { values } = await displayOf('stat', panel('stat', targets));
  expect(values.map(({ value }) => Math.round(value))).toEqual([1, 3076]);
});

test('what is unsupported or fails is named, and the rest of a panel is still shown', async () => {
  const { panels } = await runAll({
    panels: [
      panel('geomap', ['healthy']),
      panel('table', ['healthy'], { transformations: [{ id: 'spatial' }] }),
      panel('table', ['healthy'], { transformations: [{ id: 'spatial', disabled: true }] }),
      panel('graph', ['healthy', 'sum(']),
      panel('graph', ['healthy', { rawSql: 'SELECT 1', datasource: { type: 'mysql' } }]),
      panel('graph', [{ expr: 'healthy', interval: 'often' }]),
      panel('graph', [{ expr: 'sum(', hide: true }, 'nothing']),
      panel('graph', ['scalar(nothing)']),
    ],
  });
  expect(
    panels.map(({ state, message, notes, display }) => [state, message ?? notes[0], !!display]),
  ).toEqual([
    ['unsupported', 'The panel type "geomap" is not supported.', false],
    ['unsupported', 'The transformation "spatial" is not supported.', false],
    ['data', undefined, true],
    ['error', expect.stringContaining('parse error'), true],
    ['data', 'Query B was left out. The data source "mysql" is not supported.', true],
    ['error', 'The interval "often" is not a duration, such as 5m.', false],
    ['empty', undefined, false],
    ['data', expect.stringContaining('Every value is NaN'), false],
  ]);
});
