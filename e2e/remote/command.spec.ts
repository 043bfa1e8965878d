import { request, type OutgoingHttpHeaders } from 'node:http';
import { expect, test } from '@playwright/test';
import { runFerula, startFerula, startPrometheus } from '../servers';
import { writeFiles } from '../support/app';
import { counters, DASHBOARD, END, START } from './counters';
import { startStandIn } from './stand-in';

test('ferula compare exits with 0, 1 or 2', async () => {
  const prometheus = await startPrometheus({ openMetrics: counters() });
  const [same, altered, list, dashboard, rules] = await writeFiles({
    'same.om': counters(),
    'altered.om': counters({ altered: true }),
    'list.txt': 'count(requests_total)\nrequests_total\n',
    'dashboard.json': DASHBOARD,
    'rules.yml': `groups:
- name: requests
  rules:
  - record: requests:rate1m
    expr: rate(requests_total[1m])
  - alert: Idle
    expr: requests_total == 0
`,
  });
  const range = ['--start', String(START / 1000), '--end', String(END / 1000), '--step', '1m'];
  const compare = (...args: string[]) =>
    runFerula(['compare', ...args, '--remote', prometheus.url, ...range]);
  const rate = 'rate(requests_total[1m])';
  const ended = (code: number, stdout: RegExp) => ({
    code,
    stdout: expect.stringMatching(stdout),
    stderr: '',
  });

  expect(await compare(rate, same)).toEqual(ended(0, /^3 of 3 series match\./));
  expect(await compare(rate, altered)).toEqual(
    ended(1, /1 differs from 2024-03-01T12:33:00Z\.\nThe stored samples differ/),
  );
  expect(await compare('no_such_metric', '--remote', prometheus.url)).toEqual(
    ended(2, /^Nothing to compare/),
  );
  const listed = await compare('--queries', list, altered, '--json');
  expect([listed.code, JSON.parse(listed.stdout).queries]).toMatchObject([
    1,
    [{ outcome: 'same' }, { outcome: 'different' }],
  ]);

  const all = (...args: string[]) =>
    runFerula(['compare', '--all', ...args, '--remote', prometheus.url]);
  expect(await all(same)).toEqual(ended(0, /^All 1,443 samples of 1 metric match\./));
  const checked = await all(altered, '--json');
  expect([checked.code, JSON.parse(checked.stdout).metrics]).toMatchObject([
    1,
    [{ name: 'requests_total', onlyLeft: 0, onlyRight: 0, different: 1 }],
  ]);

  // An alert that does not fire is empty on both sides, and that is no error.
  expect(await compare('--queries', rules, same)).toEqual(
    ended(0, /^1 of 2 queries matches; 1 has nothing to compare\.\n\nCompared /),
  );

  expect(await compare('--queries', dashboard, altered, '--var', 'host=b')).toEqual(
    ended(1, /^1 of 2 queries matches; 1 differs\.\n\n# Rate on b\n.*\n.*\n +The stored samples/),
  );

  await prometheus.kill();
  expect(await compare(rate, same)).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('nothing listens on that port'),
  });
});

test('ferula compare sends its token and tenant, and prints no secret', async () => {
  const server = await startStandIn((_, response) => response.writeHead(403).end('not s3cret'));
  const [token, data] = await writeFiles({ token: 's3cret\n', 'data.lp': 'up value=1 1709294400' });
  const scope = [
    '--remote',
    server.url,
    '--token-file',
    token,
    '--tenant',
    'blue',
    '--remote-db',
    'd',
  ];
  const { code, stderr } = await runFerula([
    'compare',
    'up',
    data,
    ...scope,
    '--start=1',
    '--end=2',
    '--step=1',
  ]);
  await server.stop();
  expect([code, stderr]).toEqual([
    2,
    expect.stringContaining('forbids this request (403): not ….'),
  ]);
  expect(server.requests[0]).toMatchObject({
    url: expect.stringContaining('?db=d&'),
    headers: { authorization: 'Bearer s3cret', 'x-scope-orgid': 'blue' },
  });
});

/** `fetch` would tidy the path, and will not set `Host`. */
function statusOf(origin: string, path: string, headers: OutgoingHttpHeaders = {}) {
  return new Promise((resolve, reject) => {
    request(origin, { path, headers }, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end();
  });
}

test('ferula --remote forwards for its own page, to the URL it was given and nowhere else', async () => {
  const target = await startStandIn(({ pathname }, response) =>
    pathname.endsWith('moved')
      ? response.writeHead(302, { Location: '/outside' }).end()
      : response.end('{}'),
  );
  const ferula = await startFerula([
    '--remote',
    `${target.url.replace('//', '//ann:hunter22@')}/prom`,
  ]);
  const launch = await (await fetch(`${ferula.url}/ferula/launch.json`)).json();
  expect(launch.remotes).toEqual([{ url: `${target.url}/prom`, via: '/ferula/remote/0' }]);

  const ask = (path: string, headers?: OutgoingHttpHeaders) =>
    statusOf(ferula.url, `/ferula/remote/${path}`, headers);
  expect(await ask('0/api/v1/query?query=up', { 'X-Scope-OrgID': 'blue', Cookie: 'a=b' })).toBe(
    200,
  );
  expect(await ask('0/moved')).toBe(302);
  expect(await ask('0/x', { Host: 'example.org' })).toBe(403);
  expect(await ask('0/x', { Origin: 'https://example.org' })).toBe(403);
  expect(await ask('0/..%2foutside')).toBe(403);
  expect(await ask('0/../outside')).toBe(404);
  expect(await ask('1/x')).toBe(404);

  expect(target.requests.map(({ url }) => url)).toEqual([
    '/prom/api/v1/query?query=up',
    '/prom/moved',
  ]);
  const { authorization, cookie, 'x-scope-orgid': tenant } = target.requests[0].headers;
  expect([authorization, cookie, tenant]).toEqual([
    `Basic ${btoa('ann:hunter22')}`,
    undefined,
    'blue',
  ]);
  await Promise.all([ferula.stop(), target.stop()]);
});
