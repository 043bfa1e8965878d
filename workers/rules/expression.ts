import type { TextSpan } from '../model/errors';
import { METRIC_NAME } from '../model/labels';
import { childrenOf, type Expr } from '../promql/syntax/ast';

interface Threshold {
  /** As if the number stood on the right. */
  op: string;
  value: number;
  span: TextSpan;
  /** What is held against the number. */
  subject: Expr;
}

const MIRRORED = new Map(
  Object.entries({ '>': '<', '>=': '<=', '<': '>', '<=': '>=', '==': '==', '!=': '!=' }),
);
const ARITHMETIC = new Map<string, (a: number, b: number) => number>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => a / b],
  ['^', (a, b) => a ** b],
]);

/** The comparison with a constant that gives an alert its value: the first, under `and` or `unless`. */
export function findThreshold(expr: Expr): Threshold | undefined {
  if (expr.kind === 'paren') return findThreshold(expr.operand);
  if (expr.kind !== 'binary' || expr.bool) return undefined;
  const { op, left, right } = expr;
  if (op === 'and' || op === 'unless') return findThreshold(left);
  const mirrored = MIRRORED.get(op);
  if (!mirrored) return undefined;
  const [onLeft, onRight] = [constantOf(left), constantOf(right)];
  if (onRight !== undefined) return { op, value: onRight, span: right.span, subject: left };
  if (onLeft !== undefined) return { op: mirrored, value: onLeft, span: left.span, subject: right };
  return undefined;
}

/** Whether an expression gives series only while something holds, as an alert's does. */
export function isCondition(expr: Expr): boolean {
  if (expr.kind === 'paren') return isCondition(expr.operand);
  if (expr.kind === 'call') return expr.name.startsWith('absent');
  if (expr.kind !== 'binary' || expr.bool) return false;
  if (expr.op === 'or') return isCondition(expr.left) && isCondition(expr.right);
  return MIRRORED.has(expr.op) || expr.op === 'and' || expr.op === 'unless';
}

/** The metrics that an expression selects by their plain names, in order. */
export function metricsOf(expr: Expr): string[] {
  if (expr.kind !== 'selector') return [...new Set(childrenOf(expr).flatMap(metricsOf))];
  return expr.matchers.flatMap(({ name, op, value }) =>
    name === METRIC_NAME && op === '=' ? value : [],
  );
}

/** Burn rates are written as products, such as `(14.4 * 0.001)`. */
function constantOf(expr: Expr): number | undefined {
  if (expr.kind === 'number') return expr.value;
  if (expr.kind === 'paren') return constantOf(expr.operand);
  if (expr.kind !== 'binary' || expr.type !== 'scalar') return undefined;
  const [a, b] = [constantOf(expr.left), constantOf(expr.right)];
  return a === undefined || b === undefined ? undefined : ARITHMETIC.get(expr.op)?.(a, b);
}
