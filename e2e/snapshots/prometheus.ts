import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { fromEnvelope } from '../../workers/model/envelope';
import type { Histogram } from '../../workers/model/histogram/histogram';
import { EMPTY_HISTOGRAM } from '../../workers/model/histogram/buckets';
import type { RawSeries } from '../../workers/model/scan';
import { encodeWriteRequest, WRITE_HEADERS } from '../../workers/remote/wire/write';
import { ask, type Query } from '../cli/client';
import { startPrometheus, temporaryFolder } from '../servers';
import { EVERYTHING, linesOf } from './opening';

export type Value = number | Histogram | 'stale';

export function seriesOf(name: string, times: number[], at: (time: number) => Value): RawSeries {
  const all = times.map(at);
  return {
    labels: { __name__: name, place: 'Zürich 🌧' },
    samples: {
      times: Float64Array.from(times),
      values: Float64Array.from(all, (value) => (typeof value === 'number' ? value : 0)),
      stale: Uint8Array.from(all, (value) => +(value === 'stale')),
      histograms: all.map((value) => (typeof value === 'object' ? value : undefined)),
    },
  };
}

/** Its buckets grow with `n`, on both sides and with gaps. A scale that is not whole makes it a float histogram. */
export function histogramOf(n: number, scale = 1): Histogram {
  const side = (indexes: number[]) => ({
    indexes,
    counts: indexes.map((index) => scale * (1 + n * n * (index + 9) ** 3)),
  });
  const [positive, negative] = [side([-2, -1, 4, ...(n % 90 > 40 ? [5, 70] : [])]), side([0, 3])];
  const zeroCount = scale * n;
  const count = [...positive.counts, ...negative.counts].reduce((a, b) => a + b, zeroCount);
  const zeroThreshold = scale === 1 ? 2 ** -20 : 0.001;
  const rest = { schema: 2, sum: n * 1.7 - 9, zeroThreshold, zeroCount, count };
  return { ...EMPTY_HISTOGRAM, ...rest, positive, negative };
}

/** A real Prometheus that takes native histograms, samples out of order, and deletions. */
export async function startWritable(options: { flags?: string[]; openMetrics?: string } = {}) {
  const server = await startPrometheus({
    ...options,
    flags: [
      '--web.enable-admin-api',
      '--enable-feature=native-histograms',
      ...(options.flags ?? []),
    ],
    config: 'storage: { tsdb: { out_of_order_time_window: 2d } }',
  });
  return { ...server, ...clientOf(server) };
}

export function clientOf({ url, pid }: { url: string; pid: number }) {
  async function api(path: string, query: Query = {}, method = 'GET') {
    const { status, body } = await ask(`${url}/api/v1/${path}`, query, method);
    if (status >= 300) throw new Error(`${path}: ${JSON.stringify(body)}`);
    return body;
  }
  return {
    api,
    async write(...series: RawSeries[]) {
      const body = encodeWriteRequest({ series, metadata: [] });
      const answer = await fetch(`${url}/api/v1/write`, {
        method: 'POST',
        headers: WRITE_HEADERS,
        body,
      });
      if (!answer.ok) throw new Error(await answer.text());
    },
    async metric(name: string): Promise<number> {
      const text = await (await fetch(`${url}/metrics`)).text();
      return Number(new RegExp(`^${name} (.+)`, 'm').exec(text)?.[1]);
    },
    lines: async () =>
      linesOf(fromEnvelope(await api('query', { ...EVERYTHING, time: EVERYTHING.time / 1000 }))),
    /** Its data folder as it is at one moment, in a folder named `data`. Gives the folder around that. */
    async copy(): Promise<string> {
      const source: string = (await api('status/flags')).data['storage.tsdb.path'];
      const folder = temporaryFolder();
      process.kill(pid, 'SIGSTOP');
      try {
        cpSync(source, join(folder, 'data'), { recursive: true });
      } finally {
        process.kill(pid, 'SIGCONT');
      }
      return folder;
    },
  };
}
