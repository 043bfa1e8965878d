import { FerulaError, isKind, messageOf } from '../../model/errors';
import type { RawSeries } from '../../model/scan';
import type { Server } from '../../model/server';
import type { MetricMetadata } from '../../model/source';
import { Pacer, type Task } from '../../model/task';
import type { TimeRange } from '../../model/time';
import { wait } from '../http';
import { traitsOf } from '../products';
import { queryRawSamples } from '../raw-samples';
import { createRemoteSource } from '../source';
import type { ReadMatcher } from '../wire/read';
import { deliver } from './deliver';
import { inBatches, readLocalPage, survey, type LocalSelection, type Survey } from './local-pages';
import { addArrivals, checkArrival, NOTHING_CHECKED, type Arrival } from './verify';
import { WRITE_FORMATS } from './write-formats';
import type { PushFormat } from './write-url';

const CHECK_AGAIN_AFTER = 1000;

interface Push extends LocalSelection {
  server: Server;
  url: string;
  format: PushFormat;
  /** The same selection as `filters`, to ask the server for. */
  matchers: readonly ReadMatcher[];
  metadata: MetricMetadata[];
}

export interface PushReport {
  series: number;
  sent: number;
  /** Samples that the format cannot carry. */
  skipped: number;
  span?: TimeRange;
  /** What querying the server showed afterwards, or why it could not be asked. */
  check: Arrival | { failure: string };
}

/** Writes local samples to a server, oldest first, then asks for them: some servers accept and drop. */
export async function pushSamples(push: Push, task: Task = {}): Promise<PushReport> {
  const pacer = new Pacer(task.signal);
  const found = await survey(push, pacer);
  const sent = await sendPages(push, found, pacer, task);
  const check = await checkPages(push, found.pages, pacer, task).catch((error: unknown) => {
    if (isKind(error, 'canceled')) throw error;
    return { failure: messageOf(error) };
  });
  const last = found.pages.at(-1);
  const span = last && { start: found.pages[0].start, end: last.end };
  return { series: found.series, sent, skipped: found.samples - sent, span, check };
}

async function sendPages(push: Push, found: Survey, pacer: Pacer, task: Task): Promise<number> {
  const { server, url } = push;
  const { carries, encode } = WRITE_FORMATS[push.format];
  const countCarried = (series: RawSeries) => {
    const isCarried = carries(series);
    return series.samples.times.reduce((count, _, i) => count + Number(isCarried(i)), 0);
  };
  let [done, sent] = [0, 0];
  try {
    for (const page of found.pages) {
      for (const batch of inBatches(await readLocalPage(push, page, pacer), page)) {
        const carried = batch.reduce((sum, series) => sum + countCarried(series), 0);
        const call = encode(server, batch, sent === 0 ? push.metadata : []);
        if (carried > 0) await deliver(server, { ...call, url, signal: task.signal });
        sent += carried;
        done += batch.reduce((sum, series) => sum + series.samples.times.length, 0);
        task.onProgress?.({ done, total: found.samples, rows: sent, subject: 'Sending' });
      }
    }
    return sent;
  } catch (error) {
    if (sent === 0 || !(error instanceof FerulaError)) throw error;
    const partial = `The server had accepted ${sent} of ${found.samples} samples by then, and keeps them.`;
    throw new FerulaError(error.kind, `${error.message} ${partial}`, error.detail);
  }
}

async function checkPages(
  push: Push,
  pages: TimeRange[],
  pacer: Pacer,
  task: Task,
): Promise<Arrival> {
  const source = createRemoteSource(push.server);
  const settled = Date.now() + traitsOf(push.server).settles;
  let total = NOTHING_CHECKED;
  for (const [done, page] of pages.entries()) {
    task.onProgress?.({ done, total: pages.length, subject: 'Checking that it arrived' });
    const sent = await readLocalPage(push, page, pacer);
    const look = async () => {
      const { series } = await queryRawSamples(source, push.matchers, page, task.signal);
      return checkArrival(sent, series, WRITE_FORMATS[push.format].carries);
    };
    let arrival = await look();
    while (arrival.missing > 0 && Date.now() < settled) {
      await wait(CHECK_AGAIN_AFTER, task.signal);
      arrival = await look();
    }
    total = addArrivals(total, arrival);
  }
  return total;
}
