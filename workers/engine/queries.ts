import { sampleIntervals } from '../model/sample-interval';
import type { InstantQuery, Listing, RangeQuery, SourceRef } from '../model/source';
import type { Task } from '../model/task';
import type { Steps } from '../model/time';
import { RowPart, type Part } from '../store/part/part';
import type { EngineContext } from './context';

/** To find one series in a row part this large takes about as long as a query of them all. */
const HUGE_ROWS = 500_000;

/** The methods of `Source`, each with the source named first. */
export function queries({ store, source }: EngineContext) {
  return {
    query: async (ref: SourceRef, request: InstantQuery, task?: Task) =>
      source(ref).query(request, task),
    queryRange: async (ref: SourceRef, request: RangeQuery, task?: Task) =>
      source(ref).queryRange(request, task),
    series: async (ref: SourceRef, listing: Listing, task?: Task) =>
      source(ref).series(listing, task),
    labelNames: async (ref: SourceRef, listing: Listing, task?: Task) =>
      source(ref).labelNames(listing, task),
    labelValues: async (ref: SourceRef, listing: Listing & { label: string }, task?: Task) =>
      source(ref).labelValues(listing, task),
    metadata: async (ref: SourceRef, filter: { metric?: string; limit?: number }, task?: Task) =>
      source(ref).metadata(filter, task),
    timeSpan: async (ref: SourceRef, task?: Task) => source(ref).timeSpan(task),

    /** A query that makes a telling first graph of a range. Undefined when it has no metrics. */
    firstQuery: async (ref: SourceRef, steps: Steps, task?: Task) =>
      (await import('../rank/first-query')).firstQuery(source(ref), steps, task),

    /** The shortest time between the samples that some queries read, if the source can tell cheaply. */
    async sampleInterval(ref: SourceRef, queries: readonly string[], task: Task = {}) {
      if (ref.kind !== 'local') return undefined;
      const isHuge = (part: Part) => part instanceof RowPart && part.descriptor.rows > HUGE_ROWS;
      if (store.snapshot().parts(ref.db).some(isHuge)) return undefined;
      const span = await source(ref).timeSpan(task);
      return span && (await sampleIntervals(queries, source(ref), span.bulk, task)).at(0);
    },
  };
}
