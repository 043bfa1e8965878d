import { countCardinality, type CardinalityRequest } from '../console/cardinality';
import { findMeasurement } from '../console/lookup';
import { parseFilter } from '../console/parse-condition';
import { doubtsAbout, firstRows, MAX_ROWS, resolveColumns, titlesOf } from '../console/select';
import type { RowTable } from '../console/select';
import { eachMetric } from '../model/scan';
import { Pacer, type Task } from '../model/task';
import { ALL_TIME } from '../model/time';
import { compileMatchers } from '../promql/syntax/matchers';
import { parseSelector } from '../promql/syntax/parse';
import { MetricReader } from '../store/scan/metric-reader';
import type { EngineContext } from './context';

const EXAMPLES = 5;

interface MeasurementRef {
  db: string;
  measurement: string;
}

/** `filter` is a condition as it would follow WHERE. */
type Filtered = MeasurementRef & { filter: string };

/** What the Data screen shows of the inside of a database. */
export function inspection({ store }: Pick<EngineContext, 'store'>) {
  return {
    /** Names the damaged catalogs of a database. What they list is missing from every answer. */
    damage: (db: string) => store.read((snapshot) => snapshot.damage(db)),

    cardinality: (request: CardinalityRequest, task: Task = {}) =>
      store.read((snapshot) => countCardinality(snapshot.reader(request.db), request, task)),

    /** The series that PromQL finds in a measurement. */
    countSeries: ({ db, measurement }: MeasurementRef, task: Task = {}) =>
      store.read(async (snapshot) => {
        const reader = new MetricReader(snapshot.parts(db), snapshot.settings, measurement);
        let count = 0;
        const metrics = reader.metricNames();
        for await (const { set } of eachMetric(reader, { metrics }, new Pacer(task.signal)))
          count += set.count;
        return count;
      }),

    /** How many series a selector picks, and the first few. */
    previewSeries: ({ db, selector }: { db: string; selector: string }, task: Task = {}) =>
      store.read(async (snapshot) => {
        const filters = compileMatchers(parseSelector(selector));
        const set = await snapshot.reader(db).select(filters, ALL_TIME, new Pacer(task.signal));
        const length = Math.min(set.count, EXAMPLES);
        return { count: set.count, examples: Array.from({ length }, (_, i) => set.labels(i)) };
      }),

    browseRows: (request: Filtered & { newest: boolean; limit: number }, task: Task = {}) =>
      store.read(async (snapshot): Promise<RowTable> => {
        const { db, measurement, newest } = request;
        const predicate = parseFilter(request.filter);
        const summary = findMeasurement(snapshot, db, measurement);
        const columns = resolveColumns(summary, ['*']);
        const batches = snapshot.rows(db, measurement, predicate, new Pacer(task.signal));
        const count = Math.min(request.limit, MAX_ROWS);
        return {
          columns: titlesOf(columns),
          ...(await firstRows(batches, columns, { count, newest })),
          warnings: [...doubtsAbout(predicate, summary), ...snapshot.damage(db)],
        };
      }),

    /** For each part, the fragments that the filter reads. */
    fragmentMap: ({ db, measurement, filter }: Filtered) =>
      store.read((snapshot) => snapshot.fragmentMap(db, measurement, parseFilter(filter))),
  };
}
