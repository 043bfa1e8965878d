import { labelValue, METRIC_NAME, putLabel, type Labels } from '../model/labels';
import { NAMELESS_MEASUREMENT, VALUE_FIELD, type RowBatch } from '../model/rows';
import type { Samples } from '../model/scan';
import type { MeasurementBuilder } from './batch/measurement-builder';
import { Pending } from './batch/pending';
import { Namer } from './naming/namer';

const BUDGET_BYTES = 248 * 2 ** 20;
/** What a logged sample comes to in its measurement's batch. */
const ROW_BYTES = 24;

/** Gathers rows into a batch for each measurement, under one budget of memory for them all. */
export class Batcher {
  /** Replaced at each flush, so a reader asks for it anew after every pause. */
  pending = new Pending();
  readonly namer = new Namer();

  constructor(private readonly budget = BUDGET_BYTES) {}

  /** Time to `drain`. More rows are still accepted. */
  get full(): boolean {
    const { memory, samples } = this.pending;
    return memory.bytes + ROW_BYTES * samples.largest >= this.budget;
  }

  /** Says that the input to come is `times` as long as that since the last flush. */
  estimate(times: number): void {
    const { memory } = this.pending;
    memory.outlook = Math.min(1 + times, this.budget / memory.bytes);
  }

  /** Adds PromQL-shaped data, copying it: the measurement is the metric name. */
  addSeries(database: string, labels: Labels, samples: Samples, line = 0): void {
    if (samples.times.length === 0) return;
    const { measurement, tags } = this.placeSeries(database, labels);
    measurement.addSeries(measurement.tagSet(tags), measurement.field(VALUE_FIELD), samples, line);
  }

  /** Where the samples of a series go, and its labels without the name. */
  placeSeries(database: string, labels: Labels): { measurement: MeasurementBuilder; tags: Labels } {
    const metric = labelValue(labels, METRIC_NAME);
    const tags: Record<string, string> = {};
    for (const name of Object.keys(labels)) {
      if (name !== METRIC_NAME) putLabel(tags, name, labels[name]);
    }
    const measurement =
      metric === ''
        ? this.pending.measurement(database, NAMELESS_MEASUREMENT, 'none')
        : this.pending.measurement(database, metric, 'measurement');
    return { measurement, tags };
  }

  /**
   * Hands over all rows so far, and starts afresh. Each batch is built when it is asked for, so
   * that only one is held twice.
   */
  *drain(): Generator<RowBatch> {
    const { pending } = this;
    this.pending = new Pending();
    pending.dropCaches();
    const tagValueOf = pending.tagValues.keyReader();
    for (const builder of pending.measurements) {
      if (!builder.isEmpty) yield this.namer.name(builder.finish(tagValueOf), builder.naming);
    }
    pending.tagValues.discard();
    pending.samples.discard();
  }
}
