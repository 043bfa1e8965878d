import type { Combined } from '../../model/histogram/arithmetic';
import { formatGeneral } from '../../model/numbers';
import { quote } from '../../model/quoting';

export const WARNING = 'PromQL warning: ';
const INFO = 'PromQL info: ';

const forMetric = (name: string) => ` for metric name ${quote(name)}`;
const forKnownMetric = (name: string) => (name === '' ? '' : forMetric(name));

type HistogramOperation = 'addition' | 'subtraction' | 'aggregation';

/** The texts of warnings and infos. Tools match on them, so they are Prometheus's to the letter. */
export const NOTES = {
  badQuantile: (quantile: number) =>
    `${WARNING}quantile value should be between 0 and 1, got ${formatGeneral(quantile)}`,
  badRatio: (ratio: number) =>
    `${WARNING}ratio value should be between -1 and 1, got ${formatGeneral(ratio)}, capping to ${Math.sign(ratio)}`,
  badBucketLabel: (bound: string, name: string) =>
    `${WARNING}bucket label "le" is missing or has a malformed value of ${quote(bound)}${forKnownMetric(name)}`,
  floatsAndHistograms: (name: string) =>
    `${WARNING}encountered a mix of histograms and floats${forMetric(name)}`,
  floatsAndHistogramsInGroup: () =>
    `${WARNING}encountered a mix of histograms and floats for aggregation`,
  classicAndNative: (name: string) =>
    `${WARNING}vector contains a mix of classic and native histograms${forKnownMetric(name)}`,
  exponentialAndCustom: (name: string) =>
    `${WARNING}vector contains a mix of histograms with exponential and custom buckets schemas${forMetric(name)}`,
  notCounter: (name: string) =>
    `${WARNING}this native histogram metric is not a counter: ${quote(name)}`,
  notGauge: (name: string) =>
    `${WARNING}this native histogram metric is not a gauge: ${quote(name)}`,
  incompatibleLayout: (op: string) =>
    `${WARNING}incompatible bucket layout encountered for binary operator ${op}`,
  conflictingResets: (operation: HistogramOperation) =>
    `${WARNING}conflicting counter resets during histogram ${operation}`,
  sortInRange: () =>
    `${WARNING}sort is ineffective for range queries since results are always ordered by labels`,
  overlappingStart: (name: string) =>
    `${WARNING}sample has start time that overlaps with previous sample timestamp for metric ${quote(name)}`,

  maybeNotCounter: (name: string) =>
    `${INFO}metric might not be a counter, name does not end in _total/_sum/_count/_bucket: ${quote(name)}`,
  incompatibleTypes: (left: string, op: string, right: string) =>
    `${INFO}incompatible sample types encountered for binary operator "${op}": ${left} ${op} ${right}`,
  histogramIgnoredInGroup: (op: string) => `${INFO}ignored histogram in ${op} aggregation`,
  histogramsIgnoredInRange: (name: string) =>
    `${INFO}ignored histograms in a range containing both floats and histograms${forMetric(name)}`,
  reconciledBuckets: (operation: HistogramOperation) =>
    `${INFO}mismatched custom buckets were reconciled during ${operation}`,
  forcedMonotonic: (name: string, details: string) =>
    `${INFO}input to histogram_quantile needed to be fixed for monotonicity (see https://prometheus.io/docs/prometheus/latest/querying/functions/#histogram_quantile)${forKnownMetric(name)}, ${details}`,
  quantileIsNaN: (name: string) =>
    `${INFO}input to histogram_quantile has NaN observations, result is NaN${forKnownMetric(name)}`,
  quantileIsSkewed: (name: string) =>
    `${INFO}input to histogram_quantile has NaN observations, result is skewed higher${forKnownMetric(name)}`,
  fractionExcludesNaN: (name: string) =>
    `${INFO}input to histogram_fraction has NaN observations, which are excluded from all fractions${forKnownMetric(name)}`,
};

/** What there is to say about adding or subtracting histograms. */
export function notesOf(combined: Combined, operation: HistogramOperation): string[] {
  return [
    ...(combined.hintConflict ? [NOTES.conflictingResets(operation)] : []),
    ...(combined.reconciledBounds ? [NOTES.reconciledBuckets(operation)] : []),
  ];
}
