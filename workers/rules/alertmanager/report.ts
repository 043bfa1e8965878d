import type { TextSpan } from '../../model/errors';
import type { Labels } from '../../model/labels';
import type { TimeRange } from '../../model/time';

/** From when Alertmanager heard that an alert fires to when it took it as resolved. */
export interface Firing extends TimeRange {
  /** It had not ended by the last evaluation, which is then its `end`. */
  ongoing?: boolean;
  /** When it began, if Alertmanager heard of it only later, at `start`. */
  startsAt?: number;
  /** It ended for want of news, as its rule's evaluations failed. */
  expired?: boolean;
  /** When Prometheus said again that it had resolved. Each time puts it back in its groups. */
  resent?: number[];
}

/** One label set. Its firings are in order of time, and do not overlap. */
export interface FiredAlert {
  labels: Labels;
  firings: Firing[];
}

/** Alerts are named by their place in the list that was replayed. */
export interface Notification {
  time: number;
  receiver: string;
  /** The kinds of those that sent it. */
  integrations: string[];
  route: number;
  groupLabels: Labels;
  reason: 'first' | 'new' | 'some-resolved' | 'all-resolved' | 'repeat';
  firing: number[];
  resolved: number[];
}

/** Why a flush did not announce a firing. */
export type Hindrance =
  | { kind: 'inhibited'; by: number }
  | { kind: 'muted'; interval: string }
  | { kind: 'inactive'; intervals: string[] }
  /** It resolved before its first flush, for which it waited this long. */
  | { kind: 'brief'; within: 'group_wait' | 'group_interval' }
  /** The receiver had not been told that the firing before it had ended. */
  | { kind: 'known' }
  | { kind: 'no-integration' };

/** What came of one firing on one route. With neither field, the history ended before its flush. */
export interface Fate {
  toldAt?: number;
  /** The first that it met before it was told, if it ever was. */
  hindrance?: Hindrance;
}

export interface Destination {
  route: number;
  /** One for each firing. */
  fates: Fate[];
}

export interface RouteOutcome {
  parent?: number;
  depth: number;
  matchers: string;
  receiver: string;
  continues: boolean;
  span: TextSpan;
  /** How many label sets ended at it or below it. */
  reached: number;
}

export interface Replay {
  /** In order of time. */
  notifications: Notification[];
  /** For each alert. */
  destinations: Destination[][];
  /** Depth first. */
  routes: RouteOutcome[];
  receivers: { name: string; integrations: string[] }[];
}
