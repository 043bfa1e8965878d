import type { ServerResponse } from 'node:http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createEngine } from '../../workers/engine/engine';
import { EMPTY_HISTOGRAM } from '../../workers/model/histogram/buckets';
import type { Server } from '../../workers/model/server';
import { createMemoryStore } from '../../workers/persist/memory';
import { send } from '../../workers/remote/http';
import { identifyServer } from '../../workers/remote/identify';
import { serverDialect } from '../../workers/remote/products';
import { createRemoteSource } from '../../workers/remote/source';
import { deliver } from '../../workers/remote/transfer/deliver';
import { WRITE_FORMATS } from '../../workers/remote/transfer/write-formats';
import { pushFormatsOf } from '../../workers/remote/transfer/write-url';
import { encodeReadResponse } from '../../workers/remote/wire/read';
import { startStandIn } from './stand-in';

const UP = { query: 'up', time: 1000 };
const success = (data: unknown, more = {}) => JSON.stringify({ status: 'success', data, ...more });
const EMPTY = { resultType: 'vector', result: [] };

async function standIn(answer: Parameters<typeof startStandIn>[0]) {
  const server = await startStandIn(answer);
  onTestFinished(server.stop);
  return server;
}

describe('each failure has its own sentence and next step', () => {
  it.each<[string, (response: ServerResponse) => unknown, RegExp]>([
    [
      'forbidden',
      (r) => r.writeHead(403).end('no'),
      /forbids this request \(403\): no\. Check the tenant/,
    ],
    [
      'unauthorized',
      (r) => r.writeHead(401).end('no org id'),
      /Give it a tenant, in the header X-Scope-OrgID/,
    ],
    [
      'login-page',
      (r) => r.end('\n<!doctype html><form>'),
      /web page in place of JSON.*gets past the login/,
    ],
    [
      'login-page',
      (r) => r.writeHead(302, { Location: '/login' }).end(),
      /redirect, to a login page/,
    ],
    [
      'rate-limited',
      (r) => r.writeHead(429, { 'Retry-After': '7' }).end(),
      /too many requests \(429\)\. Wait 7 s/,
    ],
    [
      'unavailable',
      (r) => r.writeHead(503).end('Service Unavailable'),
      /is unavailable \(503\).*starting or overloaded/,
    ],
    [
      'timeout',
      (r) => r.writeHead(503).end('{"errorType":"timeout","error":"slow"}'),
      /timed out \(503\): slow/,
    ],
    ['too-large', (r) => r.writeHead(413).end(), /too large \(413\)\. Ask for less/],
    ['timeout', (r) => r.writeHead(504).end('<html>'), /timed out \(504\)\. Ask for fewer/],
    [
      'server-error',
      (r) => r.writeHead(500).end('boom'),
      /reported an error \(500\): boom\. Look in its log/,
    ],
    ['bad-answer', (r) => r.end('OK'), /did not answer with the JSON/],
    ['bad-answer', (r) => r.end(success({ resultType: 'vector', result: 5 })), /unreadable result/],
    ['unreachable', (r) => r.write('{"sta', () => r.destroy()), /the connection broke off/],
  ])('%s %#', async (code, answer, sentence) => {
    const { url } = await standIn((_, response) => answer(response));
    await expect(createRemoteSource({ url }).query(UP)).rejects.toMatchObject({
      message: expect.stringMatching(sentence),
      detail: { code },
    });
  });

  it('gives up on a silent server, or sooner when canceled', async () => {
    const stop = new AbortController();
    const { url } = await standIn(({ pathname }) => pathname.endsWith('query') && stop.abort());
    await expect(send({ url }, { url, timeout: 20 })).rejects.toThrow('did not answer within 20ms');
    await expect(createRemoteSource({ url }).query(UP, stop)).rejects.toMatchObject({
      kind: 'canceled',
    });
  });

  it('does not repeat a secret that the server echoes', async () => {
    const { url } = await standIn((_, response) => response.writeHead(401).end('bad token s3cret'));
    const source = createRemoteSource({ url, auth: { kind: 'bearer', token: 's3cret' } });
    await expect(source.query(UP)).rejects.toThrow(
      'did not accept the credentials (401): bad token ….',
    );
  });
});

describe('servers that are known from their documentation', () => {
  it.each([
    [{ version: '0.43.0', revision: 'a' }, 'thanos', '3.5'],
    [{ version: '0.37.2', revision: 'a' }, 'thanos', '2.55'],
    [{ application: 'Grafana Mimir', version: '2.14.0', revision: 'a' }, 'mimir', undefined],
    [{ version: '3.5.0', revision: 'a' }, 'prometheus', '3.5.0'],
    [{ version: '2.24.0' }, 'unknown', undefined],
    [undefined, 'opengemini', '2.50'],
  ])('takes the build %j for %s', async (build, product, dialect) => {
    const { url } = await standIn(({ pathname }, response) => {
      if (pathname === '/api/v1/query') return response.end(success(EMPTY));
      if (build) return response.end(success(build));
      return pathname === '/query' ? response.end('{"results":[]}') : response.writeHead(404).end();
    });
    const identity = await identifyServer({ url });
    expect([identity.product, serverDialect(identity)]).toEqual([product, dialect]);
  });

  it('sends the tenant, the token and openGemini’s scope, and passes warnings on', async () => {
    const notes = { warnings: ['partial'], infos: ['note'] };
    const { url, requests } = await standIn(({ pathname }, response) =>
      response.end(success(pathname.endsWith('values') ? [] : EMPTY, notes)),
    );
    const server: Server = {
      ...{ url, product: 'opengemini', db: 'd', rp: 'r', metricStore: 'm' },
      auth: { kind: 'bearer', token: 't' },
      tenant: { header: 'THANOS-TENANT', value: 'blue' },
    };
    const source = createRemoteSource(server);
    expect(await source.query({ ...UP, lookback: 1001 })).toMatchObject(notes);
    await source.labelValues({ label: 'a/b_c' });
    expect(requests[0].headers).toMatchObject({
      authorization: 'Bearer t',
      'thanos-tenant': 'blue',
    });
    expect(requests[0].url).toBe(
      '/prometheus/m/api/v1/query?db=d&rp=r&query=up&time=1&lookback-delta=1001ms',
    );
    expect(requests[1].url).toContain('/label/U__a_2f_b__c/values?');
  });
});

describe('moving data to and from openGemini', () => {
  const samples = { times: Float64Array.of(1000), values: Float64Array.of(1) };
  const seriesOf = (host: string) => ({ labels: { __name__: 'up', host }, samples });

  it('leaves out the series that a loose matcher brings', async () => {
    const series = ['web1', 'web10'].map(seriesOf);
    const { url } = await standIn(({ pathname }, response) =>
      response.end(
        pathname.endsWith('read')
          ? encodeReadResponse([series])
          : success(series.map(({ labels }) => labels)),
      ),
    );
    const engine = await createEngine(createMemoryStore());
    const request = { selector: '{host="web1"}', start: 0, end: 2000, db: 'prom' };
    const report = await engine.pull({ ...request, server: { url, product: 'opengemini' } });
    expect(report).toMatchObject({ method: 'remote-read', series: 1 });
  });

  it('names a metric in a tag, sends metadata apart, and keeps histograms back', () => {
    const server = { url: '', product: 'opengemini' } as const;
    const { 'line-protocol': lines, 'remote-write': remote } = WRITE_FORMATS;
    expect(lines.encode(server, [seriesOf('a')]).body).toBe('up,__name__=up,host=a value=1 1000\n');
    expect(String(remote.describe?.(server, []).search)).toBe('metadata=true');
    const native = { labels: {}, samples: { ...samples, histograms: [EMPTY_HISTOGRAM] } };
    expect(remote.carries(server, native)(0)).toBe(false);
    expect(pushFormatsOf({ ...server, metricStore: 'm' })).toEqual(['remote-write']);
  });
});

describe('a write', () => {
  it.each([
    [
      'opengemini',
      '/write',
      '{"error":"database not found: prom"}',
      /run `CREATE DATABASE "prom"`/,
    ],
    ['mimir', '/api/v1/push/influx/write', '', /-distributor.influx-endpoint-enabled/],
  ] as const)(
    'that %s answers with 404 gets its own advice',
    async (product, path, body, advice) => {
      const { url } = await standIn((_, response) => response.writeHead(404).end(body));
      await expect(deliver({ url, product }, { url: url + path, body: 'x' })).rejects.toThrow(
        advice,
      );
    },
  );

  it.each([
    [[500, 429, 204], 3, undefined],
    [[400, 204], 1, /\(400\)/],
    [[200], 1, /login page/],
    [[503], 6, /unavailable/],
  ])('answered with %j is sent %i times', async (statuses, count, failure) => {
    const { url, requests } = await standIn((_, response, n) => {
      const status = statuses[Math.min(n, statuses.length) - 1];
      response.writeHead(status).end(status === 200 ? '<html>' : '');
    });
    const sending = expect(deliver({ url }, { url, body: 'x' }, 1));
    await (failure ? sending.rejects.toThrow(failure) : sending.resolves.toBeUndefined());
    expect(requests).toHaveLength(count);
  });
});
