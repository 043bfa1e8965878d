import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { recognizeDocument } from '../../ingest/open/documents';
import { runAll } from '../testing/running';
import { panel, queryVariable } from '../testing/shop';
import { findDashboards } from './find';
import { readFiles } from './read';

const classic = { title: 'Shop', uid: 'shop', panels: [panel('stat', ['healthy'])] };
const text = JSON.stringify(classic, null, 2);
const places = async (json: object) =>
  (await runAll(json)).panels.map(({ title, x, y, width, height }) => [title, x, y, width, height]);

describe('files', () => {
  test.each(
    Object.entries({
      classic: text,
      wrapped: JSON.stringify({ meta: {}, dashboard: classic }),
      resource: JSON.stringify({ apiVersion: 'dashboard.grafana.app/v1', spec: classic }),
      'resource in YAML': `apiVersion: dashboard.grafana.app/v1\nspec:\n  title: Shop\n  uid: shop\n  panels: []`,
      ConfigMap: `apiVersion: v1\ndata:\n  a.txt: hello\n  shop.json: |\n${text.replace(/^/gm, '    ')}\nkind: ConfigMap`,
      'quoted ConfigMap': `kind: ConfigMap\ndata:\n  shop.json: ${JSON.stringify(text)}`,
      'list of ConfigMaps in JSON': JSON.stringify({ items: [{ data: { 'shop.json': text } }] }),
    }),
  )('%s', async (_, file) => {
    expect(recognizeDocument(file)?.kind).toBe('dashboard');
    expect(await findDashboards('f', file)).toMatchObject([{ id: 'shop', title: 'Shop' }]);
  });

  test('data that mentions panels is not taken for one', () => {
    expect(recognizeDocument('log text="{\\"panels\\": []}" 1\n')).toBeUndefined();
    expect(recognizeDocument('{"metric":{"__name__":"panels"},"values":[1]}')).toBeUndefined();
  });

  test('each bad file is refused by its cause, and the others are kept', async () => {
    const { saved, refusals } = await readFiles([
      { name: 'cut.json', text: text.slice(0, -5) },
      { name: 'good.json', text },
      { name: 'none.json', text: '{"__inputs": []}' },
      { name: 'deep.json', text: `{"panels":${'['.repeat(50_000)}${']'.repeat(50_000)}}` },
      { name: 'many.json', text: JSON.stringify({ panels: Array(2001).fill({ type: 'text' }) }) },
      { name: 'huge.json', text: text.padEnd(10_000_001) },
    ]);
    expect(saved.map(({ id }) => id)).toEqual(['shop']);
    expect(refusals).toEqual(
      [
        /^cut.json: .*not valid JSON/,
        /no Grafana dashboard/,
        /100 levels/,
        /2,000 panels/,
        /10 MB/,
      ].map((cause) => expect.stringMatching(cause)),
    );
  });

  test('the constants of an export are filled in', async () => {
    const __inputs = [{ name: 'VAR_JOB', type: 'constant', value: 'api' }];
    const [{ json }] = await findDashboards(
      'f',
      JSON.stringify({ __inputs, panels: [panel('stat', ['healthy{job="${VAR_JOB}"}'])] }),
    );
    expect((await runAll(json as object)).panels[0].exprs).toEqual(['healthy{job="api"}']);
  });

  test('no value in any place breaks the dashboard or another panel', async () => {
    const keys =
      'type title targets gridPos options fieldConfig transformations repeat datasource yaxes styles links'.split(
        ' ',
      );
    const inner = fc.jsonValue({ maxDepth: 2 });
    const type = fc.constantFrom(
      'graph',
      'singlestat',
      'table',
      'timeseries',
      'heatmap',
      'text',
      'constructor',
    );
    await fc.assert(
      fc.asyncProperty(type, fc.dictionary(fc.constantFrom(...keys), inner), async (name, odd) => {
        const { panels } = await runAll({
          panels: [panel(name, ['healthy'], odd), panel('stat', ['healthy'], { title: 'sound' })],
        });
        expect(panels.find(({ title }) => title === 'sound')?.state).toBe('data');
      }),
      { seed: 18, numRuns: 60 },
    );
  });
});

describe('layout', () => {
  const at = (title: string, x: number, y: number, w: number, h: number, rest = {}) =>
    panel('text', [], { title, gridPos: { x, y, w, h }, ...rest });
  const templating = {
    list: [queryVariable('pod', 'label_values(pod)', { includeAll: true, allValue: '.*' })],
  };

  test('panels float up, and never overlap', async () => {
    expect(
      await places({
        panels: [at('a', 0, 9, 12, 4), at('b', 6, 10, 12, 2), at('c', 18, 50, 6, 3)],
      }),
    ).toEqual([
      ['a', 0, 0, 12, 4],
      ['b', 6, 4, 12, 2],
      ['c', 18, 0, 6, 3],
    ]);
  });

  test('a repeat takes every option, whatever All stands for, and drops saved copies', async () => {
    const panels = [
      at('$pod', 0, 0, 4, 2, { repeat: 'pod', maxPerRow: 2 }),
      at('copy', 4, 0, 4, 2, { repeatPanelId: 1 }),
      at('next', 0, 2, 4, 2),
    ];
    expect(await places({ templating, panels })).toEqual([
      ['a.1', 0, 0, 12, 2],
      ['a.2', 12, 0, 12, 2],
      ['w"1', 0, 2, 12, 2],
      ['next', 0, 4, 4, 2],
    ]);
  });

  test('a repeated, collapsed row copies its panels, whose variable is still escaped', async () => {
    const row = {
      type: 'row',
      title: 'Pod $pod',
      repeat: 'pod',
      collapsed: true,
      panels: [panel('stat', ['memory_bytes{pod=~"$pod"}'])],
    };
    const { view, panels } = await runAll({ templating, panels: [row] });
    expect(view.layout).toMatchObject({
      sections: [{ title: 'Pod a.1', collapsed: true }, {}, {}],
    });
    expect(panels.map(({ exprs, state }) => [exprs[0], state])).toEqual([
      ['memory_bytes{pod=~"a\\\\.1"}', 'data'],
      ['memory_bytes{pod=~"a\\\\.2"}', 'data'],
      ['memory_bytes{pod=~"w\\"1"}', 'empty'],
    ]);
  });

  test('repeats stop at their limits, and say so', async () => {
    const many = {
      type: 'custom',
      name: 'n',
      includeAll: true,
      query: [...Array(300).keys()].join(),
    };
    const row = {
      type: 'row',
      repeat: 'n',
      collapsed: true,
      panels: [at('', 0, 0, 4, 2, { repeat: 'm' })],
    };
    const { view, panels } = await runAll({
      templating: { list: [many, { ...many, name: 'm' }] },
      panels: [row],
    });
    expect(panels).toHaveLength(2000);
    expect(view.problems).toContain('Only the first 100 of the 300 values of $n are repeated.');
    expect(view.problems).toContain('Only the first 2,000 panels are shown.');
  });

  test('old rows flow and wrap', async () => {
    const spans = [6, 4.7, 4].map((span) => panel('text', [], { title: `${span}`, span }));
    expect(await places({ rows: [{ height: '150px', panels: spans }] })).toEqual([
      ['6', 0, 0, 12, 4],
      ['4.7', 12, 0, 8, 4],
      ['4', 0, 4, 8, 4],
    ]);
  });

  test('v2: tabs with variables of their own, automatic grids and conditions', async () => {
    const query = (source: string) => ({
      spec: {
        refId: 'A',
        query: {
          kind: 'DataQuery',
          group: '',
          datasource: { name: source },
          spec: { expr: 'healthy{job="$job"}' },
        },
      },
    });
    const element = (source: string) => ({
      spec: {
        title: source,
        vizConfig: { group: 'stat' },
        data: { spec: { queries: [query(source)] } },
      },
    });
    const item = (name: string, rest = {}) => ({ spec: { element: { name }, ...rest } });
    const job = (value: string) => ({
      kind: 'ConstantVariable',
      spec: { name: 'job', query: value },
    });
    const test = {
      kind: 'ConditionalRenderingVariable',
      spec: { variable: 'job', operator: 'matches', value: 'pi' },
    };
    const conditionalRendering = { spec: { visibility: 'hide', items: [test] } };
    const layout = {
      kind: 'AutoGridLayout',
      spec: { items: [item('one'), item('logs'), item('one', { conditionalRendering })] },
    };
    const { panels } = await runAll({
      variables: [
        job('web'),
        { kind: 'DatasourceVariable', spec: { name: 'logs', pluginId: 'loki' } },
      ],
      elements: { one: element('main'), logs: element('${logs}') },
      layout: {
        kind: 'TabsLayout',
        spec: { tabs: [{ spec: { layout, variables: [job('api')] } }, { spec: { layout } }] },
      },
    });
    expect(panels.map(({ state, hidden, width }) => [state, hidden || width])).toEqual([
      ['data', 12],
      ['unsupported', 12],
      ['data', true],
      ['empty', 8],
      ['unsupported', 8],
      ['empty', 8],
    ]);
  });
});

describe('data sources', () => {
  test.each(
    Object.entries({
      'by type': { datasource: { type: 'loki', uid: 'x' } },
      'by variable': { datasource: '$logs' },
      'by input': { datasource: { uid: '${DS_LOGS}' } },
      'by name': { datasource: 'Loki (prod)' },
      'by its target': {
        datasource: { type: 'prometheus' },
        targets: [{ expr: 'healthy', datasource: { type: 'loki' } }],
      },
      'by its pipe': { targets: [{ expr: 'rate({job="a|b"} |= "x" [5m])' }] },
    }),
  )('Loki is never asked as PromQL: %s', async (_, rest) => {
    const { panels } = await runAll({
      __inputs: [{ name: 'DS_LOGS', type: 'datasource', pluginId: 'loki' }],
      templating: { list: [{ type: 'datasource', name: 'logs', query: 'loki' }] },
      panels: [panel('timeseries', ['healthy'], rest)],
    });
    expect(panels).toMatchObject([
      { state: 'unsupported', queries: [], message: expect.stringContaining('"loki"') },
    ]);
  });

  test('a panel borrows queries from another, and its model from the library', async () => {
    const { panels } = await runAll({
      __elements: { shared: { model: panel('gauge', ['memory_bytes']) } },
      panels: [
        panel('stat', ['healthy'], { id: 7 }),
        panel('table', [{ panelId: 7 }], {
          datasource: { type: 'datasource', uid: '-- Dashboard --' },
        }),
        { libraryPanel: { uid: 'shared' } },
        { libraryPanel: { uid: 'absent' } },
      ],
    });
    expect(panels.map(({ exprs, message }) => message ?? exprs[0])).toEqual([
      'healthy',
      'healthy',
      'memory_bytes',
      'The panel type "library panel" is not supported.',
    ]);
  });
});
