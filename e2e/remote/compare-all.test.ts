import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { describeCause } from '../../workers/compare/describe';
import { createEngine } from '../../workers/engine/engine';
import { seededRandom } from '../../workers/model/random';
import type { Server } from '../../workers/model/server';
import { createMemoryStore } from '../../workers/persist/memory';
import { identifyServer } from '../../workers/remote/identify';
import { startPrometheus, startVictoriaMetrics, waitFor, type RunningServer } from '../servers';
import { START } from './counters';
import { startStandIn } from './stand-in';

const SCRAPES = 120;
const RANGE = { start: START, end: START + SCRAPES * 15_000 };

/** Values of every size and length, so that a server which rounds has much to round. */
function dump({ faulty = false } = {}): string {
  const random = seededRandom(7);
  const metrics: Record<string, (i: number) => number> = {
    bytes_total: (i) => 4e13 + i * 1000 + (faulty && i === 50 ? 1 : 0) * Number(host === 3),
    fraction: () => (random() - 0.5) * 10 ** Math.floor(random() * 6),
    spiky: (i) => (i === 9 ? 1e21 : random()),
    tiny: () => random() * 1e-12,
    huge: () => random() * 1e30,
    unset: (i) => (i % 3 === 0 ? NaN : 0.5),
    up: () => 1,
  };
  const lines: string[] = [];
  let host = 0;
  for (const [name, valueAt] of Object.entries(metrics)) {
    for (host = 0; host < (faulty && name === 'up' ? 41 : 40); host++) {
      for (let i = 0; i < SCRAPES; i++) {
        const line = `${name}{host="web${host}"} ${valueAt(i)} ${(START + i * 15_000 + host * 37) / 1000}`;
        if (!(faulty && name === 'fraction' && host === 17 && i === 101)) lines.push(line);
      }
    }
  }
  lines.push('# TYPE wait histogram');
  for (const le of ['0.5', '1', '+Inf']) lines.push(`wait_bucket{le="${le}"} 1 ${START / 1000}`);
  return `${lines.join('\n')}\n# EOF\n`;
}

const running: RunningServer[] = [];
const servers: Record<string, Server> = {};
const engine = await createEngine(createMemoryStore());
const against = (server: Server, db = 'prom', dialect?: string) =>
  ({ left: { kind: 'local', db, dialect }, right: { kind: 'remote', server } }) as const;

beforeAll(async () => {
  const [prometheus, victoria] = await Promise.all([
    // Each takes less than a whole metric at once.
    startPrometheus({
      openMetrics: dump({ faulty: true }),
      config: 'global: { evaluation_interval: 15s }',
      flags: ['--query.max-samples=2000'],
    }),
    startVictoriaMetrics({
      flags: ['-search.maxUniqueTimeseries=25', '-search.maxExportSeries=25'],
    }),
  ]);
  running.push(prometheus, victoria);
  await fetch(`${victoria.url}/api/v1/import/prometheus`, {
    method: 'POST',
    body: dump({ faulty: true }).replace(/[\d.]+$/gm, (time) => String(Math.round(+time * 1000))),
  });
  await waitFor('the samples', async () => {
    await victoria.flush();
    return (await (await fetch(`${victoria.url}/api/v1/export?match[]=wait_bucket`)).text()) !== '';
  });
  for (const { url } of running) {
    const identity = await identifyServer({ url });
    servers[identity.product] = { url, ...identity };
  }
  await engine.importFiles([new File([dump()], 'dump.om')]);
  await engine.importFiles([new File([dump({ faulty: true })], 'dump.om')], { db: 'same' });
});
afterAll(() => Promise.all(running.map((server) => server.kill())));

it.each(['prometheus', 'victoriametrics'])(
  'a changed value, a lost sample and an extra series are all that differs from %s',
  async (product) => {
    const found = await engine.compareAll(against(servers[product]), RANGE);
    expect(found).toMatchObject({
      failures: [],
      patterns: [],
      checked: { metrics: 8, series: 284 },
      metrics: [
        { name: 'up', onlyLeft: 0, onlyRight: SCRAPES, different: 0, series: 1 },
        { name: 'bytes_total', onlyLeft: 0, onlyRight: 0, different: 1 },
        { name: 'fraction', onlyLeft: 1, onlyRight: 0, different: 0 },
      ],
    });
    const rounding = found.notes.some(({ text }) => /rounds.*no NaN, so 1,600 such/.test(text));
    expect(rounding).toBe(product === 'victoriametrics');
  },
);

it.each<[string, number, object]>([
  ['an error', 500, { status: 'error', error: 'boom' }],
  ['a warning', 200, { warnings: ['store is down'] }],
  ['a flag', 200, { isPartial: true }],
])('a request that fails with %s is not counted as missing data', async (_, status, body) => {
  const proxy = await startStandIn(async ({ pathname, search }, response) => {
    const empty = { status: 'success', data: { resultType: 'matrix', result: [] } };
    if (search.includes('tiny'))
      response.writeHead(status).end(JSON.stringify({ ...empty, ...body }));
    else {
      const answer = await fetch(servers.prometheus.url + pathname + search);
      response.writeHead(answer.status).end(await answer.text());
    }
  });
  onTestFinished(proxy.stop);
  const sides = against({ ...servers.prometheus, url: proxy.url });
  expect(await engine.compareAll(sides, { ...RANGE, match: '{host="web17"}' })).toMatchObject({
    outcome: 'error',
    failures: [{ name: 'tiny' }],
    metrics: [{ name: 'fraction' }],
  });
});

describe('the cause of a difference in equal data', () => {
  async function causesOf(query: string, server: Server, dialect?: string) {
    const steps = { start: START + 10 * 60_000, end: START + 20 * 60_000, step: 60_000 };
    const { causes } = await engine.compare(against(server, 'same', dialect), { query, ...steps });
    const wording = { names: { left: 'L', right: 'R' }, time: String };
    return causes.map((cause) => describeCause(cause, wording).detail);
  }

  it('is the default step of a subquery', async () => {
    const query = 'max_over_time(fraction{host="web1"}[5m:])';
    expect(await causesOf(query, servers.prometheus)).toEqual([
      expect.stringContaining('L takes 1m and R takes 15s'),
    ]);
  });

  it('is the rule of a dialect', async () => {
    const other = servers.prometheus.version?.startsWith('2') ? '3' : '2';
    expect(
      await causesOf('count_over_time(up{host="web0"}[1m])', servers.prometheus, other),
    ).toEqual([
      expect.stringMatching(/^Prometheus 2 includes a sample on the window’s left edge\. `count/),
    ]);
    expect(await causesOf('delta(fraction{host="web1"}[1m])', servers.victoriametrics)).toEqual([
      expect.stringMatching(/^VictoriaMetrics does not extrapolate/),
    ]);
  });
});
