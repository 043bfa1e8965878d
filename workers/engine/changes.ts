import { FerulaError } from '../model/errors';
import type { Labels } from '../model/labels';
import type { Metric } from '../model/metric-kind';
import type { LocalRef, SourceRef } from '../model/source';
import type { Task } from '../model/task';
import { MINUTE, type TimeRange } from '../model/time';
import { dialectOf } from '../promql/dialect';
import { compileMatchers } from '../promql/syntax/matchers';
import { parseSelector } from '../promql/syntax/parse';
import type { Glance, Ranking } from '../rank/public';
import { selectorOf } from '../rank/queries';
import type { Scope } from '../rank/scope';
import type { EngineContext } from './context';

interface Selected extends TimeRange {
  /** A selector. By default, every series. */
  match?: string;
}

export const DEFAULT_CHANGES = 20;
export const MOST_CHANGES = 10_000;

/** Looking over all metrics at once. The code loads on first use. */
export function changes({ store, source }: EngineContext) {
  /** Undefined if the database is empty. */
  async function inScope<T>(
    ref: LocalRef,
    match: string | undefined,
    task: Task | undefined,
    work: (scope: Scope) => Promise<T>,
  ): Promise<T | undefined> {
    const dialect = dialectOf(ref.dialect);
    const filters = match ? compileMatchers(parseSelector(match, dialect), dialect) : [];
    const { Scope } = await import('../rank/scope');
    return store.read(async (snapshot) => {
      const [reader, span] = [snapshot.reader(ref.db), snapshot.timeSpan(ref.db)];
      const metadata = await snapshot.metadata(ref.db);
      return span && work(new Scope({ reader, span, metadata, filters }, task));
    });
  }

  return {
    /** The series that behaved most unusually in a window, best first. */
    async changes(
      ref: LocalRef,
      request: Selected & { limit?: number },
      task?: Task,
    ): Promise<Ranking> {
      const { start, end, match, limit = DEFAULT_CHANGES } = request;
      if (end < start) throw new FerulaError('input', 'The window ends before it starts.');
      if (!Number.isInteger(limit) || limit < 1 || limit > MOST_CHANGES) {
        throw new FerulaError(
          'input',
          `The limit must be a whole number from 1 to ${MOST_CHANGES}.`,
        );
      }
      const { rankChanges } = await import('../rank/changes');
      const ranking = await inScope(ref, match, task, (scope) =>
        rankChanges(scope, { start, end }, limit),
      );
      return ranking ?? { changes: [], shared: [], interval: MINUTE, series: 0 };
    },

    /** How much is changing at each moment of a range. Undefined if it has too few samples. */
    async changeStrip(ref: LocalRef, { start, end, match }: Selected, task?: Task) {
      const { stripOf } = await import('../rank/strip');
      return inScope(ref, match, task, (scope) => stripOf(scope, { start, end }));
    },

    /** Whether each metric moves in a range, and how to draw it, for the series with these labels. */
    async glance(
      ref: SourceRef,
      request: TimeRange & { metrics: readonly Metric[]; labels: Labels },
      task?: Task,
    ): Promise<Glance[]> {
      const { glanceAtServer, glanceAtStored } = await import('../rank/glance');
      if (ref.kind === 'remote') return glanceAtServer(source(ref), request, task);
      const { metrics, labels, start, end } = request;
      const names = metrics.map(({ name }) => name);
      const look = (scope: Scope) => glanceAtStored(scope, names, { start, end });
      return (await inScope(ref, selectorOf(labels), task, look)) ?? [];
    },
  };
}
