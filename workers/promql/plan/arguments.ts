import { FerulaError } from '../../model/errors';
import { isPlainLabelName } from '../../model/labels';
import { isValidUtf8, quote } from '../../model/quoting';
import type { Scope } from '../runtime/scope';
import { unwrap, type Call, type Expr } from '../syntax/ast';

/** The value of an expression that the parser has checked to be a string. */
export function textOf(expr: Expr): string {
  const literal = unwrap(expr);
  if (literal.kind !== 'string') throw misplaced(expr, 'string');
  return literal.value;
}

/** Evaluates those of a call's arguments that are scalars, in order. */
export async function scalarsOf(scope: Scope, { args }: Call): Promise<Float64Array[]> {
  const scalars = [];
  for (const arg of args) if (arg.type === 'scalar') scalars.push(await scope.scalar(arg));
  return scalars;
}

/** For a node whose type the parser should have refused. */
export function misplaced(expr: Expr, wanted: string): FerulaError {
  return new FerulaError('parse', `expected type ${wanted}, got ${expr.type}`, { span: expr.span });
}

/** A string argument that names a label. `refusal` starts the message for a name that is not valid. */
export function labelNameOf(expr: Expr, utf8: boolean, refusal: string): string {
  const name = textOf(expr);
  if (utf8 ? name !== '' && isValidUtf8(name) : isPlainLabelName(name)) return name;
  throw new FerulaError('execution', `${refusal} ${quote(name)}`, { span: expr.span });
}
