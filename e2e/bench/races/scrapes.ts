import { setTimeout as sleep } from 'node:timers/promises';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  serveExporter,
  startFerula,
  startPrometheus,
  temporaryFolder,
  type RunningServer,
} from '../../servers';
import { peakResident } from '../contestants/contestant';
import { megabytes, printTable } from '../table';
import { clusterTargets } from '../workloads/cluster';

const TARGETS = 20;
const INTERVAL = 5;
/** Long enough for the head to be made into parts, and for retention to drop some. */
const MINUTES = Number(process.env.FERULA_BENCH_MINUTES ?? 8);

async function valueOf({ url }: RunningServer, query: string): Promise<number> {
  const answer = await fetch(`${url}/api/v1/query?${new URLSearchParams({ query })}`);
  return Number((await answer.json()).data.result[0]?.value[1] ?? 0);
}

/** `ferula serve --scrape` beside Prometheus, both scraping the same exporters at the same time. */
export async function raceScrapes(): Promise<void> {
  /** When each server asked each target. */
  const asked = new Map<string, number[]>();
  const exporters = await Promise.all(
    clusterTargets(TARGETS, 0).map(({ series }, target) => {
      const lines = series.map(({ name, labels, next }) => {
        const own = Object.entries(labels).filter(
          ([label]) => label !== 'job' && label !== 'instance',
        );
        return { text: `${name}{${own.map(([label, value]) => `${label}="${value}"`)}} `, next };
      });
      return serveExporter(({ headers }, response) => {
        const key = `${headers['user-agent']?.split('/')[0]} ${target}`;
        asked.set(key, [...(asked.get(key) ?? []), Date.now()]);
        response.writeHead(200, { 'content-type': 'text/plain; version=0.0.4' });
        response.end(lines.map(({ text, next }) => `${text}${next()}\n`).join(''));
      });
    }),
  );
  const targets = JSON.stringify(exporters.map(({ address }) => address));
  const config = `scrape_configs: [{ job_name: node, scrape_interval: ${INTERVAL}s, static_configs: [{ targets: ${targets} }] }]`;
  const folder = temporaryFolder();
  await writeFile(join(folder, 'prometheus.yml'), config);
  const options = [
    '--data',
    join(folder, 'data'),
    '--scrape',
    join(folder, 'prometheus.yml'),
    '--retention',
    '4m',
  ];
  const servers = {
    Prometheus: await startPrometheus({ config }),
    Ferula: await startFerula(['serve', ...options]),
  };

  const rows = [
    ['scrapes'],
    ['missed scrapes'],
    ['failed scrapes'],
    ['peak memory, half way'],
    ['peak memory'],
  ];
  const failed = { Prometheus: 0, Ferula: 0 };
  for (let minute = 1; minute <= MINUTES; minute++) {
    await sleep(60_000);
    for (const [name, server] of Object.entries(servers)) {
      failed[name as keyof typeof failed] += await valueOf(
        server,
        'sum(count_over_time(up[1m]) - sum_over_time(up[1m]))',
      );
      if (minute === Math.ceil(MINUTES / 2)) rows[3].push(megabytes(peakResident(server.pid)));
    }
  }
  for (const [name, server] of Object.entries(servers)) {
    const own = [...asked].filter(([key]) => key.startsWith(name));
    if (own.length !== TARGETS)
      throw new Error(`${name} scraped ${own.length} of ${TARGETS} targets.`);
    const gaps = own.flatMap(([, times]) =>
      times.map((time, i) => (times[i + 1] ?? Date.now()) - time),
    );
    rows[0].push(name);
    rows[1].push(String(gaps.filter((gap) => gap > 1600 * INTERVAL).length));
    rows[2].push(String(failed[name as keyof typeof failed]));
    rows[4].push(megabytes(peakResident(server.pid)));
  }
  for (const server of [...Object.values(servers), ...exporters]) await server.stop();
  printTable(rows);
}
