import { labelValue, METRIC_NAME, putLabel, type Labels } from '../../model/labels';
import type { MetricMetadata } from '../../model/source';
import { addTombstone, type Tombstones } from './block';
import { metadataIn, RECORD, seriesIn, tombstonesIn } from './log-records';

/** The endings that the series of one family add to its name, by the family's type. */
const FAMILY_ENDINGS = new Map([
  ['histogram', /_(?:bucket|count|sum|created)$/],
  ['gaugehistogram', /_(?:bucket|gcount|gsum)$/],
  ['summary', /_(?:count|sum|created)$/],
]);

/** All that a log says of its series but their samples. A series is a number, counted from 0. */
export class LogSeries {
  /** Two references may be one series. Each has the first that it was given. */
  readonly byReference = new Map<number, number>();
  /** By the number of the record, the references that it gives to other series than before. */
  readonly changes = new Map<number, [reference: number, series: number][]>();
  readonly tombstones: Tombstones = new Map();
  /** The record at which a series was evicted, after a block had taken its samples. */
  readonly evictions = new Map<number, number>();
  readonly metadata = new Map<string, MetricMetadata>();
  /** Labels as JSON, which takes a fraction of the memory that objects would. */
  private readonly keys: string[] = [];
  private readonly byKey = new Map<string, number>();
  private readonly changed = new Map<number, number>();

  get count(): number {
    return this.keys.length;
  }

  /** Builds a new object on each call. */
  labels(series: number): Labels {
    const labels: Record<string, string> = {};
    for (const [name, value] of JSON.parse(this.keys[series]) as string[][]) {
      putLabel(labels, name, value);
    }
    return labels;
  }

  /** Takes the records in order. It ignores those of other types. */
  take(record: Uint8Array, number: number): void {
    if (record[0] === RECORD.series) {
      for (const { reference, pairs } of seriesIn(record)) this.define(reference, pairs, number);
    } else if (record[0] === RECORD.tombstones) {
      for (const { reference, range } of tombstonesIn(record)) {
        const series = this.seriesOf(reference);
        if (series === undefined) continue;
        if (range.end - range.start >= 2 ** 64) this.evictions.set(series, number);
        else addTombstone(this.tombstones, series, range);
      }
    } else if (record[0] === RECORD.metadata) {
      for (const { reference, ...entry } of metadataIn(record)) {
        const series = this.seriesOf(reference);
        if (series === undefined) continue;
        const name = labelValue(this.labels(series), METRIC_NAME);
        const metric = name.replace(FAMILY_ENDINGS.get(entry.type) ?? '', '');
        this.metadata.set(metric, { metric, ...entry });
      }
    }
  }

  private seriesOf(reference: number): number | undefined {
    return this.changed.get(reference) ?? this.byReference.get(reference);
  }

  private define(reference: number, pairs: string[][], record: number): void {
    const key = JSON.stringify(pairs);
    let series = this.byKey.get(key);
    if (series === undefined) this.byKey.set(key, (series = this.keys.push(key) - 1));
    const before = this.seriesOf(reference);
    if (before === undefined) this.byReference.set(reference, series);
    else if (before !== series) {
      this.changed.set(reference, series);
      if (!this.changes.has(record)) this.changes.set(record, []);
      this.changes.get(record)?.push([reference, series]);
    }
  }
}
