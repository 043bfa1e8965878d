import { expectList, expectObject, expectTexts, fromEnvelope, readLabels } from '../model/envelope';
import { compareLabels, compareText, isPlainLabelName } from '../model/labels';
import type { Result } from '../model/result';
import type { Server } from '../model/server';
import type { Listing, MetricMetadata, QueryOptions, Source } from '../model/source';
import type { Task } from '../model/task';
import { DAY } from '../model/time';
import { reaches } from '../promql/dialect';
import { callApi, type Parameters } from './call-api';
import { traitsOf } from './products';
import { joinPieces, splitRange } from './split-range';

/** Lets the server report its own timeout, which says more than ours. */
const TIMEOUT_GRACE = 1000;

const seconds = (time: number) => time / 1000;
/** Servers truncate fractional seconds in a duration, but read milliseconds exactly. */
const duration = (ms: number) => (ms % 1000 === 0 ? String(ms / 1000) : `${Math.round(ms)}ms`);

/** A server behind the same interface as a local database. Creating one makes no request. */
export function createRemoteSource(server: Server): Source {
  async function evaluate(route: string, options: QueryOptions, when: Parameters, task?: Task) {
    const { query, timeout, lookback } = options;
    const traits = traitsOf(server);
    const parameters = {
      query,
      ...when,
      ...traits.exact,
      ...(timeout && { timeout: duration(timeout) }),
      ...(lookback &&
        Object.fromEntries(traits.lookback.map((name) => [name, duration(lookback)]))),
    };
    const began = performance.now();
    const limits = { signal: task?.signal, timeout: timeout ? timeout + TIMEOUT_GRACE : undefined };
    const result = fromEnvelope(await callApi(server, route, parameters, limits));
    result.stats.milliseconds = performance.now() - began;
    if (lookback) result.warnings.push(...lookbackWarnings(server));
    return result;
  }

  async function list(route: string, listing: Listing, task?: Task): Promise<unknown> {
    // Without bounds, or with a start of 0, VictoriaMetrics searches only recent data.
    const { start = 1, end = Infinity, match, limit } = listing;
    const parameters = {
      'match[]': match,
      start: seconds(Number.isFinite(start) ? start || 1 : 1),
      end: seconds(Number.isFinite(end) ? end : Date.now() + 2 * DAY),
      limit: limit || undefined,
    };
    return (await callApi(server, route, parameters, { signal: task?.signal })).data;
  }

  async function listTexts(route: string, listing: Listing, task?: Task): Promise<string[]> {
    return cut(expectTexts(await list(route, listing, task), 'list').sort(compareText), listing);
  }

  return {
    query: (request, task) => evaluate('query', request, { time: seconds(request.time) }, task),

    async queryRange(request, task) {
      const pieces = splitRange(request);
      const results: Result[] = [];
      for (const { start, end } of pieces) {
        const when = { start: seconds(start), end: seconds(end), step: duration(request.step) };
        results.push(await evaluate('query_range', request, when, task));
        if (pieces.length > 1) task?.onProgress?.({ done: results.length, total: pieces.length });
      }
      return joinPieces(results);
    },

    async series(listing, task) {
      const match = listing.match?.length ? listing.match : ['{__name__!=""}'];
      const found = expectList(await list('series', { ...listing, match }, task), 'list');
      return cut(found.map(readLabels).sort(compareLabels), listing);
    },

    labelNames: (listing, task) => listTexts('labels', listing, task),

    labelValues: (listing, task) =>
      listTexts(`label/${labelInPath(server, listing.label)}/values`, listing, task),

    async metadata(filter, task) {
      const parameters = { metric: filter.metric, limit: filter.limit || undefined };
      const { data } = await callApi(server, 'metadata', parameters, { signal: task?.signal });
      return cut(readMetadata(data), filter);
    },

    timeSpan: () => Promise.resolve(undefined),
  };
}

function lookbackWarnings({ product, version = '3' }: Server): string[] {
  if (product === 'mimir') {
    return ['A Mimir built before March 2026 ignores a query’s lookback, and uses its own.'];
  }
  return product === 'prometheus' && !reaches(version, '2.43')
    ? ['Prometheus before 2.43 ignores a query’s lookback, and used its own.']
    : [];
}

/** Older servers ignore `limit`. */
function cut<T>(items: T[], { limit }: { limit?: number }): T[] {
  return limit ? items.slice(0, limit) : items;
}

/** More servers read percent-encoding than the `U__` escape, so that is kept for names that need it. */
function labelInPath(server: Server, name: string): string {
  const needsEscape = /\/|^\.+$/.test(name) && server.product !== 'thanos';
  if (isPlainLabelName(name) || !needsEscape) return encodeURIComponent(name);
  const escape = (char: string) => (char === '_' ? '__' : `_${char.codePointAt(0)?.toString(16)}_`);
  return `U__${name.replace(/[^a-zA-Z\d:]/gu, escape)}`;
}

function readMetadata(data: unknown): MetricMetadata[] {
  return Object.entries(expectObject(data ?? {}, 'metadata'))
    .sort(([a], [b]) => compareText(a, b))
    .flatMap(([metric, entries]) =>
      expectList(entries, 'metadata').map((entry) => {
        const { type = 'unknown', help = '', unit = '' } = expectObject(entry, 'metadata');
        return { metric, type: String(type), help: String(help), unit: String(unit) };
      }),
    );
}
