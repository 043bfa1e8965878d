import { isKind } from '../../model/errors';
import { isPlainLabelName } from '../../model/labels';
import type { Listing, MetricMetadata } from '../../model/source';
import { HttpError } from '../failures';
import { invalidParameter, missingParameter } from '../parameters';
import { success, truncate } from '../responses';
import { GET_OR_POST, type Call, type Route } from '../route';

export const LISTING_ROUTES: Route[] = [
  {
    methods: GET_OR_POST,
    paths: ['/series'],
    answer(call) {
      if (call.parameters.all('match[]').length === 0) missingParameter('match[]');
      return list(call, (listing) => call.engine.series(call.source, listing, call.task));
    },
  },
  {
    methods: GET_OR_POST,
    paths: ['/labels'],
    answer: (call) =>
      list(call, (listing) => call.engine.labelNames(call.source, listing, call.task)),
  },
  {
    methods: GET_OR_POST,
    paths: ['/label/:name/values'],
    answer(call) {
      const { engine, source, task } = call;
      const label = readLabelName(call);
      return list(call, (listing) => engine.labelValues(source, { ...listing, label }, task));
    },
  },
  { methods: GET_OR_POST, paths: ['/metadata'], answer: listMetadata },
];

/** The series that `match[]`, `start` and `end` pick. */
export function readSelection({ parameters }: Call) {
  return {
    match: parameters.all('match[]'),
    start: parameters.time('start'),
    end: parameters.time('end'),
  };
}

async function list<T>(call: Call, read: (listing: Listing) => Promise<T[]>): Promise<Response> {
  const limit = call.version.has('listingLimit') ? call.parameters.limit() : undefined;
  // One more than the limit shows whether any were left out.
  const all = await read({ ...readSelection(call), limit: limit && limit + 1 }).catch((error) => {
    throw isKind(error, 'parse') ? invalidParameter('match[]', error.message) : error;
  });
  const { items, warnings } = truncate(all, limit);
  return success(items, warnings);
}

function readLabelName({ path, version }: Call): string {
  if (version.has('utf8Names')) return unescapeName(path.name);
  if (isPlainLabelName(path.name)) return path.name;
  throw new HttpError(400, `invalid label name: ${JSON.stringify(path.name)}`);
}

/** Undoes the `U__` escape, which lets any name stand in a path. A faulty one is a plain name. */
function unescapeName(name: string): string {
  if (!/^U__([^_]|__|_(10|[\da-f])?[\da-f]{1,4}_)*$/i.test(name) || name[0] !== 'U') return name;
  return name
    .slice(3)
    .replace(/_([^_]*)_/g, (_, hex) => (hex ? String.fromCodePoint(parseInt(hex, 16)) : '_'));
}

/** Here a limit of 0 means none at all, and a negative one no limit. */
async function listMetadata({ engine, parameters, source, task, version }: Call) {
  const limit = parameters.integer('limit') ?? -1;
  const perMetric = version.has('limitPerMetric')
    ? (parameters.integer('limit_per_metric') ?? 0)
    : 0;
  const all = await engine.metadata(source, { metric: parameters.text('metric') }, task);
  const byMetric = new Map<string, Omit<MetricMetadata, 'metric'>[]>();
  for (const { metric, type, help, unit } of all) {
    const entries = byMetric.get(metric) ?? [];
    if (perMetric <= 0 || entries.length < perMetric) entries.push({ type, help, unit });
    byMetric.set(metric, entries);
  }
  return success(Object.fromEntries([...byMetric].slice(0, limit < 0 ? undefined : limit)));
}
