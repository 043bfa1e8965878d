import { FerulaError } from '../../model/errors';
import { formatGeneral } from '../../model/numbers';
import type { Scope } from '../runtime/scope';
import type { Aggregation } from '../syntax/ast';

/** The least and the most of a parameter over all steps. One NaN makes both NaN. */
export function boundsOf(values: Float64Array) {
  const least = values.reduce((a, b) => Math.min(a, b), Infinity);
  const most = values.reduce((a, b) => Math.max(a, b), -Infinity);
  return { least, most, hasNaN: Number.isNaN(most) };
}

/** The k of `topk`, `bottomk` and `limitk` at each step, as a whole number that is not negative. */
export async function countsOf(scope: Scope, expr: Aggregation): Promise<Float64Array> {
  const { parameter = expr } = expr;
  const counts = await scope.scalar(parameter);
  const { least, most, hasNaN } = boundsOf(counts);
  const refuse = (message: string) =>
    new FerulaError('execution', message, { span: parameter.span });
  const exact = scope.dialect.nanParameterError;
  if (!(exact && most < 1)) {
    if (hasNaN) throw refuse(exact ? 'Parameter value is NaN' : 'Scalar value NaN overflows int64');
    if (least <= -(2 ** 63)) throw refuse(`Scalar value ${formatGeneral(least)} underflows int64`);
    if (most >= 2 ** 63) throw refuse(`Scalar value ${formatGeneral(most)} overflows int64`);
  }
  return counts.map((count) => Math.max(0, Math.trunc(count)));
}
