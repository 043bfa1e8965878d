import type { Histogram } from './histogram/histogram';
import { METRIC_NAME, type Labels } from './labels';
import type { ScanStats } from './result';
import type { Pacer, Task } from './task';
import { ALL_TIME, type TimeRange } from './time';

/** A compiled test of text. An absent label or tag is tested as ''. */
export interface TextFilter {
  matches(value: string): boolean;
  /** When present, exactly these values match, so they can be looked up instead of tested. */
  literals?: readonly string[];
}

export interface LabelFilter extends TextFilter {
  name: string;
}

/** Values side by side. Each optional array is as long as `values`, and absent when unused. */
export interface SampleValues {
  values: Float64Array;
  /** 1 marks a staleness marker, whose value means nothing. */
  stale?: Uint8Array;
  /** Where an entry is set, the sample is that histogram and its value means nothing. */
  histograms?: (Histogram | undefined)[];
  /** Start timestamps in milliseconds; 0 is unset. */
  startTimes?: Float64Array;
}

/** One series' samples, at strictly ascending whole milliseconds. */
export interface Samples extends SampleValues {
  times: Float64Array;
  /** When true, every sample is a float with the same bits. Unset says nothing. */
  constant?: boolean;
}

/** When a series has samples. */
export type Presence = Pick<Samples, 'times' | 'stale'>;

/** A series with its samples as they are stored, before any evaluation. */
export interface RawSeries {
  labels: Labels;
  samples: Samples;
}

/** One label of every series: series i has `values[codes[i]]`. Code 0 is '', and they ascend. */
export interface LabelColumn {
  codes: Uint32Array;
  values: readonly string[];
}

/**
 * The series that a selector picked: distinct, in label order, each with a sample in the range.
 * Nothing is kept per series but numbers, so prefer `column` to `labels` for a large set.
 */
export interface SeriesSet {
  readonly count: number;
  /** Sorted; it may name a label that none of these series has. */
  readonly labelNames: readonly string[];
  readonly stats: ScanStats;
  column(name: string): LabelColumn;
  /** Builds a new object on each call. */
  labels(series: number): Labels;
  /**
   * The series' samples, which may reach outside the range that was asked for. The arrays are
   * views of the store's cache: they never change, and must not be written or transferred. A
   * series with the same timestamps as the one read before it often gets the very same `times`.
   * With `lend`, the caller gives `values` back at its next call of this or of `presence`.
   */
  samples(series: number, lend?: boolean): Samples;
  /** As `samples`, for a caller that needs no values, where the set can spare itself reading them. */
  presence?(series: number): Presence;
}

/** All that the evaluator knows of storage: one unchanging state of one database. */
export interface SeriesReader<Picked extends SeriesSet = SeriesSet> {
  select(filters: readonly LabelFilter[], range: TimeRange, pacer: Pacer): Promise<Picked>;
  /** Sorted. It leaves out '', which stands for the series that have no name. */
  metricNames(): string[];
}

/** Picks the series of one metric, or with '' those that have no name. */
function metricFilter(metric: string): LabelFilter {
  return { name: METRIC_NAME, literals: [metric], matches: (name) => name === metric };
}

interface Visit {
  filters?: readonly LabelFilter[];
  range?: TimeRange;
  /** The metrics to visit, in this order. By default all, and first the series with no name. */
  metrics?: readonly string[];
}

/** Visits series one metric at a time, so that memory follows the largest metric and not the database. */
export async function* eachMetric<Picked extends SeriesSet>(
  reader: SeriesReader<Picked>,
  { filters = [], range = ALL_TIME, metrics = ['', ...reader.metricNames()] }: Visit,
  pacer: Pacer,
  onProgress?: Task['onProgress'],
): AsyncGenerator<{ metric: string; set: Picked }> {
  for (const [done, metric] of metrics.entries()) {
    onProgress?.({ done, total: metrics.length });
    const set = await reader.select([metricFilter(metric), ...filters], range, pacer);
    if (set.count > 0) yield { metric, set };
    if (pacer.due()) await pacer.pause();
  }
}
