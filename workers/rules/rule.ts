import type { TextSpan } from '../model/errors';
import type { Expr } from '../promql/syntax/ast';

/** Unlike a series' labels, these may have an empty value, which removes the label. */
export type Pairs = readonly (readonly [name: string, value: string])[];

/** All that decides what a rule writes. Durations are in milliseconds. */
export interface Definition {
  kind: 'record' | 'alert';
  name: string;
  query: string;
  /** The group's, then the rule's own. */
  labels: Pairs;
  for: number;
  keepFiringFor: number;
  interval: number;
  queryOffset: number;
  /** 0 for none. */
  limit: number;
}

export interface Rule {
  /** `group/name`, with `#2` and so on for a repeat. It survives edits elsewhere in the file. */
  id: string;
  /** The rules of one group share this object. */
  group: { name: string };
  definition: Definition;
  annotations: Pairs;
  /** Absent where only a server may be able to read the query. */
  expr?: Expr;
  /** Where its name stands in the file. */
  span: TextSpan;
}

export const ALERTS = 'ALERTS';
export const ALERTS_FOR_STATE = 'ALERTS_FOR_STATE';
export const ALERT_NAME = 'alertname';
export const ALERT_STATE = 'alertstate';
