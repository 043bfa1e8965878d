import { dropName } from '../labels/drop-name';
import { greatest, least, log10 } from '../numeric/go-math';
import { scalarsOf } from '../plan/arguments';
import { ABSENT, FLOAT } from '../runtime/row';
import type { Scope } from '../runtime/scope';
import { mapRows, type Vector } from '../runtime/vector';
import type { VectorFunction } from './call';

/** Undefined is no result. */
type Change = (value: number, step: number) => number | undefined;

/** Changes every float, and drops the histograms and the metric name. */
export function mapFloats(scope: Scope, input: Vector, change: Change): Promise<Vector> {
  const output = mapRows(input, (row) => {
    row.dropHistograms();
    const { kinds, values, from, to } = row;
    for (let step = from; step < to; step++) {
      if (kinds[step] !== FLOAT) continue;
      const value = change(values[step], step);
      if (value === undefined) kinds[step] = ABSENT;
      else values[step] = value;
    }
    scope.meter.count(4 * row.work);
  });
  return dropName(scope, output);
}

/** A function of a vector and then any scalars. */
const withScalars =
  (prepare: (scalars: Float64Array[]) => Change): VectorFunction =>
  async (scope, call) => {
    const input = await scope.vector(call.args[0]);
    return mapFloats(scope, input, prepare(await scalarsOf(scope, call)));
  };

const simple = (change: (value: number) => number) => withScalars(() => change);

const AS_IN_JAVASCRIPT = [
  ...(['abs', 'ceil', 'floor', 'exp', 'sqrt', 'log2'] as const),
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan'] as const),
  ...(['sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh'] as const),
];

export const MATH_FUNCTIONS: Record<string, VectorFunction> = {
  ...Object.fromEntries(AS_IN_JAVASCRIPT.map((name) => [name, simple(Math[name])])),
  ln: simple(Math.log),
  log10: simple(log10),
  sgn: simple(Math.sign),
  deg: simple((radians) => (radians * 180) / Math.PI),
  rad: simple((degrees) => (degrees * Math.PI) / 180),
  round: withScalars((scalars) => (value, step) => {
    const inverse = scalars.length > 0 ? 1 / scalars[0][step] : 1;
    return Math.floor(value * inverse + 0.5) / inverse;
  }),
  clamp: withScalars(
    ([low, high]) =>
      (value, step) =>
        high[step] < low[step] ? undefined : greatest(low[step], least(high[step], value)),
  ),
  clamp_min: withScalars(
    ([low]) =>
      (value, step) =>
        greatest(low[step], value),
  ),
  clamp_max: withScalars(
    ([high]) =>
      (value, step) =>
        least(high[step], value),
  ),
};
