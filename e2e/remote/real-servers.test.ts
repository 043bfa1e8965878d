import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { createEngine } from '../../workers/engine/engine';
import type { Histogram } from '../../workers/model/histogram/histogram';
import type { RawSeries } from '../../workers/model/scan';
import type { Server } from '../../workers/model/server';
import { createMemoryStore } from '../../workers/persist/memory';
import { send } from '../../workers/remote/http';
import { identifyServer } from '../../workers/remote/identify';
import { createRemoteSource } from '../../workers/remote/source';
import { defaultWriteUrl, type PushFormat } from '../../workers/remote/transfer/write-url';
import {
  startPrometheus,
  startVictoriaMetrics,
  type RunningServer,
  type VictoriaMetrics,
} from '../servers';
import { counters, END, START } from './counters';

let running: [RunningServer, VictoriaMetrics];
let prometheus: Server;
let victoria: Server;

beforeAll(async () => {
  running = await Promise.all([
    startPrometheus({
      openMetrics: counters(),
      config: 'global:\n  external_labels: { region: north }\n',
      flags: [
        '--enable-feature=native-histograms',
        '--query.max-samples=40000',
        '--storage.remote.read-sample-limit=600',
      ],
    }),
    startVictoriaMetrics({ flags: ['-httpAuth.username=ann', '-httpAuth.password=päss'] }),
  ]);
  const identified = async (server: Server) => ({ ...server, ...(await identifyServer(server)) });
  prometheus = await identified({ url: running[0].url });
  victoria = await identified({
    url: running[1].url,
    auth: { kind: 'basic', user: 'ann', password: 'päss' },
  });
});
afterAll(() => Promise.all(running.map((server) => server.kill())));

describe('a server as a source', () => {
  it('is identified', () => {
    expect(prometheus).toMatchObject({
      product: 'prometheus',
      version: expect.stringMatching(/^[23]\.\d+\.\d+$/),
    });
    expect([victoria.product, victoria.version]).toEqual(['victoriametrics', undefined]);
  });

  it('lists, and reads every spelling of a value', async () => {
    const source = createRemoteSource(prometheus);
    const match = ['requests_total{host!="c"}'];
    expect(await source.series({ match, limit: 1 })).toEqual([
      { __name__: 'requests_total', host: 'a' },
    ]);
    expect(await source.labelNames({ match })).toEqual(['__name__', 'host']);
    expect(await source.labelValues({ label: 'host', match })).toEqual(['a', 'b']);
    expect(await source.metadata({})).toEqual([]);
    const long = `${'0+'.repeat(1500)}7`;
    for (const [query, value] of [
      ['NaN', NaN],
      ['+Inf', Infinity],
      ['-Inf', -Infinity],
      ['-0', -0],
      ['1e-7', 1e-7],
      [long, 7],
    ] as const) {
      const { series } = await source.query({ query: `vector(${query})`, time: START + 1 });
      expect([series[0].times[0], series[0].values[0]]).toEqual([START + 1, value]);
    }
  });

  it('splits a range of over 11,000 points, unless that would change its meaning', async () => {
    const source = createRemoteSource(prometheus);
    const range = { start: START, end: END, step: 301 };
    const [{ times, values }] = (await source.queryRange({ query: 'time()', ...range })).series;
    const steps = Array.from({ length: 23_921 }, (_, i) => START + i * 301);
    expect([...times]).toEqual(steps);
    expect([...values]).toEqual(steps.map((time) => time / 1000));
    await expect(source.queryRange({ query: 'requests_total @ end()', ...range })).rejects.toThrow(
      '11,000 points',
    );
  });

  it('says what failed, and what to do', async () => {
    const ask = (server: Server, query = 'up') =>
      createRemoteSource(server).query({ query, time: END });
    await expect(ask(prometheus, 'sum(')).rejects.toThrow(
      /as invalid \(400\): .*parse error.*Correct the query/,
    );
    await expect(ask(prometheus, 'requests_total + on() requests_total')).rejects.toThrow(
      /could not run the query \(422\)/,
    );
    await expect(ask(victoria, 'sum(')).rejects.toThrow(/as invalid.*Correct the query/);
    await expect(ask({ url: victoria.url })).rejects.toThrow(
      /asks for credentials \(401\).*Give it a user/,
    );
    await expect(ask({ ...victoria, auth: { kind: 'bearer', token: 'wrong' } })).rejects.toThrow(
      'did not accept the credentials',
    );
    for (const server of [prometheus, victoria]) {
      const astray = { ...server, url: `${server.url}/astray` };
      await expect(ask(astray)).rejects.toThrow(/no such API at this path.*Check the path prefix/);
      await expect(identifyServer(astray)).rejects.toThrow(`there is one under ${server.url}.`);
    }
  });
});

const HISTOGRAM: Histogram = {
  ...{ schema: 1, count: 10, sum: 12.5, zeroThreshold: 0.001, zeroCount: 1 },
  positive: { indexes: [-1, 0, 3], counts: [2, 3, 1] },
  negative: { indexes: [2], counts: [3] },
  customValues: [],
  hint: 'unknown',
};

function seriesAt(start: number): RawSeries[] {
  const times = Float64Array.of(start, start + 1001, start + 2000, start + 3000);
  const values = Float64Array.of(1.5, NaN, 1.2345678901234567, 0);
  return [
    {
      labels: { __name__: 'odd', path: 'a "b",c=d é' },
      samples: { times, values, stale: Uint8Array.of(0, 0, 0, 1) },
    },
    {
      labels: { __name__: 'odd', region: 'north' },
      samples: { times, values: Float64Array.of(1, 2, 3, 4) },
    },
    {
      labels: { __name__: 'odd_native' },
      samples: { times: times.slice(0, 1), values: Float64Array.of(0), histograms: [HISTOGRAM] },
    },
  ];
}

async function pushed(
  server: Server,
  format: PushFormat,
  start: number,
  selector = '{__name__=~"odd.*"}',
) {
  const engine = await createEngine(createMemoryStore());
  await engine.writeSeries({ db: 'here', series: seriesAt(start) });
  const request = {
    server,
    format,
    url: defaultWriteUrl(server, format),
    db: 'here',
    selector,
  };
  // VictoriaMetrics would otherwise take seconds to make the samples searchable.
  const flush = () => void send(victoria, { url: `${victoria.url}/internal/force_flush` });
  const onProgress = server.product === 'victoriametrics' ? flush : undefined;
  return { engine, report: await engine.push(request, { onProgress }) };
}

describe('moving data', () => {
  it('brings NaN, staleness markers and native histograms back, without external labels', async () => {
    const start = END + 86_400_000;
    const { engine, report } = await pushed(prometheus, 'remote-write', start);
    expect(report).toMatchObject({
      sent: 9,
      skipped: 0,
      check: { found: 8, changed: 0, missing: 0 },
    });

    const request = { selector: '{__name__=~"odd.*"}', start, end: start + 3000 };
    const pulled = await engine.pull({ ...request, server: prometheus, db: 'read' });
    expect(pulled).toMatchObject({ method: 'remote-read', series: 3, samples: 8, staleMarkers: 1 });
    const queried = await engine.pull({
      ...request,
      server: { ...prometheus, product: 'thanos' },
      db: 'query',
    });
    expect(queried).toMatchObject({ method: 'query', series: 3, samples: 8, staleMarkers: 0 });

    const against = (db: string) =>
      engine.compare(
        { left: { kind: 'local', db }, right: { kind: 'remote', server: prometheus } },
        { query: request.selector, start, end: start + 5000, step: 500, relative: 0 },
      );
    expect((await against('read')).counts).toMatchObject({ matches: 3, differs: 0 });
    expect(await against('query')).toMatchObject({
      counts: { matches: 2, differs: 1 },
      firstDifference: start + 3000,
      causes: [{ kind: 'selection' }],
    });

    await expect(pushed(prometheus, 'remote-write', START)).rejects.toThrow(
      /out of bounds.*Push to an empty server/,
    );
  });

  it('pulls in shorter pages when the server finds one too large', async () => {
    const engine = await createEngine(createMemoryStore());
    const request = {
      server: prometheus,
      selector: 'requests_total',
      start: START,
      end: END,
      db: 'prom',
    };
    expect(await engine.pull(request)).toMatchObject({
      method: 'remote-read',
      series: 3,
      samples: 1443,
    });

    const stop = new AbortController();
    const task = { signal: stop.signal, onProgress: () => stop.abort() };
    await expect(engine.pull({ ...request, db: 'other' }, task)).rejects.toMatchObject({
      kind: 'canceled',
    });
    expect(await engine.databases()).toMatchObject([{ name: 'prom', rows: 1443 }]);
  });

  it('writes line protocol that VictoriaMetrics finds under the same names', async () => {
    const { report } = await pushed(victoria, 'line-protocol', START);
    expect(report).toMatchObject({
      sent: 6,
      skipped: 3,
      check: { found: 6, changed: 1, missing: 0 },
    });
  });

  it('takes a NaN from VictoriaMetrics for the staleness marker that it is', async () => {
    const start = END + 86_400_000;
    const floats = '{__name__="odd"}';
    const { engine, report } = await pushed(victoria, 'remote-write', start, floats);
    expect(report.check).toMatchObject({ found: 6, missing: 1, losses: ['nan'] });
    const range = { start, end: start + 3000 };
    const pulled = await engine.pull({ server: victoria, selector: floats, db: 'back', ...range });
    expect(pulled).toMatchObject({ samples: 6, staleMarkers: 1 });
    const back = { kind: 'local', db: 'back' } as const;
    const { series } = await engine.query(back, { query: 'sum(odd)', time: range.end });
    expect([...series[0].values]).toEqual([4]);
    const sides = { left: back, right: { kind: 'remote', server: victoria } } as const;
    expect((await engine.compareAll(sides, range)).outcome).toBe('same');
  });

  it('notices samples that were accepted and dropped', async () => {
    const beyondRetention = Date.now() + 30 * 86_400_000;
    // Taken for a Prometheus, it is not given time to settle.
    const { report } = await pushed(
      { ...victoria, product: 'prometheus' },
      'remote-write',
      beyondRetention,
    );
    expect(report).toMatchObject({
      sent: 9,
      check: { found: 0, missing: 8, firstMissing: { time: beyondRetention } },
    });
  });
});
