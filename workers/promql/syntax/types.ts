import type { Expr, ValueType } from './ast';
import type { QueryText } from './query-text';

export const TYPE_NAMES: Record<ValueType, string> = {
  scalar: 'scalar',
  vector: 'instant vector',
  matrix: 'range vector',
  string: 'string',
};

/** Refuses an operand of another type. `place` completes "expected type scalar in …". */
export function expectType(query: QueryText, expr: Expr, wanted: ValueType[], place: string): void {
  if (wanted.includes(expr.type)) return;
  const names = wanted.map((type) => TYPE_NAMES[type]).join(' or ');
  const message = `expected type ${names} in ${place}, got ${TYPE_NAMES[expr.type]}`;
  const remedy = remedyFor(expr, wanted);
  query.fail(expr.span, remedy ? `${message}; ${remedy}` : message);
}

function remedyFor({ kind, type }: Expr, wanted: ValueType[]): string | undefined {
  if (wanted.includes('string')) return 'put it in quotes';
  if (type === 'vector' && wanted.includes('matrix')) {
    return kind === 'selector' ? 'add a range such as [5m]' : 'add a subquery such as [5m:]';
  }
  if (type === 'vector') return 'convert it with scalar(…)';
  if (!wanted.includes('vector')) return undefined;
  if (type === 'matrix') return 'remove the range, or apply a function such as rate(…)';
  return type === 'scalar' ? 'convert it with vector(…)' : undefined;
}
