import { DATE_FUNCTIONS } from '../functions/dates';
import { FLOAT, Row } from '../runtime/row';
import type { Scope } from '../runtime/scope';
import type { Vector } from '../runtime/vector';
import { childrenOf, type Expr } from '../syntax/ast';

const READS_STEP_TIME = new Set(['time', 'timestamp', 'predict_linear']);

const known = new WeakMap<Expr, boolean>();

/** Whether an expression has the same value at every step, as one that is pinned by `@` has. */
export function isStepInvariant(expr: Expr): boolean {
  const invariant = known.get(expr) ?? decide(expr);
  known.set(expr, invariant);
  return invariant;
}

function decide(expr: Expr): boolean {
  if (expr.kind === 'selector' || expr.kind === 'subquery') return expr.at !== undefined;
  if (expr.kind === 'call') {
    if (READS_STEP_TIME.has(expr.name)) return false;
    if (Object.hasOwn(DATE_FUNCTIONS, expr.name) && expr.args.length === 0) return false;
  }
  return childrenOf(expr).every(isStepInvariant);
}

/** Fast path for a step-invariant expression: evaluates one step, and repeats it. */
export async function evaluateOnce(scope: Scope, expr: Expr): Promise<Vector> {
  const { start, count } = scope.grid;
  const input = await scope.at({ start, step: 0, count: 1 }).vector(expr);
  const single = new Row(1);
  return {
    labels: input.labels,
    read(series, row) {
      if (!input.read(series, single)) return false;
      row.open(0, single.trim() ? count : 0);
      if (single.kinds[0] === FLOAT) {
        row.kinds.fill(FLOAT, 0, row.to);
        row.values.fill(single.values[0], 0, row.to);
      } else for (let step = 0; step < row.to; step++) row.set(step, single.histograms[0]);
      return true;
    },
  };
}
