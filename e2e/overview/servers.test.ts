import { expect, onTestFinished, test } from 'vitest';
import { openEngine } from '../../workers/engine/testing/stored';
import { describeMetrics } from '../../workers/model/metric-kind';
import { HOUR } from '../../workers/model/time';
import { startPrometheus, startVictoriaMetrics } from '../servers';

const END = Date.UTC(2024, 2, 1, 12);
const METRICS: Record<string, (scrape: number) => number> = {
  jobs_total: (i) => 3 * i,
  netstat_InSegs: (i) => 1000 + i * i,
  queue: (i) => i % 7,
  limit: () => 9,
};

function exposition(unit: number): string {
  const lines = Object.entries(METRICS).flatMap(([name, read]) =>
    ['a', 'b'].flatMap((job) =>
      Array.from(
        { length: 300 },
        (_, i) => `${name}{job="${job}"} ${read(i)} ${(END - (299 - i) * 15_000) / unit}\n`,
      ),
    ),
  );
  return lines.join('');
}

async function startFilledVictoriaMetrics() {
  const server = await startVictoriaMetrics();
  await fetch(`${server.url}/api/v1/import/prometheus`, { method: 'POST', body: exposition(1) });
  await server.flush();
  return server;
}

test.each([
  ['Prometheus', () => startPrometheus({ openMetrics: `${exposition(1000)}# EOF\n` })],
  ['VictoriaMetrics', startFilledVictoriaMetrics],
])('%s tells which metrics move, and how', async (_, start) => {
  const server = await start();
  onTestFinished(server.stop);
  const engine = await openEngine();
  const ref = { kind: 'remote', server: { url: server.url } } as const;
  const metrics = describeMetrics(Object.keys(METRICS), []);
  const glance = () => engine.glance(ref, { metrics, labels: {}, start: END - HOUR, end: END });
  await expect
    .poll(glance, { timeout: 15_000 })
    .toMatchObject([
      { series: 2, moves: true, reading: 'rate', interval: expect.closeTo(15_000, -3) },
      { moves: true, reading: 'rate' },
      { moves: true, reading: 'value' },
      { moves: false },
    ]);
});
