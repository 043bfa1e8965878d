import { compareText, METRIC_NAME } from '../model/labels';
import { describeMetrics, type Metric } from '../model/metric-kind';
import { eachMetric, type LabelFilter, type SeriesReader } from '../model/scan';
import type { DataSpan, MetricMetadata } from '../model/source';
import { Pacer, type Task } from '../model/task';
import { ALL_TIME, HOUR, MINUTE, overlaps, type TimeRange } from '../model/time';
import { firstInterval } from './tracks';

/** One state of a database, and which of its series are asked about. */
export interface Stored {
  reader: SeriesReader;
  metadata: readonly MetricMetadata[];
  span: DataSpan;
  filters: readonly LabelFilter[];
}

const SAMPLED_METRICS = 5;

/** Walks over the stored series that are asked about, one metric at a time. */
export class Scope {
  readonly pacer: Pacer;
  private readonly metrics: Map<string, Metric>;

  constructor(
    private readonly stored: Stored,
    private readonly task: Task = {},
  ) {
    const { reader, metadata, filters } = stored;
    const asked = describeMetrics(reader.metricNames(), metadata).filter((metric) =>
      filters.every(({ name, matches }) => name !== METRIC_NAME || matches(metric.name)),
    );
    asked.sort((a, b) => compareText(familyOf(a), familyOf(b)));
    this.metrics = new Map(asked.map((metric) => [metric.name, metric]));
    this.pacer = new Pacer(task.signal);
  }

  /** When there is data, without strays unless they are what `range` looks at. */
  spanAround(range: TimeRange): TimeRange {
    const { bulk, start, end } = this.stored.span;
    return overlaps(bulk, range) ? bulk : { start, end };
  }

  async *visit(
    range: TimeRange,
    metrics = [...this.metrics.keys()],
    report = this.task.onProgress,
  ) {
    const { reader, filters } = this.stored;
    const sets = eachMetric(reader, { filters, range, metrics }, this.pacer, report);
    for await (const { metric: name, set } of sets) {
      const metric = this.metrics.get(name);
      if (metric) yield { metric, set };
    }
  }

  /** The usual time between samples near a range, judged by a few metrics from all over the list. */
  async interval({ start, end }: TimeRange): Promise<number> {
    const names = [...this.metrics.keys()];
    const stride = Math.ceil(names.length / SAMPLED_METRICS);
    const spread = names.map((_, i) => i).sort((a, b) => (a % stride) - (b % stride));
    const order = spread.map((i) => names[i]);
    for (const range of [{ start: start - HOUR, end: Math.min(end, start + HOUR) }, ALL_TIME]) {
      const found: number[] = [];
      let tried = 0;
      for await (const { set } of this.visit(range, order, () => undefined)) {
        const interval = firstInterval(set.samples(0).times);
        if (interval) found.push(interval);
        if (++tried === SAMPLED_METRICS) break;
      }
      if (found.length > 0) return found.sort((a, b) => a - b)[found.length >> 1];
    }
    return MINUTE;
  }
}

/** The parts of a histogram or summary are one family, and are visited one after another. */
export function familyOf({ name, type }: Metric): string {
  return /^(histogram|summary)$/.test(type) ? name.replace(/_(bucket|count|sum)$/, '') : name;
}

export function clip(range: TimeRange, bounds: TimeRange): TimeRange {
  return { start: Math.max(range.start, bounds.start), end: Math.min(range.end, bounds.end) };
}
