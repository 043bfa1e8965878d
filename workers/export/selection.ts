import type { MeasurementSummary } from '../model/catalog';
import { FerulaError } from '../model/errors';
import type { ExportRequest } from '../model/export-report';
import { EVERY_ROW } from '../model/predicate';
import { eachMetric, type LabelFilter } from '../model/scan';
import type { Pacer } from '../model/task';
import { DEFAULT_DIALECT } from '../promql/dialect';
import { compileMatchers } from '../promql/syntax/matchers';
import { parseSelector } from '../promql/syntax/parse';
import { MetricReader } from '../store/scan/metric-reader';
import type { Snapshot } from '../store/snapshot';

/** The data that an export asks for. */
export class Selection {
  readonly measurements: MeasurementSummary[];
  /** Sorted; '' stands for the series that have no name. */
  readonly metrics: string[];
  /** How many values `series` has passed over because a later one shares their millisecond. */
  hidden = 0;
  private readonly reader: MetricReader;
  private readonly filters: LabelFilter[];

  constructor(
    readonly snapshot: Snapshot,
    readonly request: ExportRequest,
  ) {
    const { db, measurement, selector } = request;
    const [damage] = snapshot.damage(db);
    if (damage) throw new FerulaError('damaged', damage);
    const isWanted = (name: string) => measurement === undefined || name === measurement;
    this.measurements = snapshot.measurements(db).filter(({ name }) => isWanted(name));
    if (this.measurements.length === 0) {
      const missing = measurement === undefined ? 'data' : `measurement "${measurement}"`;
      throw new FerulaError('input', `Database "${db}" holds no ${missing}. Check the name.`);
    }
    this.reader = new MetricReader(snapshot.parts(db), snapshot.settings, measurement);
    this.metrics = ['', ...this.reader.metricNames()];
    this.filters =
      selector === undefined ? [] : compileMatchers(parseSelector(selector, DEFAULT_DIALECT));
  }

  async *series(metrics: readonly string[], pacer: Pacer) {
    for await (const { set } of eachMetric(
      this.reader,
      { metrics, filters: this.filters },
      pacer,
    )) {
      for (let i = 0; i < set.count; i++) {
        yield { labels: set.labels(i), samples: set.samples(i) };
        if (pacer.due()) await pacer.pause();
      }
      this.hidden += set.losses.hidden;
    }
  }

  /** Counts the values of text fields. */
  async texts(pacer: Pacer): Promise<number> {
    let count = 0;
    for (const { name, fields } of this.measurements) {
      if (!fields.some(({ type }) => type === 'string')) continue;
      for await (const batch of this.snapshot.rows(this.request.db, name, EVERY_ROW, pacer)) {
        for (const { type, values } of batch.fields) if (type === 'string') count += values.length;
      }
    }
    return count;
  }
}
