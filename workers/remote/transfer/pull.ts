import type { Server } from '../../model/server';
import type { Task } from '../../model/task';
import { DAY, type TimeRange } from '../../model/time';
import { reaches } from '../../promql/dialect';
import { callApi } from '../call-api';
import { attempt } from '../identify';
import { traitsOf } from '../products';
import { isTooLarge } from '../refusals';
import type { ReadMatcher } from '../wire/read';
import type { Selection } from './queried-series';
import { byQuery, byRemoteRead, remoteRead, type Page } from './read-page';

const FIRST_PAGE = 5 * 60_000;
const SHORTEST_PAGE = 1000;
const SAMPLES_PER_PAGE = 500_000;

export type PullMethod = 'remote-read' | 'query';

/** Remote read where it can be reached: a server may lack it, and a browser is seldom let in. */
export async function choosePullMethod(
  server: Server,
  matchers: readonly ReadMatcher[],
  time: number,
  signal?: AbortSignal,
): Promise<PullMethod> {
  if (!traitsOf(server).remoteRead) return 'query';
  const range = { start: time, end: time };
  const trial = await attempt(remoteRead({ server, matchers, signal, ...range }, range));
  return trial ? 'remote-read' : 'query';
}

/** The first versions of Prometheus to store native histograms drop them from remote read, silently. */
async function dropsHistograms({ server, signal }: Selection): Promise<boolean> {
  if (server.product !== 'prometheus' || reaches(server.version ?? '3', '2.44')) return false;
  const flags = await attempt(callApi(server, 'status/flags', {}, { signal }));
  return !flags || JSON.stringify(flags.data).includes('native-histograms');
}

/** Reads a range oldest first, sizing each page by the one before and by what the server refuses. */
export async function* pullPages(
  server: Server,
  request: TimeRange & { matchers: readonly ReadMatcher[]; method: PullMethod },
  task: Task = {},
): AsyncGenerator<Page> {
  const { start, end, matchers, method } = request;
  const selection = { server, matchers, start, end, signal: task.signal };
  const read =
    method === 'query'
      ? byQuery(selection)
      : byRemoteRead(selection, await dropsHistograms(selection));
  let longest = Math.max(DAY, Math.ceil((end - start) / 200));
  let [length, rows] = [FIRST_PAGE, 0];
  for (let from = start; from <= end;) {
    const range = { start: from, end: Math.min(end, from + length - 1) };
    const page = await read(range).catch((error: unknown) => {
      if (!isTooLarge(error) || length <= SHORTEST_PAGE) throw error;
    });
    if (!page) {
      longest = length = Math.ceil((range.end - range.start + 1) / 2);
      continue;
    }
    yield page;
    const samples = page.series.reduce((sum, one) => sum + one.samples.times.length, 0);
    rows += samples;
    from = range.end + 1;
    task.onProgress?.({ done: from - start, total: end + 1 - start, rows });
    const growth = Math.min(4, SAMPLES_PER_PAGE / samples);
    length = Math.min(longest, Math.max(SHORTEST_PAGE, Math.ceil(length * growth)));
  }
}
