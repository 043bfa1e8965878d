import type { TextSpan } from '../../model/errors';

export type ValueType = 'scalar' | 'vector' | 'matrix' | 'string';

const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='] as const;
const SET_OPERATORS = ['and', 'or', 'unless'] as const;

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '^';
export type ComparisonOperator = (typeof COMPARISONS)[number];
export type SetOperator = (typeof SET_OPERATORS)[number];
export type BinaryOperator =
  ArithmeticOperator | ComparisonOperator | SetOperator | 'atan2' | '</' | '>/';

/** A range, subquery step or offset. Computed in seconds once the query's own range is known. */
export type Duration = { span: TextSpan } & (
  | { kind: 'literal'; seconds: number; hasUnits: boolean }
  | { kind: 'step' | 'range' }
  | { kind: 'negate' | 'paren'; operand: Duration }
  | {
      kind: 'binary';
      op: ArithmeticOperator | 'min_of' | 'max_of';
      left: Duration;
      right: Duration;
    }
);

export interface Matcher {
  name: string;
  op: '=' | '!=' | '=~' | '!~';
  value: string;
  span: TextSpan;
}

interface Node {
  span: TextSpan;
  type: ValueType;
}

export interface TimeModifiers {
  offset?: Duration;
  /** Milliseconds, or an end of the query's range. */
  at?: number | 'start' | 'end';
}

export interface NumberLiteral extends Node {
  kind: 'number';
  value: number;
  /** Written as a duration, such as `5m`. Only printing cares. */
  hasUnits?: boolean;
}

export interface StringLiteral extends Node {
  kind: 'string';
  value: string;
}

/** An instant selector, or with `range` a range selector. The metric name is among the matchers. */
export interface Selector extends Node, TimeModifiers {
  kind: 'selector';
  matchers: Matcher[];
  range?: Duration;
  extend?: 'anchored' | 'smoothed';
}

export interface Subquery extends Node, TimeModifiers {
  kind: 'subquery';
  operand: Expr;
  range: Duration;
  step?: Duration;
}

export interface Call extends Node {
  kind: 'call';
  name: string;
  args: Expr[];
}

export interface Aggregation extends Node {
  kind: 'aggregation';
  /** In lower case. */
  op: string;
  operand: Expr;
  parameter?: Expr;
  grouping: string[];
  without: boolean;
}

export interface Matching {
  /** Whether `labels` are the ones to match on, or the ones to ignore. */
  on: boolean;
  labels: string[];
  group?: 'left' | 'right';
  include: string[];
  /** As written: `fill` sets both. */
  fillLeft?: number;
  fillRight?: number;
}

export interface Binary extends Node {
  kind: 'binary';
  op: BinaryOperator;
  left: Expr;
  right: Expr;
  bool: boolean;
  /** Present exactly when both sides are vectors. */
  matching?: Matching;
}

export interface Unary extends Node {
  kind: 'unary';
  op: '+' | '-';
  operand: Expr;
}

export interface Paren extends Node {
  kind: 'paren';
  operand: Expr;
}

/** A parsed and type-checked expression. */
export type Expr =
  NumberLiteral | StringLiteral | Selector | Subquery | Call | Aggregation | Binary | Unary | Paren;

export function childrenOf(expr: Expr): Expr[] {
  if (expr.kind === 'call') return expr.args;
  if (expr.kind === 'binary') return [expr.left, expr.right];
  if (expr.kind === 'aggregation' && expr.parameter) return [expr.parameter, expr.operand];
  return 'operand' in expr ? [expr.operand] : [];
}

/** An expression without the parentheses around it. */
export function unwrap(expr: Expr): Expr {
  return expr.kind === 'paren' ? unwrap(expr.operand) : expr;
}

export function isComparison(op: BinaryOperator): op is ComparisonOperator {
  return COMPARISONS.some((known) => known === op);
}

export function isSetOperator(op: BinaryOperator): op is SetOperator {
  return SET_OPERATORS.some((known) => known === op);
}
