import type { TextSpan } from './errors';
import type { Histogram } from './histogram/histogram';
import type { Labels } from './labels';
import { formatValue } from './numbers';

export type ResultType = 'vector' | 'matrix' | 'scalar' | 'string';

export interface ResultBucket {
  /** Which ends are included: 0 upper, 1 lower, 2 neither, 3 both. */
  rule: number;
  lower: number;
  upper: number;
  count: number;
}

/** A native histogram point as the HTTP API has it: ascending buckets, the empty ones left out. */
export interface HistogramPoint {
  time: number;
  count: number;
  sum: number;
  buckets: ResultBucket[];
  /** The full form, which only local answers have. */
  native?: Histogram;
}

/**
 * `times` and `values` hold only the float points that exist. Series may share `times`, and their
 * arrays a buffer, but none is a view of anything outside the result.
 */
export interface ResultSeries {
  labels: Labels;
  times: Float64Array;
  values: Float64Array;
  histograms?: HistogramPoint[];
}

export interface ScanStats {
  fragmentsRead: number;
  fragmentsTotal: number;
}

/** What one node of the expression cost, its children included. */
export interface NodeStats extends Partial<ScanStats> {
  span: TextSpan;
  series: number;
  milliseconds: number;
}

export interface QueryStats extends ScanStats {
  milliseconds: number;
  samplesRead: number;
  /** Present when a local query asked for `profile`. */
  nodes?: NodeStats[];
}

/** A scalar is one series with no labels. A string has no series, and its value in `text`. */
export interface Result {
  type: ResultType;
  series: ResultSeries[];
  text?: { time: number; value: string };
  warnings: string[];
  infos: string[];
  stats: QueryStats;
}

/** The interval of each bucket, such as `(0.5, 1]`, with its count. */
export function bucketTexts({ buckets }: HistogramPoint): { interval: string; count: number }[] {
  return buckets.map(({ rule, lower, upper, count }) => ({
    interval: `${'([(['[rule]}${formatValue(lower)}, ${formatValue(upper)}${']))]'[rule]}`,
    count,
  }));
}
