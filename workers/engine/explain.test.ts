import { beforeAll, describe, expect, it, vi } from 'vitest';
import { diagnoseEmpty } from '../explain/diagnose';
import { Probe } from '../explain/probe';
import type { AnyQuery, EmptyCause, ExplainedNode, Fix } from '../model/explanation';
import type { Source, SourceRef } from '../model/source';
import { createMemoryStore } from '../persist/memory';
import { dialectOf } from '../promql/dialect';
import { parse } from '../promql/syntax/parse';
import { createEngine, type Engine } from './engine';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
/** Samples begin at the epoch, as `load` puts them. */
const DATA = `
load 1m
  http_requests_total{job="api", instance="api-1:80", status="200"} 0+60x600
  http_requests_total{job="api", instance="api-1:80", status="500"} 0+6x600
  http_requests_total{job="web", instance="web-1:80", status="200"} 0+30x600
  limit{job="api", tier="gold"} 5x600
  lat_bucket{job="api", le="1"} 0+1x600
  lat_bucket{job="api", le="+Inf"} 0+2x600
  late _x300 1x10
  gone 1x10 stale
  patchy 1x10 _x200 1x10
  once _x7 1
load 1h
  hourly_total 0+10x10
`;
const ref: SourceRef = { kind: 'local', db: 'prom' };
let engine: Engine;

beforeAll(async () => {
  engine = await createEngine(createMemoryStore());
  await engine.importFiles([new File([DATA], 'data.test')], {});
});

const run = (request: AnyQuery) =>
  'time' in request ? engine.query(ref, request) : engine.queryRange(ref, request);

function apply(fix: Fix, request: AnyQuery): AnyQuery {
  if ('query' in fix) return { ...request, query: fix.query };
  if ('time' in request) return { ...request, time: fix.time };
  return { ...request, ...fix.range, step: Math.ceil((fix.range.end - fix.range.start) / 250) };
}

describe('an empty result', () => {
  /** The query, its cause, words of the message, and the query after the first fix if that differs. */
  const CASES: [string, EmptyCause, string, string?][] = [
    ['lat_bucket{le="1.0"}', 'matcher', 'is spelled "1". Prometheus 3', 'lat_bucket{le="1"}'],
    [
      'sum(rate(http_reqeusts_total[5m]))',
      'unknown-metric',
      'no metric named http_reqeusts_total',
      'sum(rate(http_requests_total[5m]))',
    ],
    ['lat{le="1",} offset 1m', 'unknown-metric', 'named lat', 'late{le="1"} offset 1m'],
    ['{"HTTP_requests"}', 'unknown-metric', 'HTTP_requests', 'http_requests_total'],
    [
      'http_requests_total{job="web",status="500"}',
      'matcher',
      'status="500" removes every series of http_requests_total{job="web"}',
      'http_requests_total{job="web", status="200"}',
    ],
    [
      'http_requests_total{jbo="api"}',
      'matcher',
      'has a label jbo',
      'http_requests_total{job="api"}',
    ],
    [
      'http_requests_total{status="5.."}',
      'matcher',
      'are "200", "500"',
      'http_requests_total{status=~"5.."}',
    ],
    ['limit{tier!="gold"}', 'matcher', 'tier!="gold" removes', 'limit'],
    [
      'http_requests_total{instance=~"api"}',
      'anchored-regex',
      'whole value',
      'http_requests_total{instance=~"api.*"}',
    ],
    [
      'http_requests_total{instance=~"api*"}',
      'anchored-regex',
      'whole value',
      'http_requests_total{instance=~"api.*"}',
    ],
    [
      '{__name__=~"requests|zzz"}',
      'anchored-regex',
      'whole value',
      '{__name__=~".*(requests|zzz).*"}',
    ],
    ['late', 'outside-range', 'begins 3h later'],
    ['gone offset 30m', 'outside-range', 'ends'],
    ['max_over_time(late[10m:1m] offset 1h)', 'outside-range', 'begins'],
    ['late @ 60', 'outside-range', 'begins', 'late'],
    ['hourly_total', 'sparse-samples', 'about 1h apart', 'last_over_time(hourly_total[1h])'],
    ['patchy', 'sparse-samples', 'a gap of 3h'],
    [
      'rate(http_requests_total[1m])',
      'short-window',
      'needs two samples',
      'rate(http_requests_total[4m])',
    ],
    [
      'rate(http_requests_total[2 * 30s])',
      'short-window',
      'about 1m apart',
      'rate(http_requests_total[4m])',
    ],
    ['increase(hourly_total[5m])', 'short-window', 'about 1h apart', 'increase(hourly_total[4h])'],
    ['deriv(limit[5m:5m])', 'short-window', "subquery's step is 5m", 'deriv(limit[20m:5m])'],
    [
      'http_requests_total / limit',
      'unmatched-labels',
      'only the left has instance, status; only the right has tier',
      'http_requests_total / on (job) group_left () limit',
    ],
    [
      'http_requests_total{status="500"} / http_requests_total{status="200"}',
      'unmatched-labels',
      'status is "500" on the left and "200" on the right',
      'http_requests_total{status="500"} / on (instance, job) http_requests_total{status="200"}',
    ],
    [
      'limit / sum(limit)',
      'unmatched-labels',
      'only the left has job, tier',
      'limit / on () sum(limit)',
    ],
    ['abs(limit > 9)', 'filtered', 'are all 5', 'abs(limit)'],
    ['limit unless limit', 'filtered', 'removes them all', 'limit'],
    ['absent(limit)', 'filtered', 'has some', 'limit'],
    [
      'histogram_quantile(0.9, sum(rate(lat_bucket[5m])))',
      'no-buckets',
      'drops the le label',
      'histogram_quantile(0.9, sum by (le) (rate(lat_bucket[5m])))',
    ],
    [
      'http_requests_total{code="500"}',
      'matcher',
      'a label code',
      'http_requests_total{status="500"}',
    ],
    ['max_over_time(limit[1m:1h])', 'short-window', 'runs every 1h', 'max_over_time(limit[4h:1h])'],
    ['rate(limt[5m] anchored)', 'unknown-metric', 'named limt', 'rate(limit[5m] anchored)'],
    ['topk(0, limit)', 'other', 'topk is given series', 'limit'],
  ];
  /** These have a second cause, which the next diagnosis names. */
  const NEEDS_MORE = ['lat{le="1",} offset 1m', 'late @ 60'];

  describe.each([{ time: 2.5 * HOUR }, { start: 2.25 * HOUR, end: 2.5 * HOUR, step: MINUTE }])(
    'at %j',
    (times) => {
      it.each(CASES)('%s is %s', async (query, cause, words, fixed) => {
        const request = { query, ...times };
        expect((await run(request)).series).toEqual([]);
        const diagnosis = await engine.diagnose(ref, request);
        expect(diagnosis).toMatchObject({ cause, message: expect.stringContaining(words) });
        const mended = (diagnosis?.fixes ?? []).map((fix) => apply(fix, request));
        expect(mended[0].query).toBe(fixed ?? query);
        if (NEEDS_MORE.includes(query)) return;
        for (const next of mended)
          expect((await run(next)).series, JSON.stringify(next)).not.toEqual([]);
      });
    },
  );

  it('names a staleness marker', async () => {
    expect(await engine.diagnose(ref, { query: 'gone', time: 12 * MINUTE })).toMatchObject({
      cause: 'stale',
    });
  });

  it('names a step that jumps over the samples', async () => {
    const request = { query: 'once', start: 0, end: 10 * HOUR, step: HOUR };
    const diagnosis = await engine.diagnose(ref, request);
    expect(diagnosis?.message).toContain('fall between steps');
    for (const fix of diagnosis?.fixes ?? [])
      expect((await run(apply(fix, request))).series).toHaveLength(1);
  });

  it('reads little of a server, which cannot tell when it has data', async () => {
    let longest = 0;
    const server: Source = {
      query: (request) => engine.query(ref, request),
      async queryRange(request) {
        const result = await engine.queryRange(ref, request);
        if (result.series.length > 0) longest = Math.max(longest, request.end - request.start);
        return result;
      },
      series: (listing) => engine.series(ref, listing),
      labelNames: (listing) => engine.labelNames(ref, listing),
      labelValues: (listing) => engine.labelValues(ref, listing),
      metadata: (filter) => engine.metadata(ref, filter),
      timeSpan: async () => undefined,
    };
    const diagnose = (query: string, time: number) =>
      diagnoseEmpty(new Probe(server, { query, time }), parse(query, dialectOf(undefined)));
    expect((await diagnose('patchy', HOUR))?.message).toContain('a gap of 3h');
    expect((await diagnose('limit', 15 * HOUR))?.message).toContain('ends 5h earlier');
    expect(longest).toBeLessThan(24 * HOUR);

    expect(await diagnose('limit', 1000 * HOUR)).toMatchObject({
      message: 'limit exists, but has no sample within 1w of this time range.',
      fixes: [],
    });
    const now = vi.spyOn(Date, 'now').mockReturnValue(5 * HOUR);
    const found = await diagnose('limit', -1000 * HOUR).finally(() => now.mockRestore());
    expect(found?.fixes).toMatchObject([{ label: 'Go to the last hour', time: 5 * HOUR }]);
  });

  it('points at the matcher to blame', async () => {
    const diagnosis = await engine.diagnose(ref, { query: '1 + limit{job="api", a="b"}', time: 0 });
    expect(diagnosis?.span).toEqual({ from: 21, to: 26 });
  });

  it('says when there is no data at all, and nothing when there is an answer', async () => {
    const request = { query: 'limit', time: 0 };
    expect(await engine.diagnose({ kind: 'local', db: 'none' }, request)).toMatchObject({
      cause: 'no-data',
      databases: ['prom'],
    });
    expect(await engine.diagnose(ref, request)).toBeUndefined();
  });
});

describe('explain', () => {
  const flatten = (node: ExplainedNode): ExplainedNode[] => [
    node,
    ...node.children.flatMap(flatten),
  ];
  const explain = async (query: string) =>
    flatten(await engine.explain(ref, { query, start: HOUR, end: 2 * HOUR, step: MINUTE }));

  it('gives each node a sentence, its series and its cost', async () => {
    const nodes = await explain(
      'sum by (job) (rate(http_requests_total{status=~"2.."}[5m] offset 1m)) > (0.7)',
    );
    expect(
      nodes.map(({ title, measured, sentence }) => [title, measured?.series, sentence]),
    ).toEqual([
      ['>', 1, 'Keeps the points where the left side is greater than the right.'],
      ['sum by (job)', 2, 'The sum of the series, for each job.'],
      ['rate()', 2, expect.stringContaining('increase per second')],
      [
        'http_requests_total{status=~"2.."}[5m] offset 1m',
        2,
        'The last 5m of samples of each http_requests_total series where status matches "2..", moved back by 1m.',
      ],
      ['0.7', undefined, 'A constant number.'],
    ]);
    expect(nodes[3].measured).toMatchObject({ fragmentsRead: 1, fragmentsTotal: 1 });
  });

  it('shows a failure at the node where it began', async () => {
    const nodes = await explain('abs(http_requests_total / on (job) http_requests_total)');
    expect(nodes.map(({ error, measured }) => (error ? 'failed' : measured?.series))).toEqual([
      undefined,
      'failed',
      3,
      3,
    ]);
  });
});
