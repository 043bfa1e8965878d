import { compareLabels, compareText, labelsKey, type Labels } from '../model/labels';
import type { Result } from '../model/result';
import type { SeriesReader, SeriesSet } from '../model/scan';
import type { Listing, Source } from '../model/source';
import { Pacer, type Task } from '../model/task';
import type { TimeRange } from '../model/time';
import { dialectOf } from '../promql/dialect';
import { evaluateInstant, evaluateRange } from '../promql/evaluate';
import type { EngineOptions } from '../promql/options';
import { compileMatchers } from '../promql/syntax/matchers';
import { parseSelector } from '../promql/syntax/parse';
import type { Snapshot } from '../store/snapshot';
import type { Store } from '../store/store';

/**
 * One database as a source, evaluating as the given Prometheus version does. Without a selector,
 * labels are listed a whole part at a time, as Prometheus lists them a block at a time.
 */
export function createLocalSource(
  store: Store,
  db: string,
  version?: string,
  options: EngineOptions = {},
): Source {
  const dialect = dialectOf(version);

  const evaluate = (run: (reader: SeriesReader) => Promise<Result>) =>
    store.read(async (snapshot) => {
      const result = await run(snapshot.reader(db));
      return { ...result, warnings: [...snapshot.damage(db), ...result.warnings] };
    });

  const select = async (snapshot: Snapshot, listing: Listing, pacer: Pacer) => {
    const selectors = listing.match?.length
      ? listing.match.map((text) => compileMatchers(parseSelector(text, dialect), dialect))
      : [[]];
    const sets: SeriesSet[] = [];
    for (const filters of selectors) {
      sets.push(await snapshot.reader(db).select(filters, rangeOf(listing), pacer));
    }
    return sets;
  };

  const list = (
    listing: Listing,
    task: Task | undefined,
    ofAll: (snapshot: Snapshot) => readonly string[] | Promise<readonly string[]>,
    ofSet: (set: SeriesSet) => readonly string[],
  ) =>
    store.read(async (snapshot) => {
      const limit = listing.limit || Infinity;
      if (!listing.match?.length) return (await ofAll(snapshot)).slice(0, limit);
      const sets = await select(snapshot, listing, new Pacer(task?.signal));
      const texts = new Set(sets.flatMap((set) => ofSet(set).slice(0, limit)));
      return [...texts].sort(compareText).slice(0, limit);
    });

  return {
    query: (request, task) =>
      evaluate((reader) => evaluateInstant(reader, request, { ...options, dialect }, task)),
    queryRange: (request, task) =>
      evaluate((reader) => evaluateRange(reader, request, { ...options, dialect }, task)),

    series: (listing, task) =>
      store.read(async (snapshot) => {
        const pacer = new Pacer(task?.signal);
        return listSeries(await select(snapshot, listing, pacer), listing.limit || Infinity, pacer);
      }),

    labelNames: (listing, task) =>
      list(
        listing,
        task,
        (snapshot) => snapshot.reader(db).labelNames(rangeOf(listing)),
        (set) => set.labelNames.filter((name) => set.column(name).codes.some(Boolean)),
      ),

    labelValues: (listing, task) =>
      list(
        listing,
        task,
        (snapshot) => snapshot.reader(db).labelValues(listing.label, rangeOf(listing)),
        (set) => valuesInUse(set, listing.label),
      ),

    metadata: ({ metric, limit }) =>
      store.read(async (snapshot) =>
        (await snapshot.metadata(db))
          .filter((entry) => !metric || entry.metric === metric)
          .slice(0, limit || Infinity),
      ),

    timeSpan: () => store.read((snapshot) => snapshot.timeSpan(db)),
  };
}

export function rangeOf({ start = -Infinity, end = Infinity }: Partial<TimeRange>): TimeRange {
  return { start, end };
}

async function listSeries(sets: readonly SeriesSet[], limit: number, pacer: Pacer) {
  const all: Labels[] = [];
  for (const set of sets) {
    for (let series = 0; series < Math.min(set.count, limit); series++) {
      all.push(set.labels(series));
      if (series % 256 === 0 && pacer.due()) await pacer.pause();
    }
  }
  if (sets.length === 1) return all;
  const distinct = new Map(all.map((labels) => [labelsKey(labels), labels]));
  return [...distinct.values()].sort(compareLabels).slice(0, limit);
}

function valuesInUse(set: SeriesSet, label: string): string[] {
  const { codes, values } = set.column(label);
  const used = new Uint8Array(values.length);
  for (const code of codes) used[code] = 1;
  return values.filter((_, code) => code > 0 && used[code] === 1);
}
