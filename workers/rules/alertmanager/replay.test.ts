import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../model/random';
import { replay } from './replay';
import type { FiredAlert } from './report';
import { configOf, fired, replayed, resending } from './testing/cases';

const hook = (name: string, more = {}) => ({
  name,
  webhook_configs: [{ url: 'http://127.0.0.1:1', ...more }],
});
const config = (route = {}, more = {}) => ({
  route: { receiver: 'r', group_wait: '2s', group_interval: '3s', ...route },
  receivers: [hook('r'), hook('quiet', { send_resolved: false }), { name: 'none' }],
  inhibit_rules: [
    { source_matchers: ['source=1'], target_matchers: ['target=1'], equal: ['zone'] },
  ],
  ...more,
});
const [SOURCE, TARGET] = [{ source: '1' }, { target: '1' }];
const own = { group_by: ['n'] };
const busy = [
  fired('a', [0, 6, 15.5]),
  fired('b', [1, 12]),
  fired('c', [3, 12]),
  fired('d', [9, 12]),
];
const begunAt = (seconds: number): FiredAlert => ({
  labels: { n: 'a' },
  firings: [{ start: 0, startsAt: seconds * 1000, end: 0, ongoing: true }],
});
const every = (...times: number[]) => times.map((time) => `${time} r: a`).join(', ');

test.each<[string, object, FiredAlert[], string]>([
  [
    'changes wait for a flush',
    {},
    busy,
    '2 r: a b, 5 r: a b c, 8 r: b c -a, 11 r: b c d, 14 r: -b -c -d, 17.5 r: a',
  ],
  [
    'without send_resolved',
    { receiver: 'quiet' },
    busy,
    '2 quiet: a b, 5 quiet: a b c, 11 quiet: b c d, 17.5 quiet: a',
  ],
  [
    'a repeat at a multiple takes one more flush',
    { repeat_interval: '6s' },
    [fired('a', [0])],
    every(2, 11, 20, 29),
  ],
  ['a repeat between flushes', { repeat_interval: '7s' }, [fired('a', [0])], every(2, 11, 20, 29)],
  [
    'a repeat at every flush',
    { repeat_interval: '1s' },
    [fired('a', [0])],
    every(2, 5, 8, 11, 14, 17, 20, 23, 26, 29),
  ],
  ['an old alert does not wait', {}, [begunAt(-10)], '0 r: a'],
  ['a recent one waits in full', {}, [begunAt(-1)], '2 r: a'],
  ['an old one that joins does not hasten', {}, [fired('b', [-1]), begunAt(-10)], '1 r: a b'],
  ['resolved within group_wait', {}, [fired('a', [0, 1])], ''],
  ['back before the flush', {}, [fired('a', [0, 3, 4])], '2 r: a'],
  ['resolved but never announced', {}, [fired('a', [0]), fired('b', [3, 4])], '2 r: a, 5 r: a -b'],
  ['a resent end is told once', {}, [resending(fired('a', [0, 6]), 12, 18)], '2 r: a, 8 r: -a'],
  [
    'but is listed again, and told again once the log has lost it',
    {},
    [resending(fired('a', [0, 3]), 7, 19), fired('b', [0]), fired('c', [7]), fired('d', [13])],
    '2 r: a b, 5 r: b -a, 8 r: b c -a, 14 r: b c d, 20 r: b c d -a',
  ],
  ['the last one resolves', {}, [fired('a', [0, 6])], '2 r: a, 8 r: -a'],
  [
    'twin routes share a log',
    { routes: [{ matchers: ['n=a'], continue: true }, { match: { n: 'a' } }] },
    [fired('a', [0])],
    '2 r: a',
  ],
  [
    'other routes do not',
    { routes: [{ matchers: ['n=a'], continue: true }, { matchers: ['n!=b'] }] },
    [fired('a', [0])],
    '2 r: a, 2 r: a',
  ],
  [
    'a lone continue does not reach the parent',
    { routes: [{ receiver: 'quiet', continue: true }] },
    [fired('a', [0])],
    '2 quiet: a',
  ],
  [
    '... groups by all labels',
    { group_by: ['...'] },
    [fired('a', [0]), fired('b', [1])],
    '2 r: a, 3 r: b',
  ],
  [
    '[] replaces the inherited list',
    { ...own, routes: [{ group_by: [] }] },
    [fired('a', [0]), fired('b', [1])],
    '2 r: a b',
  ],
])('%s', async (_, route, alerts, expected) => {
  expect((await replayed(config(route), alerts, 30)).sent.join(', ')).toBe(expected);
});

describe('inhibition', () => {
  const unheard = config({ ...own, routes: [{ matchers: ['n=~"s.*"'], receiver: 'none' }] });
  test.each<[string, FiredAlert[], string]>([
    ['ends with its source', [fired('t', [0], TARGET), fired('s', [0, 6], SOURCE)], '8 r: t'],
    [
      'loses a resolution',
      [fired('t', [0, 6, 15.5], TARGET), fired('s', [3, 12], SOURCE)],
      '2 r: t',
    ],
    [
      'unless that is sent again',
      [resending(fired('t', [0, 6], TARGET), 10, 14), fired('s', [3, 12], SOURCE)],
      '2 r: t, 14 r: -t',
    ],
    [
      'needs equal labels',
      [fired('t', [0], TARGET), fired('s', [0], { ...SOURCE, zone: 'x' })],
      '2 r: t',
    ],
    [
      'spares those on both sides',
      ['t', 's'].map((n) => fired(n, [0], { ...SOURCE, ...TARGET })),
      '2 r: t',
    ],
    [
      'but not from a plain source',
      [fired('t', [0], { ...SOURCE, ...TARGET }), fired('s', [0], SOURCE)],
      '',
    ],
    [
      'goes on from an inhibited source',
      [
        fired('t', [0], TARGET),
        fired('s', [0], { ...SOURCE, ...TARGET }),
        fired('s2', [0, 6], SOURCE),
      ],
      '',
    ],
  ])('%s', async (_, alerts, expected) => {
    expect((await replayed(unheard, alerts, 30)).sent.join(', ')).toBe(expected);
  });
});

describe('time intervals', () => {
  /** The first notification of an alert that fires from then on, with a flush each minute. */
  async function firstAfter(from: string, spec: object, route: object) {
    const written = config(
      { group_wait: '0s', group_interval: '1m', routes: [route, { receiver: 'quiet' }] },
      { time_intervals: [{ name: 'i', time_intervals: [spec] }] },
    );
    const start = Date.parse(from) / 1000;
    const { notifications } = await replayed(written, [fired('a', [start])], start + 400 * 86_400);
    return notifications[0] && new Date(notifications[0].time).toISOString().slice(0, 16);
  }
  const active = { active_time_intervals: ['i'] };
  const mute = { mute_time_intervals: ['i'] };
  const hours = (start_time: string, end_time: string) => ({ times: [{ start_time, end_time }] });

  test.each<[string, object, object, string | undefined]>([
    [
      '2024-03-30T12:00Z',
      { ...hours('09:00', '17:00'), weekdays: ['Sunday'], location: 'Europe/Berlin' },
      active,
      '2024-03-31T07:00',
    ],
    [
      '2024-03-30T12:00Z',
      { ...hours('02:00', '03:00'), location: 'Europe/Berlin' },
      active,
      '2024-04-01T00:00',
    ],
    [
      '2024-10-27T00:00Z',
      { ...hours('02:00', '03:00'), location: 'Europe/Berlin' },
      mute,
      '2024-10-27T02:00',
    ],
    [
      '2024-03-01T20:00Z',
      { weekdays: ['saturday'], location: 'Asia/Kolkata' },
      mute,
      '2024-03-02T18:30',
    ],
    ['2024-03-01T22:00Z', hours('22:00', '24:00'), mute, '2024-03-02T00:00'],
    ['2024-02-02T00:00Z', { days_of_month: ['-2:-1'] }, active, '2024-02-28T00:00'],
    ['2024-02-02T00:00Z', { days_of_month: ['30:31'] }, active, '2024-03-30T00:00'],
    ['2024-02-02T00:00Z', { months: ['february:3'], years: ['2025'] }, active, '2025-02-01T00:00'],
    ['2024-02-02T00:00Z', {}, { ...mute, ...active }, undefined],
    ['2024-02-02T00:00Z', {}, { ...mute, routes: [{}] }, '2024-02-02T00:00'],
  ])('from %s, %j as %j', async (from, spec, route, expected) => {
    expect(await firstAfter(from, spec, route)).toBe(expected);
  });
});

test('every firing that is not announced has its reason', async () => {
  const routes = [
    { matchers: ['n=lost'], receiver: 'none' },
    { matchers: ['n=muted'], mute_time_intervals: ['always'] },
    { matchers: ['n=closed'], active_time_intervals: ['never'] },
    { matchers: ['n=absent'] },
  ];
  const time_intervals = [{ name: 'always', time_intervals: [{}] }, { name: 'never' }];
  const alerts = [
    ...['lost', 'muted', 'closed'].map((n) => fired(n, [0])),
    fired('s', [0, 6], SOURCE),
    fired('t', [0], TARGET),
    fired('brief', [0, 1, 29]),
    fired('again', [0, 3, 4]),
  ];
  const result = await replayed(config({ ...own, routes }, { time_intervals }), alerts, 30);
  expect(result.destinations.map(([{ fates }]) => fates)).toEqual([
    [{ hindrance: { kind: 'no-integration' } }],
    [{ hindrance: { kind: 'muted', interval: 'always' } }],
    [{ hindrance: { kind: 'inactive', intervals: ['never'] } }],
    [{ toldAt: 2000 }],
    [{ toldAt: 8000, hindrance: { kind: 'inhibited', by: 3 } }],
    [{ hindrance: { kind: 'brief', within: 'group_wait' } }, {}],
    [{ toldAt: 2000 }, { hindrance: { kind: 'known' } }],
  ]);
  expect(result.routes.map(({ reached }) => reached)).toEqual([7, 1, 1, 1, 0]);
});

test('passing over idle flushes changes nothing', async () => {
  const random = seededRandom(7);
  const upTo = (most: number) => 1 + Math.floor(random() * most);
  const times = [{ start_time: '00:03', end_time: '00:05' }];
  const more = { time_intervals: [{ name: 'i', time_intervals: [{ times }] }] };
  for (let round = 0; round < 40; round++) {
    const alerts = [{}, SOURCE, TARGET, TARGET].map((labels, i) => {
      let time = 0;
      return fired(
        `a${i}`,
        Array.from({ length: upTo(8) }, () => (time += upTo(120))),
        labels,
      );
    });
    const route = { repeat_interval: `${upTo(90)}s`, mute_time_intervals: ['i'], continue: true };
    // A twin says nothing new, but makes both routes take every flush.
    const [alone, twins] = await Promise.all(
      [[route], [route, route]].map((routes) => replayed(config({ routes }, more), alerts, 900)),
    );
    expect(alone.sent.length).toBeGreaterThan(0);
    expect(alone.sent).toEqual(twins.sent);
  }
});

test('a replay can be canceled, and one without end is refused', async () => {
  const endless = configOf(config({ repeat_interval: '1s' }));
  const run = (signal?: AbortSignal) => replay(endless, [fired('a', [0])], 1e12, signal);
  await expect(run(AbortSignal.abort())).rejects.toMatchObject({ kind: 'canceled' });
  await expect(run()).rejects.toThrow('over 500,000 notifications');
});
