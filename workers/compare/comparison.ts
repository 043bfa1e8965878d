import type { Labels } from '../model/labels';
import type { HistogramPoint, ResultSeries } from '../model/result';
import type { Steps } from '../model/time';

export type Side = 'left' | 'right';
export const SIDES = ['left', 'right'] as const;
export type Both<T> = Readonly<Record<Side, T>>;

/** Two values agree when their difference is within either tolerance. */
export interface Criteria {
  absolute: number;
  /** A share of the larger value. */
  relative: number;
  /** Labels that take no part in pairing series. */
  ignore: readonly string[];
}

export const DEFAULT_CRITERIA: Criteria = { absolute: 0, relative: 1e-9, ignore: [] };

export interface CompareRequest extends Steps, Partial<Criteria> {
  query: string;
}

export interface ListRequest extends Steps, Partial<Criteria> {
  queries: readonly string[];
}

/** Undefined where a side has no point. */
export type PointValue = number | HistogramPoint | undefined;

export interface PointPair extends Both<PointValue> {
  time: number;
}

export type SeriesStatus = 'differs' | 'left-only' | 'right-only' | 'matches';

export interface SeriesComparison extends Partial<Both<ResultSeries>> {
  labels: Labels;
  status: SeriesStatus;
  /** Times at which either side has a point, and how many of those differ. */
  points: number;
  differing: number;
  /** Whether all points are equal without any tolerance. */
  exact: boolean;
  first?: PointPair;
  worst?: PointPair;
  /** The worst point's difference as a share of the larger value; 1 where there is no such number. */
  severity: number;
}

export type CauseKind =
  | 'data' // the stored samples differ
  | 'selection' // the same samples, picked differently: lookback or staleness
  | 'computing' // the same input, a different output
  | 'labels'; // the same values, under other labels

export interface Cause {
  kind: CauseKind;
  /** The innermost sub-expression that differs. */
  expression: string;
  /** Its function or operator. */
  operation?: string;
  /** For `labels`: the ones to ignore. */
  labels?: readonly string[];
  /** Its input agreed within the tolerance, but not exactly. */
  inexactInput?: boolean;
  /** A series that shows it, and how many do. For `data`, the point is a stored sample. */
  example?: { labels: Labels; point: PointPair; series: number };
}

/** `empty` is two answers without series, which proves nothing. */
export type Outcome = 'same' | 'different' | 'empty';

export interface Comparison extends Steps, Criteria {
  query: string;
  outcome: Outcome;
  counts: Readonly<Record<SeriesStatus, number>>;
  /** Worst first. */
  series: SeriesComparison[];
  firstDifference?: number;
  /** Labels that are all that keeps some series apart. */
  suggestions: string[];
  causes: Cause[];
  /** What the reader should know besides, such as each side's warnings. */
  notes: { side?: Side; text: string }[];
}

/** One query of a list: compared, or failed. */
export type ListEntry = Comparison | { query: string; outcome: 'error'; error: string };

/** Reads `0.01`, `1e-9` or `1%`. Undefined for anything that is not a finite number of 0 or more. */
export function readTolerance(text: string): number | undefined {
  const [, digits, percent] =
    /^\s*((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(%)?\s*$/i.exec(text) ?? [];
  const number = Number(digits) / (percent ? 100 : 1);
  return Number.isFinite(number) ? number : undefined;
}

/**
 * One query a line. A line indented further than the first, or a closing bracket, continues the one
 * before; `#` starts a comment.
 */
export function readQueryList(text: string): string[] {
  const lines = text
    .replace(/^\uFEFF/, '')
    .split(/\r\n?|\n/)
    .filter((line) => !/^\s*(#|$)/.test(line));
  const queries: string[] = [];
  for (const line of lines) {
    const continues = line.search(/\S/) > lines[0].search(/\S/) || /^\s*\)/.test(line);
    queries.push(continues && queries.length > 0 ? `${queries.pop()}\n${line}` : line);
  }
  return queries.map((query) => query.trim());
}
