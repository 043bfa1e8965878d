import { once } from 'node:events';
import { Agent, request, type IncomingMessage } from 'node:http';
import { seededRandom } from '../../../workers/model/random';
import { encodeWriteRequest, WRITE_HEADERS } from '../../../workers/remote/wire/write';
import {
  startFerula,
  startPrometheus,
  startVictoriaMetrics,
  temporaryFolder,
  waitFor,
  type RunningServer,
} from '../../servers';
import { median, peakResident } from '../contestants/contestant';
import { duration, megabytes, printTable, times } from '../table';

const WRITES = 500;
const NAMES = 500;
const SERIES = 2000;
const INTERVAL = 500;
/** At one write every `INTERVAL`. */
const WRITES_AN_HOUR = 7200;
const START = Date.UTC(2024, 2, 9);

/** Bodies with one sample of every series. A quarter of the series move. */
function* bodies(count: number): Generator<Uint8Array> {
  const random = seededRandom(15);
  const all = Array.from({ length: SERIES }, (_, i) => ({
    labels: {
      __name__: `app_subsystem_metric_${i % NAMES}_total`,
      instance: `10.0.0.${Math.floor(i / NAMES)}:9100`,
      job: 'app',
    },
    moves: random() < 0.25,
    value: Math.floor(random() * 1e6),
  }));
  for (let write = 0; write < count; write++) {
    const times = Float64Array.of(START + write * INTERVAL);
    const series = all.map((one) => {
      if (one.moves) one.value += Math.floor(random() * 1000);
      return { labels: one.labels, samples: { times, values: Float64Array.of(one.value) } };
    });
    yield encodeWriteRequest({ series, metadata: [] });
  }
}

const startFolder = () => startFerula(['serve', '--data', temporaryFolder()]);

/** Remote writes in a row. Only Ferula has each on disk before it answers. */
export async function raceWrites(): Promise<void> {
  const prepared = [...bodies(WRITES)];
  const all = [];
  for (const start of [startPrometheus, startVictoriaMetrics, startFolder]) {
    const server = await start();
    const latencies: number[] = [];
    for (const body of prepared) latencies.push(await write(server, body));
    const memory = peakResident(server.pid);
    await expectWrites(server, WRITES);
    await server.stop();
    const seconds = latencies.reduce((sum, ms) => sum + ms) / 1000;
    all.push({ rate: (WRITES * SERIES) / seconds, latencies, memory });
  }
  const ours = all[2];
  printTable([
    [
      'writes',
      'Prometheus',
      'VictoriaMetrics',
      'Ferula',
      'Ferula ÷ Prometheus',
      'Ferula ÷ VictoriaMetrics',
    ],
    [
      'samples a second',
      ...all.map(({ rate }) => Math.round(rate).toLocaleString('en')),
      ...all.slice(0, 2).map(({ rate }) => times(ours.rate / rate)),
    ],
    ['a write, median', ...all.map(({ latencies }) => duration(median(latencies)))],
    ['a write, worst', ...all.map(({ latencies }) => duration(Math.max(...latencies)))],
    ['peak memory', ...all.map(({ memory }) => megabytes(memory))],
  ]);
}

/** Whether Ferula's memory stays level: an hour's writes, as fast as it takes them. */
export async function raceHourOfWrites(): Promise<void> {
  const server = await startFolder();
  const rows = [['an hour of writes', 'Ferula, peak memory']];
  let written = 0;
  for (const body of bodies(WRITES_AN_HOUR)) {
    await write(server, body);
    if (++written % (WRITES_AN_HOUR / 6) !== 0) continue;
    rows.push([`${(written * INTERVAL) / 60_000} minutes`, megabytes(peakResident(server.pid))]);
  }
  await expectWrites(server, WRITES_AN_HOUR);
  await server.stop();
  printTable(rows);
}

const agent = new Agent({ keepAlive: true });

/** Resolves to how long the server took to acknowledge it. */
async function write({ url }: RunningServer, body: Uint8Array): Promise<number> {
  const began = performance.now();
  const outgoing = request(`${url}/api/v1/write`, {
    method: 'POST',
    headers: WRITE_HEADERS,
    agent,
  });
  const [response] = (await once(outgoing.end(body), 'response')) as [IncomingMessage];
  const answer = await response.toArray();
  if (response.statusCode !== 204) throw new Error(`${url}: ${Buffer.concat(answer)}`);
  return performance.now() - began;
}

/** VictoriaMetrics shows what it was sent only some seconds later. */
async function expectWrites({ url }: RunningServer, writes: number): Promise<void> {
  const query = new URLSearchParams({
    query: `sum(count_over_time(app_subsystem_metric_${NAMES - 1}_total[2h]))`,
    time: String((START + writes * INTERVAL) / 1000),
    nocache: '1',
  });
  await waitFor(`${url} to hold every write`, async () => {
    const { data } = await (await fetch(`${url}/api/v1/query?${query}`)).json();
    return Number(data.result.at(0)?.value[1]) === (writes * SERIES) / NAMES;
  });
}
