import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DISPLAY_MODES, SERIES_LIMITS } from '../../graph/view';
import { DEFAULT_TIMING, MOST_PANELS, newPanel, type ExplorerState } from './state';
import { decodeState, encodeState, namesTime } from './url-state';

const decode = (search: string) => decodeState(new URLSearchParams(search));
const NOON = Date.parse('2024-03-09T12:00:00Z');

describe('links from Prometheus', () => {
  test('version 2: numbered tabs, stacked, a step in seconds', () => {
    const { timing, panels } = decode(
      'g0.expr=up&g0.tab=0&g0.stacked=1&g0.range_input=2h&g0.end_input=2024-03-09%2012:00:00' +
        '&g0.moment_input=2024-03-09%2012:00:00&g0.step_input=14&g1.expr=1&g1.tab=1&g1.range_input=1d',
    );
    expect(timing).toEqual({ window: { duration: 7_200_000, end: NOON }, resolution: 14_000 });
    expect(panels).toMatchObject([
      {
        query: 'up',
        tab: 'graph',
        view: { mode: 'stacked' },
        timing: undefined,
        moment: undefined,
      },
      { query: '1', tab: 'table', timing: { window: { duration: 86_400_000, end: undefined } } },
    ]);
  });

  test.each([
    ['g0.res_type=auto&g0.res_density=high&g0.res_step=5', 'high'],
    ['g0.res_type=fixed&g0.res_step=30', 30_000],
    ['g0.res_type=custom&g0.res_step=0.5', 500],
    ['g0.step_input=1m30s', 90_000],
  ])('the resolution of %s', (search, resolution) => {
    expect(decode(search).timing.resolution).toBe(resolution);
  });

  test('version 3: named tabs and display modes; the table when no tab is named', () => {
    const { panels } = decode(
      'g10.expr=c&g2.expr=b&g2.tab=explain&g0.expr=a&g0.tab=graph&g0.display_mode=heatmap',
    );
    expect(panels.map(({ query, tab, view }) => [query, tab, view.mode])).toEqual([
      ['a', 'graph', 'heatmap'],
      ['b', 'explain', 'lines'],
      ['c', 'table', 'lines'],
    ]);
  });

  test('a lone moment_input ends the range too', () => {
    const search = 'g0.expr=up&g0.moment_input=2024-03-09+12:00:00';
    expect(decode(search).timing.window.end).toBe(NOON);
    expect([search, 'g0.expr=up'].map((text) => namesTime(new URLSearchParams(text)))).toEqual([
      true,
      false,
    ]);
  });
});

test('what cannot be read is taken as absent, and the panels are bounded', () => {
  const state = decode(
    'g0.tab=graph&g0.range_input=-5&g0.end_input=2024-02-30+10:00:00&g0.res_step=0&g0.unit=constructor&g0.limit=1e9&refresh=x',
  );
  expect(state).toEqual({ timing: DEFAULT_TIMING, panels: [newPanel()], variables: new Map() });
  expect(
    decode(Array.from({ length: 999 }, (_, i) => `g${i}.expr=1`).join('&')).panels,
  ).toHaveLength(MOST_PANELS);
});

test('any state comes back from its URL, and other screens keep their parameters', () => {
  const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined });
  const record = <T>(fields: { [K in keyof T]: fc.Arbitrary<T[K]> }) =>
    fc.record(fields, { noNullPrototype: true });
  const text = fc.string({ unit: 'grapheme' });
  const length = fc.integer({ min: 1, max: 2e9 });
  const timing = record({
    window: record({ duration: length, end: maybe(length.map((ms) => NOON + ms)) }),
    resolution: fc.oneof(
      length,
      fc.constantFrom('low' as const, 'medium' as const, 'high' as const),
    ),
  });
  const panel = (own: fc.Arbitrary<ExplorerState['timing'] | undefined>) =>
    record({
      query: text,
      tab: fc.constantFrom('graph' as const, 'table' as const, 'explain' as const),
      timing: own,
      moment: maybe(length.map((ms) => NOON - ms)),
      sort: maybe(
        record({ column: text.map((name) => `label:${name}`), descending: fc.boolean() }),
      ),
      view: record({
        mode: fc.constantFrom(...DISPLAY_MODES),
        log: fc.boolean(),
        fromZero: fc.boolean(),
        unit: maybe(fc.constant('bytes' as const)),
        legend: text,
        selection: record({ only: fc.boolean(), ids: fc.constant(['a1', 'b2']) }),
        limit: fc.constantFrom(...SERIES_LIMITS),
      }),
    });
  const state = record({
    timing,
    panels: fc.tuple(panel(maybe(timing)), panel(fc.constant(undefined))),
    variables: fc.array(fc.tuple(text, text)).map((pairs) => new Map(pairs)),
    refresh: maybe(fc.constant(5000)),
  });
  fc.assert(
    fc.property(state, (before) => {
      const params = new URLSearchParams('screen=data&g7.expr=old&var-old=1');
      encodeState(before, params);
      expect(decode(params.toString())).toEqual(before);
      expect(params.get('screen')).toBe('data');
    }),
    { seed: 4 },
  );
});
