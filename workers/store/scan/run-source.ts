import type { ScanStats } from '../../model/result';
import type { LabelFilter, Presence } from '../../model/scan';
import type { StoreSettings } from '../../model/schema';
import type { TimeRange } from '../../model/time';
import type { StoredValues } from '../batch/values';
import type { LabelSets } from '../labels/label-sets';
import type { Times } from '../part/chunks';
import type { SeriesValues } from '../series/values';

export interface Selection {
  filters: readonly LabelFilter[];
  range: TimeRange;
  /** When given, no other is read. */
  measurement?: string;
  settings: StoreSettings;
}

/** Values of one series that lie together in a part. They may reach outside the range asked for. */
export interface Run extends Times {
  /** Whether they are samples as they stand: rising milliseconds, and nothing shadowed. */
  tidy: boolean;
  /** Holds a value for each time, starting at `from`. Making a view of each run would cost more than joining it. */
  stored: SeriesValues;
  from: number;
}

/** Runs by their numbers. It decodes what is not cached, and never waits. */
export interface RunSource {
  run(number: number): Run;
  /** Those that the runs come from. */
  measurements(): string[];
  /** The times of a tidy run without staleness markers, where that spares decoding its values. */
  presence?(number: number): Presence | undefined;
}

/** Runs that a selector picked, each with a sample in the range. Run i has the labels of set i. */
export interface Found {
  labels: LabelSets;
  /** Whether those are known to be distinct, and in Prometheus's order. */
  isOrdered: boolean;
  source: RunSource;
}

/** What a selector found in one part. */
export interface PartScan extends ScanStats {
  found: Found[];
}

/** About what values weigh in memory. */
export function valueBytes({ values, startTimes, histograms = [] }: StoredValues): number {
  return histograms.reduce(
    (sum, h) => sum + (h ? 300 + 16 * (h.positive.counts.length + h.negative.counts.length) : 8),
    250 + values.byteLength + (startTimes?.byteLength ?? 0),
  );
}
