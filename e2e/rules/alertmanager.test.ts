import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { stringify } from 'yaml';
import type { Labels } from '../../workers/model/labels';
import { seededRandom } from '../../workers/model/random';
import { destinationsOf } from '../../workers/rules/alertmanager/config';
import { checkConfig } from '../../workers/rules/alertmanager/open';
import {
  configOf,
  fired,
  replayed,
  resending,
  spell,
} from '../../workers/rules/alertmanager/testing/cases';
import { temporaryFile } from '../cli/client';
import { run, startAlertmanager } from '../servers';

const SEEDS = Number(process.env.FERULA_SEEDS ?? 10);

test.each(Array.from({ length: SEEDS }, (_, i) => i + 1))(
  'random routing tree %i agrees with amtool',
  async (seed) => {
    const random = seededRandom(seed);
    const pick = <T>(choices: T[]) => choices[Math.floor(random() * choices.length)];
    const some = <T>(most: number, make: () => T) =>
      Array.from({ length: Math.floor(random() * (most + 1)) }, make);
    const [names, values] = [
      ['a', 'b', 'c'],
      ['x', 'y', 'xy', '1', ''],
    ];
    const patterns = ['x|y', 'x.*', '.+', '.*', String.raw`\d+`, '(?i)X', '[^x]?'];
    function matcher(): string {
      const op = pick(['=', '!=', '=~', '!~']);
      const value = pick(op.endsWith('~') ? patterns : values);
      return pick(names) + pick([`${op}"${value}"`, ` ${op} ${value}`]);
    }
    const receivers = [{ name: 'r0' }];
    const route = (depth: number): object => ({
      ...(random() < 0.8 && {
        receiver: `r${receivers.push({ name: `r${receivers.length}` }) - 1}`,
      }),
      ...(random() < 0.15 && { match: { [pick(names)]: pick(values) } }),
      ...(random() < 0.15 && { match_re: { [pick(names)]: pick(patterns) } }),
      matchers: some(1, () => pick([matcher(), `{${matcher()}, ${matcher()},}`])),
      continue: random() < 0.5,
      routes: some(depth, () => route(depth - 1)),
    });
    const written = { route: { receiver: 'r0', routes: [3, 3, 2, 2].map(route) }, receivers };
    const file = temporaryFile(`routes-${seed}.yml`, stringify(written));
    const [root] = configOf(written).routes;
    for (let i = 0; i < 5; i++) {
      const pairs = [['alertname', 'A'], ...names.map((name) => [name, pick(values)])].filter(
        ([, value]) => value,
      );
      const args = pairs.map((pair) => pair.join('='));
      const real = await run('amtool', [
        'config',
        'routes',
        'test',
        `--config.file=${file}`,
        ...args,
      ]);
      const ours = destinationsOf(root, Object.fromEntries(pairs)).map(({ receiver }) => receiver);
      // Newer releases print warnings first.
      expect(ours.join(), real.stderr + args.join()).toBe(real.stdout.trim().split('\n').at(-1));
    }
  },
);

const BASE = 'route: {receiver: r}\nreceivers: [{name: r}]\n';
const child = (fields: string) => BASE.replace('r}', `r, routes: [{${fields}}]}`);
const root = (fields: string) => BASE.replace('r}', `r, ${fields}}`);
const receiver = (fields: string) => BASE.replace('name: r', `name: r, ${fields}`);
const interval = (fields: string) =>
  `${BASE}time_intervals: [{name: i, time_intervals: [{${fields}}]}]`;

test.each([
  ...[
    'route: {}',
    'receivers: [{name: r}]',
    `${BASE}rules: []`,
    `${BASE}global: {resolve_timeout: 5}`,
  ],
  ...['continue: true', 'continue: false', 'match: {a: b}', 'matchers: []', 'group_wait: 0'].map(
    root,
  ),
  ...['group_by: [a, a]', "group_by: ['...', a]", 'group_by: a', 'group_interval: 0s'].map(child),
  ...[
    'receiver: q',
    'group_wait: 1.5m',
    'continue: yes',
    "continue: 'true'",
    'match: {a.b: c}',
  ].map(child),
  ...[
    'match_re: {a: "("}',
    'match_re: {a: }',
    'matchers: [a]',
    `matchers: ['a="b']`,
    'matchers: a=b',
  ].map(child),
  ...['slack_configs: [{}]', 'webhook_configs: [{url: nowhere}]', 'email_configs: [{to: a}]'].map(
    receiver,
  ),
  ...['pagerduty_configs: [{routing_key: k}]', 'pagerduty_configs: [{routing_key: k, key: k}]'].map(
    receiver,
  ),
  ...["weekdays: ['saturday:sunday']", "days_of_month: ['-1:5']", "days_of_month: ['1:-1']"].map(
    interval,
  ),
  ...['days_of_month: [0]', "months: ['12:1']", 'months: [May]', 'location: Mars/Base'].map(
    interval,
  ),
  interval("times: [{start_time: '22:00', end_time: '06:00'}]"),
  interval("times: [{start_time: '9:00', end_time: '24:00'}]"),
  `${BASE}inhibit_rules: [{source_match: {a: b}, equals: [c]}]`,
])('amtool agrees on whether this is a configuration: %j', async (text) => {
  const { code } = await run('amtool', ['check-config', temporaryFile('checked.yml', text)]);
  expect(checkConfig(text).config !== undefined).toBe(code === 0);
});

interface Delivery {
  receiver: string;
  alerts: { status: string; labels: Labels }[];
}

/** `second` is how many milliseconds a second of the story lasts. */
const liveConfig = (url: string, second: number) => ({
  route: {
    ...{
      receiver: 'all',
      group_by: ['group'],
      group_wait: `${2 * second}ms`,
      group_interval: `${4 * second}ms`,
    },
    routes: [
      { matchers: ['group="busy"'], receiver: 'quiet', continue: true },
      { matchers: ['group=~"steady|x"'], repeat_interval: `${6 * second}ms` },
      { match: { group: 'muted' }, mute_time_intervals: ['always'] },
      { match: { group: 'closed' }, active_time_intervals: ['past'] },
      { matchers: ['n!=""'] },
    ],
  },
  receivers: [
    { name: 'all', webhook_configs: [{ url }] },
    { name: 'quiet', webhook_configs: [{ url, send_resolved: false }] },
  ],
  inhibit_rules: [{ source_matchers: ['n=s'], target_matchers: ['n=t'], equal: ['zone'] }],
  time_intervals: [
    { name: 'always', time_intervals: [{ weekdays: ['sunday:saturday'] }] },
    { name: 'past', time_intervals: [{ years: ['1999'] }] },
  ],
});

// Every change lies at least a second and a half from the flushes of its group.
const LIVE_ALERTS = [
  fired('a', [0, 8], { group: 'busy' }),
  resending(fired('b', [0, 4], { group: 'busy' }), 8),
  fired('c', [3.5, 4.5], { group: 'busy' }),
  ...['steady', 'muted', 'closed'].map((group) => fired(group, [0], { group })),
  fired('brief', [0, 0.5], { group: 'brief' }),
  fired('back', [0, 3.5, 4.5], { group: 'back' }),
  fired('s', [0, 4], { group: 's' }),
  fired('t', [0], { group: 't' }),
];

/** Plays the story to a real Alertmanager. `stall` is the longest that either of us stood still. */
async function playLive(second: number) {
  const received: (Delivery & { time: number })[] = [];
  const webhook = createServer(async (request, response) => {
    received.push({ time: Date.now(), ...((await json(request)) as Delivery) });
    response.end();
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void webhook.close());
  await once(webhook, 'listening');
  const url = `http://127.0.0.1:${(webhook.address() as AddressInfo).port}`;
  const server = await startAlertmanager(stringify(liveConfig(url, second)));
  onTestFinished(server.stop);

  const origin = Date.now();
  const storyTime = (time: number) => ((time - origin) / second) * 1000;
  const at = (time: number) => new Date(origin + (time / 1000) * second).toISOString();
  let changes = LIVE_ALERTS.flatMap(({ labels, firings }) =>
    firings.flatMap(({ start, end, ongoing, resent = [] }) => [
      { time: start, labels, startsAt: at(start), endsAt: at(60_000) },
      ...(ongoing ? [] : [end, ...resent]).map((time) => ({
        ...{ time, labels },
        ...{ startsAt: at(start), endsAt: at(end) },
      })),
    ]),
  );
  let stall = 0;
  // Most rounds post an empty list, which shows that the server is awake.
  for (let now = 0; now < 12_000;) {
    const body = JSON.stringify(changes.filter(({ time }) => time <= now));
    changes = changes.filter(({ time }) => time > now);
    const headers = { 'content-type': 'application/json' };
    const response = await fetch(`${server.url}/api/v2/alerts`, { method: 'POST', headers, body });
    expect(response.status, await response.text()).toBe(200);
    await sleep(second / 10);
    const before = now;
    now = storyTime(Date.now());
    stall = Math.max(stall, now - before);
  }

  const sent = received.map(({ time, receiver, alerts }) => {
    const [firing, resolved] = ['firing', 'resolved'].map((wanted) =>
      alerts.filter(({ status }) => status === wanted).map(({ labels }) => labels.n),
    );
    // A delivery comes a little after its flush, which is at an even second.
    return spell(2 * Math.floor((storyTime(time) + 100) / 2000), receiver, firing, resolved);
  });
  return { sent: sent.sort(), stall };
}

test('a real Alertmanager sends the notifications of the replay', async () => {
  const { sent } = await replayed(liveConfig('http://127.0.0.1:1', 1000), LIVE_ALERTS, 12);
  expect(sent).toEqual(expect.arrayContaining(['6 all: a -b -c', '10 all: -a -b']));
  // A run that stalled was told another story. Only such a one is played again, more slowly.
  let real = await playLive(1000);
  for (const second of [2000, 5000]) {
    if (real.stall > 500 && real.sent.join() !== sent.toSorted().join())
      real = await playLive(second);
  }
  expect(sent.toSorted()).toEqual(real.sent);
}, 180_000);
