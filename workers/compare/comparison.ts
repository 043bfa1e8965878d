import type { Labels } from '../model/labels';
import type { HistogramPoint, ResultSeries } from '../model/result';
import type { Steps, TimeRange } from '../model/time';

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

/** Stored samples went through no arithmetic, so they are expected to be equal. */
export const EXACT_CRITERIA: Criteria = { ...DEFAULT_CRITERIA, relative: 0 };

export interface CompareRequest extends Steps, Partial<Criteria> {
  query: string;
}

export interface ListRequest extends Steps, Partial<Criteria> {
  queries: readonly ListedQuery[];
}

export interface ListedQuery {
  query: string;
  /** The rule or panel that it comes from, or the comment above it. */
  title?: string;
}

/** The stored samples of one series, and of any that differ from it only by further labels. */
export interface SamplesRequest extends TimeRange, Partial<Criteria> {
  labels: Labels;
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
  | 'step' // a subquery names no step, and the defaults differ
  | 'spelling' // a matcher spells a bucket's bound as only one side does
  | 'labels'; // the same values, under other labels

export interface Cause {
  kind: CauseKind;
  /** The innermost sub-expression that differs. */
  expression: string;
  /** Its function or operator. */
  operation?: string;
  /** For `labels`: the ones to ignore. */
  labels?: readonly string[];
  /** For `computing` and `selection`: sentences that name the rules behind it. */
  rules?: readonly string[];
  /** For `step` and `spelling`: each side's default step, or its matcher for the bucket. */
  own?: Both<string>;
  /** Its input agreed within the tolerance, but not exactly. */
  inexactInput?: boolean;
  /** A series that shows it, and how many do. For `data`, the point is a stored sample. */
  example?: { labels: Labels; point: PointPair; series: number };
}

/** `empty` is two answers without series, which proves nothing. */
export type Outcome = 'same' | 'different' | 'empty';

export interface Note {
  side?: Side;
  text: string;
}

/** With a `step` of 0, the points are stored samples. */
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
  notes: Note[];
}

/** One query of a list: compared, or failed. */
export type ListEntry = ListedQuery & (Comparison | { outcome: 'error'; error: string });

/** Reads `0.01`, `1e-9` or `1%`. Undefined for anything that is not a finite number of 0 or more. */
export function readTolerance(text: string): number | undefined {
  const [, digits, percent] =
    /^\s*((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(%)?\s*$/i.exec(text) ?? [];
  const number = Number(digits) / (percent ? 100 : 1);
  return Number.isFinite(number) ? number : undefined;
}

/**
 * One query a line. A line indented further than the first, or a closing bracket, continues the one
 * before. `#` starts a comment, and one just above a query is its title.
 */
export function readQueryList(text: string): ListedQuery[] {
  const queries: ListedQuery[] = [];
  let margin: number | undefined;
  let title: string | undefined;
  for (const line of text.replace(/^\uFEFF/, '').split(/\r\n?|\n/)) {
    const [indent, last] = [line.search(/\S/), queries.at(-1)];
    if (indent < 0 || line[indent] === '#') {
      title = line.replace(/^\s*#*/, '').trim() || undefined;
      continue;
    }
    margin ??= indent;
    if (last && (indent > margin || line[indent] === ')')) last.query += `\n${line.trimEnd()}`;
    else queries.push({ query: line.trim(), title });
    title = undefined;
  }
  return queries;
}

/** The text that `readQueryList` reads back as these queries, but for their indentation. */
export function writeQueryList(queries: readonly ListedQuery[]): string {
  const blocks = queries.map(({ query, title }) => {
    const text = query
      .trim()
      .replace(/^(\s*#.*\n)+\s*/, '')
      .replace(/\n/g, '\n  ');
    return title ? `# ${title.replace(/\s+/g, ' ')}\n${text}` : text;
  });
  return blocks.join('\n');
}
