import type { Labels } from '../model/labels';
import type { LocatedRemark } from '../model/remark';
import type { ResultSeries } from '../model/result';
import type { Steps, TimeRange } from '../model/time';
import type { History } from './alertmanager/history';
import type { Definition, Pairs, Rule } from './rule';

export type AlertState = 'pending' | 'firing';

/** From the evaluation that began a state to the one that ended it. */
export interface Spell extends TimeRange {
  state: AlertState;
  /** It had not ended by the last evaluation, which is then its `end`. */
  ongoing?: boolean;
}

/** Times are totals, in milliseconds. */
export interface Tally {
  firings: number;
  firingTime: number;
  /** How often it was pending and cleared without firing. */
  nearMisses: number;
  pendingTime: number;
}

/** The history of one label set. Values and annotations are those at each spell's start. */
export interface AlertRow extends Tally {
  labels: Labels;
  spells: (Spell & { value: number; annotations: Pairs })[];
}

export interface RuleOutcome extends Pick<Rule, 'id' | 'span'> {
  group: string;
  definition: Definition;
  /** Why it was not evaluated, or why some evaluations failed. */
  failure?: string;
  evaluated: boolean;
  /** The metrics that it selects, but that neither the data nor another rule has. */
  missing: string[];
  /** The series that it recorded, or the label sets that it alerted on. */
  series: number;
  tally: Tally;
  /** When any label set was pending, then when any was firing. */
  overview: Spell[];
}

/** The one rule that is looked at closely. */
export interface RuleDetail {
  id: string;
  /** Longest firing first, and not all of them if there are very many. */
  rows: AlertRow[];
  /** The expression without its threshold, or the recorded series. */
  query: string;
  /** Whether `query` selects series that only a run stores. */
  needsRecorded: boolean;
  threshold?: { op: string; value: number };
  graph: Steps & { series: ResultSeries[]; total: number; failure?: string };
}

export interface RulesReport {
  /** In the order of the file. */
  remarks: LocatedRemark[];
  rules: RuleOutcome[];
  /** What was evaluated; absent when there is no data. */
  range?: TimeRange;
  /** How many series the rules write, `ALERTS` included. */
  series: number;
  detail?: RuleDetail;
  history?: History;
}
