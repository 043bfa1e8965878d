import { FerulaError, isKind, messageOf } from '../../model/errors';
import { METRIC_NAME } from '../../model/labels';
import type { ResultSeries } from '../../model/result';
import type { RawSeries } from '../../model/scan';
import type { Server } from '../../model/server';
import type { MetricMetadata } from '../../model/source';
import { Pacer, type Task } from '../../model/task';
import type { TimeRange } from '../../model/time';
import { send, wait } from '../http';
import { attempt } from '../identify';
import { traitsOf } from '../products';
import { queryRawSamples } from '../raw-samples';
import { createRemoteSource } from '../source';
import type { ReadMatcher } from '../wire/read';
import { deliver } from './deliver';
import { inBatches, readLocalPage, survey, type LocalSelection, type Survey } from './local-pages';
import {
  addArrivals,
  checkArrival,
  countName,
  NOTHING_CHECKED,
  type Arrival,
  type Loss,
} from './verify';
import { WRITE_FORMATS } from './write-formats';
import { pushFormatsOf, type PushFormat } from './write-url';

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
  /** Samples that the format cannot carry, or the server not store. */
  skipped: number;
  span?: TimeRange;
  /** What querying the server showed afterwards, or why it could not be asked. */
  check: Arrival | { failure: string };
}

/** Writes local samples to a server, oldest first, then asks for them: some servers accept and drop. */
export async function pushSamples(push: Push, task: Task = {}): Promise<PushReport> {
  if (!pushFormatsOf(push.server).includes(push.format)) {
    throw new FerulaError('input', 'Line protocol cannot reach a metric store. Use remote write.');
  }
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
  const { carries, encode, describe } = WRITE_FORMATS[push.format];
  const countCarried = (series: RawSeries) => {
    const isCarried = carries(server, series);
    return series.samples.times.reduce((count, _, i) => count + Number(isCarried(i)), 0);
  };
  let [done, sent] = [0, 0];
  try {
    for (const page of found.pages) {
      for (const batch of inBatches(await readLocalPage(push, page, pacer), page)) {
        const carried = batch.reduce((sum, series) => sum + countCarried(series), 0);
        const call = encode(server, batch);
        if (carried > 0) await deliver(server, { ...call, url, signal: task.signal });
        sent += carried;
        done += batch.reduce((sum, series) => sum + series.samples.times.length, 0);
        task.onProgress?.({ done, total: found.samples, rows: sent, subject: 'Sending' });
      }
    }
    // The samples matter most, and not every server takes metadata.
    const call = sent > 0 && push.metadata.length > 0 && describe?.(server, push.metadata);
    if (call) await attempt(send(server, { ...call, url, signal: task.signal }));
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
  const { settles, lossy } = traitsOf(push.server);
  const settled = Date.now() + settles;
  const wasSent = (series: RawSeries) => WRITE_FORMATS[push.format].carries(push.server, series);
  const mayYetCome = (loss: Loss) => !(lossy && loss === 'nan');
  let total = NOTHING_CHECKED;
  for (const [done, page] of pages.entries()) {
    task.onProgress?.({ done, total: pages.length, subject: 'Checking that it arrived' });
    const sent = await readLocalPage(push, page, pacer);
    const look = async () => {
      const stored: ResultSeries[][] = [];
      for (const matchers of [push.matchers, ...(lossy ? countSelectors(sent, push) : [])]) {
        stored.push((await queryRawSamples(source, matchers, page, task.signal)).series);
      }
      return checkArrival(sent, stored.flat(), wasSent);
    };
    let arrival = await look();
    while (arrival.losses.some(mayYetCome) && Date.now() < settled) {
      await wait(CHECK_AGAIN_AFTER, task.signal);
      arrival = await look();
    }
    total = addArrivals(total, arrival);
  }
  return total;
}

/** From 1.143, VictoriaMetrics keeps a native histogram as `_bucket`, `_count` and `_sum`. */
function countSelectors(sent: readonly RawSeries[], { matchers }: Push): ReadMatcher[][] {
  const natives = sent.filter(({ samples }) => samples.histograms);
  return [...new Set(natives.map(({ labels }) => countName(labels)))].map((value) => [
    { name: METRIC_NAME, op: '=', value },
    ...matchers.filter(({ name }) => name !== METRIC_NAME),
  ]);
}
