import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { labelsKey, type Labels } from '../../workers/model/labels';
import { run, startFerula, startPrometheus, type RunningServer } from '../servers';
import { ask, temporaryFile, type Query } from './client';

const START = 1_700_000_000;
const END = START + 600;

function history(): string {
  const series: Record<string, (i: number) => number | string> = {
    'hits_total{job="api",path="/a \\"é\\""}': (i) => (i % 25) * 7,
    'hits_total{job="web",path="/"}': (i) => i * i,
    'odd{kind="big"}': (i) => 1e21 * (i + 1),
    'odd{kind="inf"}': () => '-Inf',
    'odd{kind="nan"}': () => 'NaN',
    'odd{kind="small"}': (i) => 1e-7 / (i + 1),
    'wait_bucket{le="+Inf"}': (i) => i * 4,
    'wait_bucket{le="0.5"}': (i) => i * 3,
  };
  const lines = Object.entries(series).flatMap(([name, value]) =>
    Array.from({ length: 41 }, (_, i) => `${name} ${value(i)} ${START + i * 15}\n`),
  );
  return `${lines.join('')}# EOF\n`;
}

let prometheus: RunningServer;
let ferula: RunningServer;

beforeAll(async () => {
  const file = temporaryFile('history.txt', history());
  prometheus = await startPrometheus({ openMetricsFile: file });
  const { version } = (await ask(`${prometheus.url}/api/v1/status/buildinfo`)).body.data;
  ferula = await startFerula(['serve', file, '--dialect', version]);
});
afterAll(() => Promise.all([prometheus?.stop(), ferula?.stop()]));

const instant = (query: string, more: Query = {}): [string, Query] => [
  'query',
  { query, time: END, ...more },
];
const range = (query: string, more: Query = {}): [string, Query] => [
  'query_range',
  { query, start: START, end: END, step: 60, ...more },
];

const ANSWERED: [string, Query][] = [
  instant('hits_total'),
  instant('odd'),
  instant('-0 * odd{kind="big"}'),
  instant('hits_total[1m]'),
  instant('sum by (job) (rate(hits_total[5m]))'),
  instant('rate(odd{kind="big"}[5m])'),
  instant('histogram_quantile(2, wait_bucket)'),
  instant('1e21'),
  instant('1 / 1e7'),
  instant('"text"'),
  instant('nothing'),
  instant('hits_total', { time: `${START + 20}.0126` }),
  instant('hits_total', { time: '2023-11-14T23:15:00.5+01:00' }),
  instant('hits_total', { time: END + 300 }),
  instant('hits_total', { time: END + 301 }),
  instant('time()', { time: -1.5 }),
  instant('hits_total', { time: END + 100, lookback_delta: '1m' }),
  instant('hits_total', { limit: 1, timeout: '1m' }),
  range('hits_total'),
  range('odd', { step: '2m30s', end: END + 900 }),
  range('increase(hits_total[2m])', { step: 45.5 }),
  range('time()', { step: 1.001, end: START + 3 }),
  range('nothing', { step: 1, end: START + 11_000 }),
  range('vector(1)', { end: START }),
  ['series', { 'match[]': 'hits_total' }],
  ['series', { 'match[]': ['odd', '{kind=~"n.*"}', 'wait_bucket'], start: START, end: END }],
  ['series', { 'match[]': 'odd', start: END + 9000, end: END + 9900 }],
  ['series', { 'match[]': 'odd', limit: 1 }],
  ['labels', {}],
  ['labels', { 'match[]': 'odd' }],
  ['labels', { 'match[]': 'nothing' }],
  ['label/__name__/values', {}],
  ['label/path/values', { 'match[]': '{job="api"}' }],
  ['label/nothing/values', {}],
  ['metadata', { metric: 'nothing' }],
  ['format_query', { query: 'sum(rate(hits_total{job="a"}[300s]))by(job)>1' }],
];

const REFUSED: [string, Query][] = [
  ['query', {}],
  instant('sum('),
  instant('rate(odd)'),
  instant('{job=""}'),
  instant('odd{kind=~"("}'),
  instant('odd', { time: 'noon' }),
  instant('odd', { time: '2023-11-14 22:13:20' }),
  instant('odd', { timeout: 'soon' }),
  instant('count_over_time(sort(vector(time()) % 7 + vector(1))[10d:1s])', { timeout: '5ms' }),
  instant('odd + on () odd'),
  instant('label_replace(odd, "kind", "", "kind", ".*")'),
  ['query_range', { query: 'odd' }],
  range('odd', { end: '' }),
  range('odd', { step: '' }),
  range('odd', { end: START - 1 }),
  range('odd', { step: 0 }),
  range('odd', { step: -5 }),
  range('odd', { step: '1.5s' }),
  range('odd', { step: 1, end: START + 11_001 }),
  range('odd[5m]'),
  range('"text"'),
  ['series', {}],
  ['series', { 'match[]': '' }],
  ['series', { 'match[]': 'sum(odd)' }],
  ['series', { 'match[]': '{job=~".*"}' }],
  ['series', { 'match[]': 'odd', start: 'then' }],
  ['labels', { 'match[]': '{' }],
  ['labels', { end: 'now' }],
  ['label/job/values', { start: 'x' }],
  ['metadata', { limit: 'few' }],
  ['format_query', { query: 'sum(' }],
  ['format_query', {}],
];

/** Leaves out what Prometheus does not promise: the order of a vector or of series, and wording. */
async function answerOf(server: RunningServer, path: string, query: Query, method: string) {
  const { status, body } = await ask(`${server.url}/api/v1/${path}`, query, method);
  const byLabels = (a: Labels, b: Labels) => labelsKey(a).localeCompare(labelsKey(b));
  if (path === 'series') body.data?.sort(byLabels);
  if (body.data?.resultType === 'vector') {
    body.data.result.sort((a: { metric: Labels }, b: { metric: Labels }) =>
      byLabels(a.metric, b.metric),
    );
  }
  return { status, body: { ...body, error: typeof body.error } };
}

describe.each([
  ['answers', ANSWERED, 'success'],
  ['refuses', REFUSED, 'error'],
])('%s as Prometheus does', (_, requests, outcome) => {
  test.each(requests)('%s %j', async (path, query) => {
    const expected = await answerOf(prometheus, path, query, 'GET');
    expect(expected.body.status).toBe(outcome);
    expect(await answerOf(ferula, path, query, 'GET')).toEqual(expected);
    expect(await answerOf(ferula, path, query, 'POST')).toEqual(expected);
  });
});

test('takes a label name with a dot only where Prometheus does', async () => {
  const [ours, theirs] = [ferula, prometheus].map((one) =>
    answerOf(one, 'label/a.b/values', {}, 'GET'),
  );
  expect(await ours).toEqual(await theirs);
});

test('takes a URL as long as Grafana makes for a variable with many values', async () => {
  const jobs = Array.from({ length: 2000 }, (_, i) => `some-long-pod-name-${i}`);
  const query = { 'match[]': `{job=~"api|${jobs.join('|')}"}` };
  expect((await ask(`${ferula.url}/api/v1/label/job/values`, query)).body.data).toEqual(['api']);
});

const SPAN = [`--start=${START}`, `--end=${END}`];

test.each([
  ['instant', [`--time=${END}`], ['hits_total{job="web"}'], 'path="/"} => 1600 @[1700000600]'],
  ['range', [...SPAN, '--step=5m'], ['sum(hits_total)'], '540 @[1700000300]'],
  ['series', [...SPAN, '--match=wait_bucket'], [], '{__name__="wait_bucket", le="0.5"}'],
  ['labels', SPAN, ['job'], 'api\nweb\n'],
])('promtool query %s prints the same for both', async (kind, flags, operands, sample) => {
  const [ours, theirs] = await Promise.all(
    [ferula, prometheus].map(({ url }) =>
      run('promtool', ['query', kind, ...flags, url, ...operands]),
    ),
  );
  expect(ours).toEqual(theirs);
  expect(ours.stdout).toContain(sample);
});
