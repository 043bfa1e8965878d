import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { formatLabels, withoutLabels } from '../model/labels';
import { readConfig } from './config';
import { jobOfUrl } from './job';
import { Scraper, SYSTEM_CLOCK } from './scraper';
import { findTargets } from './targets';

const NOW = 1_700_000_000_000;
const OPENMETRICS = { 'content-type': 'application/openmetrics-text' };

beforeEach(
  () => void vi.useFakeTimers({ now: NOW, toFake: ['setTimeout', 'clearTimeout', 'Date'] }),
);
afterEach(() => void vi.useRealTimers());

const brokenAnswer = () =>
  new Response(new ReadableStream({ pull: (stream) => stream.error(new Error('aborted')) }));

const configOf = (job: string, top = '') =>
  readConfig(
    `${top}\nscrape_configs:\n- {job_name: j, ${job}}`,
    undefined,
    (path) => `/etc/${path}`,
  );

function start(settings: string, fetch, targets = '[a:1]') {
  const { jobs, remarks } = configOf(
    `scrape_interval: 10s, static_configs: [{targets: ${targets}}], ${settings}`,
  );
  expect(remarks).toEqual([]);
  const writes = [];
  const scraper = new Scraper({
    clock: SYSTEM_CLOCK,
    fetch,
    write: async (scraped) => void writes.push(scraped),
  });
  const found = findTargets(jobs[0]).targets;
  scraper.update(found);
  return { scraper, writes, found };
}

/** What each of some answers in a row stores, beside the target's labels and the `scrape_` series. */
async function scrapes(settings: string, ...answers: (string | Response)[]) {
  const { length } = answers;
  const { scraper, writes } = start(settings, async () => {
    const answer = answers.shift();
    return answer instanceof Response ? answer : new Response(answer);
  });
  while (writes.length < length) await vi.advanceTimersByTimeAsync(1000);
  const error = scraper.statuses()[0].last.error;
  scraper.close();
  const name = (labels) =>
    formatLabels(
      withoutLabels(labels, [labels.job === 'j' && 'job', labels.instance === 'a:1' && 'instance']),
    );
  const stored = writes.map(({ labels, values, stale }) =>
    [
      ...labels.map((one, i) => `${name(one)} ${values[i]}`),
      ...stale.map((one) => `${name(one)} stale`),
    ]
      .filter((line) => !line.startsWith('scrape_'))
      .join('; '),
  );
  return { stored, error, writes };
}

test.each([
  [
    '',
    'a{job="x",exported_job="y",instance=""} 1',
    'a{exported_exported_job="x", exported_job="y"} 1; up 1',
  ],
  ['honor_labels: true', 'a{job="x",instance="y"} 1', 'a{instance="y", job="x"} 1; up 1'],
  ['', 'a 1\na 2\nup 7', 'a 1; up 7'],
  [
    '',
    '# TYPE h histogram\nh_bucket{le="1"} 1\nh_bucket{le="2500000"} 1\nh_bucket{le="inf"} 2\n# TYPE g gauge\ng{le="1"} NaN',
    'h_bucket{le="1.0"} 1; h_bucket{le="2.5e+06"} 1; h_bucket{le="+Inf"} 2; g{le="1"} NaN; up 1',
  ],
  ['', `a 1 ${NOW + 3_600_000}\nb 1 ${NOW - 5}\nb 2 ${NOW - 6}`, 'b 1; up 1'],
  ['honor_timestamps: false', `a 1 ${NOW + 3_600_000}`, 'a 1; up 1'],
  [
    '',
    '{"a.b", "c d"="} # \\" 1"} -Inf\n\n  e { } 2 ',
    '{"a.b", "c d"="} # \\" 1"} -Infinity; e 2; up 1',
  ],
  [
    'metric_relabel_configs: [{source_labels: [k], target_label: m, action: hashmod, modulus: 1000}]',
    'a{k="foo"} 1',
    'a{k="foo", m="696"} 1; up 1',
  ],
  [
    'metric_relabel_configs: [{source_labels: [k], target_label: k, replacement: $1x}]',
    'a{k="v"} 1',
    'a 1; up 1',
  ],
  [
    'metric_relabel_configs: [{action: labelmap, regex: "x_(.*)"}, {action: labeldrop, regex: x_.*}]',
    'a{x_y="1"} 1',
    'a{y="1"} 1; up 1',
  ],
  [
    'metric_relabel_configs: [{action: keepequal, source_labels: [p], target_label: q}, {action: uppercase, source_labels: [p], target_label: p}]',
    'a{p="x",q="x"} 1\nb{p="x"} 1',
    'a{p="X", q="x"} 1; up 1',
  ],
  [
    'sample_limit: 1, metric_relabel_configs: [{action: drop, source_labels: [__name__], regex: b}]',
    'a 1\nb 1',
    'a 1; up 1',
  ],
])('with {%s}, %j is stored as Prometheus stores it', async (settings, answer, stored) => {
  expect((await scrapes(settings, answer)).stored).toEqual([stored]);
});

test.each([
  ['', 'b 1\nc one', 'Line 2: The value is not a number.'],
  ['', 'b{k="1",k="2"} 1', 'twice'],
  ['', 'b.c 1', 'in quotes'],
  ['', 'b 1\r\n', 'CR LF'],
  ['', '# TYPE b clock\nb 1', 'The type must be'],
  ['', new Response('b 1\n', { headers: OPENMETRICS }), '# EOF'],
  ['', new Response('b 1\n', { headers: { 'content-type': 'text/html' } }), 'Content-Type'],
  ['', new Response(null, { status: 204 }), 'status 204'],
  ['', brokenAnswer(), 'Its answer broke off before its end (aborted).'],
  ['sample_limit: 1', 'b 1\nc 1', 'sample_limit'],
  ['label_limit: 3', 'b{k="v"} 1', 'label_limit'],
  ['label_value_length_limit: 3', 'b{k="üü"} 1', 'label_value_length_limit'],
  ['body_size_limit: 4B', 'b 10', 'body_size_limit'],
  [
    'metric_relabel_configs: [{source_labels: [k], regex: v, target_label: __name__, replacement: ""}]',
    'b{k="v"} 1',
    'no metric name',
  ],
])('with {%s}, %j fails whole and ends the series', async (settings, answer, cause) => {
  const { stored, error } = await scrapes(settings, 'a 1', answer);
  expect(stored).toEqual(['a 1; up 1', 'up 0; a stale']);
  expect(error).toContain(cause);
});

test('a series that vanishes gets one marker, unless it brought its own times', async () => {
  const { stored, writes } = await scrapes(
    '',
    `# HELP b Bees.\na 1\nb 1\nc 1 ${NOW}`,
    '# HELP b Bees.\nb 2',
    '',
    'a 3',
  );
  expect(stored).toEqual([
    'a 1; b 1; c 1; up 1',
    'b 2; up 1; a stale',
    'up 1; b stale',
    'a 3; up 1',
  ]);
  expect(writes.map(({ metadata }) => metadata.length)).toEqual([1, 0, 0, 0]);
});

test('metadata is said again each minute, in case the store has lost it', async () => {
  const { writes } = await scrapes('', ...Array(10).fill('# TYPE a counter\na 1'));
  const described = writes.filter(({ metadata }) => metadata.length > 0);
  expect(described).toHaveLength(2);
  expect(described[1].metadata).toMatchObject([{ metric: 'a', type: 'counter' }]);
  expect(described[1].time - described[0].time).toBeGreaterThanOrEqual(60_000);
});

test('a very long name, or run of spaces, does not hang the reader', async () => {
  const [name, spaces] = ['a', ' '].map((text) => text.repeat(500_000));
  const { stored, error } = await scrapes('', `# TYPE ${name} gauge\nb 1`, `${spaces}b`);
  expect(stored).toEqual(['b 1; up 1', 'up 0; b stale']);
  expect(error).toContain('Line 1: This is not a series and a value');
});

test.each(['/a%2Fb/metrics', '/100%2541', '/a%20b'])(
  'the path %s is asked for as typed',
  (path) => {
    const [{ url }] = findTargets(jobOfUrl(`a:1${path}`, 5000)).targets;
    expect(url).toBe(`http://a:1${path}`);
  },
);

test('a target that never answers delays no other, and misses no attempt itself', async () => {
  const hang = (signal) => new Promise((_, reject) => signal.addEventListener('abort', reject));
  const fetch = async ({ url }, { signal }) =>
    url.includes('dead') ? hang(signal) : new Response('a 1');
  const { scraper, writes, found } = start('', fetch, '[dead:1, live:1]');
  await vi.advanceTimersByTimeAsync(100_000);
  const timesOf = (instance) =>
    writes.filter(({ labels }) => labels[0].instance === instance).map(({ time }) => time);
  for (const times of [timesOf('live:1'), timesOf('dead:1')]) {
    expect(times.length).toBeGreaterThanOrEqual(9);
    expect(new Set(times.slice(2).map((time, i) => time - times[i + 1]))).toEqual(
      new Set([10_000]),
    );
  }
  expect(scraper.statuses()[0].last.error).toBe('It gave no whole answer within 10s.');

  writes.length = 0;
  scraper.update(found.slice(1), [found[1].shown.id]);
  await vi.advanceTimersByTimeAsync(100_000);
  expect(writes.map(({ labels, stale }) => [labels.length, stale.length]).sort()).toEqual([
    [0, 5],
    [0, 6],
  ]);
  expect(scraper.statuses()).toMatchObject([{ paused: true }]);
});

test('a busy store delays no scrape, and a stuck one holds only a few', async () => {
  let writes = 0;
  const write = () => new Promise<void>(() => writes++);
  const scraper = new Scraper({
    clock: SYSTEM_CLOCK,
    fetch: async () => new Response('a 1'),
    write,
  });
  scraper.update(findTargets(jobOfUrl('a:1', 1000)).targets);
  await vi.advanceTimersByTimeAsync(60_000);
  expect(writes).toBe(7);
});

test('relabelling builds the URL, and no secret is among what is shown', () => {
  const { jobs } =
    configOf(`metrics_path: /probe, params: {module: [a, b], api_token: [hush]}, static_configs: [{targets: [site, gone]}],
    relabel_configs: [{source_labels: [__address__], regex: gone, action: drop}, {source_labels: [__address__], target_label: __param_module},
    {target_label: __address__, replacement: "box:9115"}]`);
  const { targets, dropped } = findTargets(jobs[0]);
  expect(targets[0].url).toBe('http://box:9115/probe?api_token=hush&module=site&module=b');
  expect(targets[0].shown).toMatchObject({
    labels: { instance: 'box:9115', job: 'j' },
    interval: 60_000,
    timeout: 10_000,
  });
  const [typed] = findTargets(jobOfUrl('user:hush@localhost:9100?token=hush', 5000)).targets;
  expect(typed.url).toBe('http://localhost:9100/metrics?token=hush');
  expect(JSON.stringify([targets[0].shown, dropped, typed.shown])).not.toContain('hush');
  expect(dropped).toHaveLength(1);
});

test.each([
  [
    'kubernetes_sd_configs: [{role: pod}]',
    '',
    'warning',
    '"kubernetes_sd_configs" is not supported',
  ],
  ['', 'remote_write: []', 'warning', '"remote_write" is not supported'],
  ['oauth2: {}', '', 'warning', 'this job is not scraped'],
  ['scrape_protocols: [PrometheusProto]', '', 'warning', 'PrometheusProto is not supported'],
  ['scrape_interval: 1s, scrape_timeout: 2s', '', 'error', 'longer than the interval'],
  ['relabel_configs: [{regex: "(", action: keep}]', '', 'error', 'regular expression'],
  [
    'relabel_configs: [{source_label: [a], action: keep}]',
    '',
    'error',
    'Did you mean "source_labels"',
  ],
  ['basic_auth: {username: a}, authorization: {credentials: b}', '', 'error', 'not both'],
])('{%s} %s is named', (job, top, severity, message) => {
  expect(configOf(job, top).remarks).toMatchObject([
    { severity, message: expect.stringContaining(message) },
  ]);
});
