import { childrenOf, type Duration, type Expr } from './ast';

/** Whether a step's value depends on where the whole range starts or ends. */
export function dependsOnRange(expr: Expr): boolean {
  if (expr.kind === 'call' && ['start', 'end', 'range'].includes(expr.name)) return true;
  if (expr.kind === 'selector' || expr.kind === 'subquery') {
    const durations = [expr.range, expr.offset, 'step' in expr ? expr.step : undefined];
    if (typeof expr.at === 'string' || durations.some(usesRange)) return true;
  }
  return childrenOf(expr).some(dependsOnRange);
}

function usesRange(duration: Duration | undefined): boolean {
  if (!duration) return false;
  if ('operand' in duration) return usesRange(duration.operand);
  if ('left' in duration) return usesRange(duration.left) || usesRange(duration.right);
  return duration.kind === 'range';
}
