import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { request, type IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { fromEnvelope } from '../../../workers/model/envelope';
import type { RangeQuery } from '../../../workers/model/source';
import { startPrometheus, startVictoriaMetrics, waitFor, type RunningServer } from '../../servers';
import { lineProtocolFile, openMetricsFile } from '../workloads/files';
import type { Workload } from '../workloads/workload';
import { peakResident, type Contestant } from './contestant';

export async function loadPrometheus({ name, rows }: Workload) {
  const file = openMetricsFile(name, rows);
  const began = performance.now();
  const server = await startPrometheus({ openMetricsFile: file });
  const importTime = performance.now() - began;
  const build = await send(`${server.url}/api/v1/status/buildinfo`);
  return {
    ...contestant(server, importTime),
    version: /\d+\.\d+/.exec(JSON.parse(Buffer.concat(build).toString()).data.version)?.[0],
    storedBytes: () => ownMetric(server, /^prometheus_tsdb_storage_blocks_bytes/),
    answer: async (query: RangeQuery) =>
      fromEnvelope(JSON.parse(Buffer.concat(await queryRange(server, query)).toString())),
  };
}

export async function loadVictoriaMetrics({ name, rows, samples }: Workload): Promise<Contestant> {
  const file = lineProtocolFile(name, rows);
  // It would otherwise add `_value` to the names of Prometheus's data.
  const [first] = rows();
  const server = await startVictoriaMetrics({
    flags: [
      `-influxSkipSingleField=${first.fields[0][0] === 'value'}`,
      '-search.maxUniqueTimeseries=2000000',
      '-search.maxQueryDuration=2m',
    ],
  });
  const began = performance.now();
  await send(`${server.url}/write`, file);
  await waitFor('VictoriaMetrics to hold every row', async () => {
    await server.flush();
    return (await ownMetric(server, /^vm_rows\{type="storage/)) >= samples;
  });
  const importTime = performance.now() - began;

  // It is queried and measured at its best: with its parts merged.
  await send(`${server.url}/internal/force_merge`);
  await waitFor('VictoriaMetrics to merge', async () => {
    // A merge starts some time after it is asked for.
    await sleep(3000);
    return (await ownMetric(server, /^vm_active_(force_)?merges/)) === 0;
  });
  return {
    ...contestant(server, importTime),
    storedBytes: () => ownMetric(server, /^vm_data_size_bytes/),
  };
}

function contestant(server: RunningServer, importTime: number) {
  return {
    importTime,
    async time(query: RangeQuery) {
      const began = performance.now();
      const [start] = await queryRange(server, query);
      const time = performance.now() - began;
      if (start.includes('"result":[]')) throw new Error(`${query.query} found nothing.`);
      return time;
    },
    peakMemory: async () => peakResident(server.pid),
    stop: server.stop,
  };
}

function queryRange(server: RunningServer, { query, start, end, step }: RangeQuery) {
  const times = `start=${start / 1000}&end=${end / 1000}&step=${step / 1000}`;
  return send(
    `${server.url}/api/v1/query_range?nocache=1&${times}&query=${encodeURIComponent(query)}`,
  );
}

/** Adds up the matching lines of the server's own metrics. */
async function ownMetric(server: RunningServer, name: RegExp): Promise<number> {
  const lines = Buffer.concat(await send(`${server.url}/metrics`))
    .toString()
    .split('\n');
  const found = lines.filter((line) => name.test(line));
  if (found.length === 0) throw new Error(`The server has no metric like ${name}.`);
  return found.reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
}

/** Plain `node:http`, without compression, so that the client costs the server as little as can be. */
async function send(url: string, file?: string): Promise<Buffer[]> {
  // Without the header, VictoriaMetrics holds a write whole and refuses a large one.
  const outgoing = request(url, file ? { method: 'POST', headers: { 'stream-mode': '1' } } : {});
  if (file) createReadStream(file, { highWaterMark: 1 << 20 }).pipe(outgoing);
  else outgoing.end();
  const [response] = (await once(outgoing, 'response')) as [IncomingMessage];
  const body = await response.toArray();
  if ((response.statusCode ?? 500) >= 300) throw new Error(`${url}: ${Buffer.concat(body)}`);
  return body;
}
