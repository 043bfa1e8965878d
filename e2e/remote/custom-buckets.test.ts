import { expect, it, onTestFinished } from 'vitest';
import { createEngine } from '../../workers/engine/engine';
import { createMemoryStore } from '../../workers/persist/memory';
import { identifyServer } from '../../workers/remote/identify';
import { createRemoteSource } from '../../workers/remote/source';
import { hasPrometheus, startPrometheus, waitFor } from '../servers';
import { startStandIn } from './stand-in';

const BOUNDS = ['0.1', '0.5', '1', '3', '+Inf'];

/** One series stays in the first bucket, one in a bucket that looks exponential, and one spreads. */
function scrape(count: number): string {
  const filled = { low: [0], round: [2], spreading: [0, 1, 3, 4].slice(0, count) };
  const lines = Object.entries(filled).flatMap(([kind, buckets]) => [
    ...BOUNDS.map((le, i) => {
      const total = count * buckets.filter((bucket) => bucket <= i).length;
      return `wait_bucket{kind="${kind}",le="${le}"} ${total}`;
    }),
    `wait_sum{kind="${kind}"} ${count}`,
    `wait_count{kind="${kind}"} ${count * buckets.length}`,
  ]);
  return `# TYPE wait histogram\n${lines.join('\n')}\n`;
}

const hasCustomBuckets = await hasPrometheus('3.4');

it.runIf(hasCustomBuckets)('a pull keeps the bounds of custom buckets', async () => {
  const exporter = await startStandIn((_, response, count) =>
    response.writeHead(200, { 'Content-Type': 'text/plain; version=0.0.4' }).end(scrape(count)),
  );
  onTestFinished(exporter.stop);
  const { url, kill } = await startPrometheus({
    flags: ['--enable-feature=native-histograms'],
    config: JSON.stringify({
      global: { scrape_interval: '200ms', convert_classic_histograms_to_nhcb: true },
      scrape_configs: [
        { job_name: 'j', static_configs: [{ targets: [new URL(exporter.url).host] }] },
      ],
    }),
  });
  onTestFinished(kill);
  const server = { url, ...(await identifyServer({ url })) };
  const { times } = await waitFor('six scrapes', async () => {
    const { series } = await createRemoteSource(server).query({
      query: 'up[1m]',
      time: Date.now(),
    });
    return series[0]?.times.length >= 6 && series[0];
  });
  const range = { start: times[0], end: times[5] };

  const engine = await createEngine(createMemoryStore());
  for (const [db, product] of [
    ['read', 'prometheus'],
    ['queried', 'thanos'],
  ] as const) {
    const request = { server: { ...server, product }, selector: '{job="j"}', db, ...range };
    expect((await engine.pull(request)).warnings).toEqual([]);
    const sides = { left: { kind: 'local', db }, right: { kind: 'remote', server } } as const;
    expect((await engine.compareAll(sides, range)).outcome).toBe('same');
    const queries = ['wait', 'sum(rate(wait[5s]))'].map((of) => ({
      query: `histogram_quantile(0.6, ${of})`,
    }));
    expect(await engine.compareList(sides, { queries, ...range, step: 200 })).toMatchObject([
      { outcome: 'same', counts: { matches: 3 } },
      { outcome: 'same' },
    ]);
  }
});
