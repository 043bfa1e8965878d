import type { Labels } from '../../model/labels';
import type { TimeRange } from '../../model/time';
import type { Criteria, Note, Outcome, PointPair, Side } from '../comparison';

export interface AllRequest extends TimeRange, Partial<Criteria> {
  /** A selector. Without one, every metric that either side has. */
  match?: string;
}

/** Of samples. */
export interface Counts {
  onlyLeft: number;
  onlyRight: number;
  different: number;
}

export const countOf = ({ onlyLeft, onlyRight, different }: Counts): number =>
  onlyLeft + onlyRight + different;

export interface SeriesDifference extends Counts {
  labels: Labels;
  first: PointPair;
  /** The usual time between its samples; 0 for a single one. */
  interval: number;
}

export interface MetricDifference extends Counts {
  name: string;
  /** How many of its series differ. */
  series: number;
  /** The few that differ soonest, in that order. */
  examples: SeriesDifference[];
}

/** Each kind of regularity among the differences, with its evidence. */
export interface Patterns {
  /** `lacking` has no samples in this stretch, of series that it has at other times. */
  gap: TimeRange & { lacking: Side; series: number; samples: number };
  /** The right side has the same values `by` later; with `uneven`, up to that much off either way. */
  shift: { by: number; uneven: boolean; example: Labels; found: number; tried: number };
  renamed: { names: Record<Side, string>[] };
  /** `holder` alone has these labels. Without one, both have them, with other values. */
  labels: { labels: string[]; holder?: Side; series: number };
  rounding: { metrics: number; samples: number; example: SeriesDifference; relative: number };
}

export type Pattern<Kind extends keyof Patterns = keyof Patterns> = {
  [K in Kind]: Patterns[K] & { kind: K };
}[Kind];

export interface AllFindings extends TimeRange, Criteria {
  match?: string;
  /** `error` when any metric could not be checked. */
  outcome: Outcome | 'error';
  /** What was held against the other side. A sample that both have counts once. */
  checked: { metrics: number; series: number; samples: number };
  /** Those that differ: first the ones that the left side has, and of those the worst. */
  metrics: MetricDifference[];
  /** These have no part in any count. */
  failures: { name: string; error: string }[];
  patterns: Pattern[];
  notes: Note[];
}
