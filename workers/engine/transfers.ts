import { SeriesWriter } from '../ingest/series-writer';
import { FerulaError } from '../model/errors';
import { labelsKey, labelValue, METRIC_NAME } from '../model/labels';
import { declarations } from '../model/metric-kind';
import type { Server } from '../model/server';
import type { MetricMetadata } from '../model/source';
import { Pacer, type Task } from '../model/task';
import type { TimeRange } from '../model/time';
import { DEFAULT_DIALECT } from '../promql/dialect';
import { compileMatchers } from '../promql/syntax/matchers';
import { parseSelector } from '../promql/syntax/parse';
import { serverName } from '../remote/address';
import { attempt } from '../remote/identify';
import { createRemoteSource } from '../remote/source';
import { survey } from '../remote/transfer/local-pages';
import { choosePullMethod, pullPages, type PullMethod } from '../remote/transfer/pull';
import { pushSamples, type PushReport } from '../remote/transfer/push';
import type { PushFormat } from '../remote/transfer/write-url';
import type { Snapshot } from '../store/snapshot';
import type { Store } from '../store/store';
import { rangeOf } from './local-source';

export interface PullRequest extends TimeRange {
  server: Server;
  selector: string;
  db: string;
}

export interface PullReport {
  method: PullMethod;
  series: number;
  samples: number;
  /** Counted apart from `samples`. */
  staleMarkers: number;
  /** These may say that data is missing. */
  warnings: string[];
}

export interface PushSelection extends Partial<TimeRange> {
  db: string;
  selector: string;
}

export interface PushRequest extends PushSelection {
  server: Server;
  format: PushFormat;
  /** Where the server takes that format. */
  url: string;
}

/** Copies raw samples into a database as one import: all of them, or none if anything fails. */
export async function pull(
  store: Store,
  request: PullRequest,
  task: Task = {},
): Promise<PullReport> {
  const { server, selector, start, end } = request;
  const db = request.db.trim();
  if (db === '') throw new FerulaError('input', 'Name the database to pull into.');
  const matchers = parseSelector(selector);
  const method = await choosePullMethod(server, matchers, end, task.signal);
  const metadata = await attempt(createRemoteSource(server).metadata({}, { signal: task.signal }));

  return store.write(async (tx) => {
    const name = `${selector.trim()} from ${serverName(server)}`;
    const writer = tx.beginImport({ kind: 'pull', name });
    const pulled = new SeriesWriter(writer, new Pacer(task.signal));
    const [series, metrics, warnings] = [new Set<string>(), new Set<string>(), new Set<string>()];
    let [rows, staleMarkers] = [0, 0];
    for await (const page of pullPages(server, { start, end, matchers, method }, task)) {
      for (const warning of page.warnings) warnings.add(warning);
      for (const { labels, samples } of page.series) {
        series.add(labelsKey(labels));
        metrics.add(labelValue(labels, METRIC_NAME));
        rows += samples.times.length;
        staleMarkers += samples.stale?.reduce((sum, flag) => sum + flag, 0) ?? 0;
        await pulled.add(db, labels, samples);
      }
    }
    await pulled.flush();
    writer.describe(db, describing(metrics, metadata ?? []));
    const samples = rows - staleMarkers;
    return { method, series: series.size, samples, staleMarkers, warnings: [...warnings] };
  }, task.signal);
}

/** Metadata is kept by family, whose series may carry a suffix. */
function describing(metrics: Set<string>, all: readonly MetricMetadata[]): MetricMetadata[] {
  const declarationOf = declarations(all);
  return [...new Set([...metrics].flatMap((metric) => declarationOf(metric) ?? []))];
}

function select(snapshot: Snapshot, selection: PushSelection) {
  const matchers = parseSelector(selection.selector);
  const filters = compileMatchers(matchers, DEFAULT_DIALECT);
  return { reader: snapshot.reader(selection.db), matchers, filters, range: rangeOf(selection) };
}

export function previewPush(store: Store, selection: PushSelection, task: Task = {}) {
  return store.read(async (snapshot) => {
    const { series, samples } = await survey(select(snapshot, selection), new Pacer(task.signal));
    return { series, samples };
  });
}

/** On a pinned snapshot: what a server has been sent cannot be taken back to start over. */
export function push(store: Store, request: PushRequest, task: Task = {}): Promise<PushReport> {
  const { server, format, url } = request;
  return store.pin(async (snapshot) => {
    const selection = select(snapshot, request);
    const { reader, filters, range } = selection;
    const set = await reader.select(filters, range, new Pacer(task.signal));
    const { codes, values } = set.column(METRIC_NAME);
    const metrics = new Set([...new Set(codes)].map((code) => values[code]));
    const metadata = describing(metrics, await snapshot.metadata(request.db));
    return pushSamples({ ...selection, server, format, url, metadata }, task);
  });
}
