import { greatest, least } from '../numeric/go-math';
import { scalarsOf } from '../plan/arguments';
import { callRange } from '../range/call';
import { secondsOf } from '../runtime/grid';
import { FLOAT } from '../runtime/row';
import type { Scope } from '../runtime/scope';
import { forEachRow, scalarAsVector, type Vector } from '../runtime/vector';
import type { Call } from '../syntax/ast';
import { absent } from './absent';
import { DATE_FUNCTIONS } from './dates';
import { HISTOGRAM_FUNCTIONS } from './histograms';
import { info } from './info';
import { labelJoin, labelReplace } from './relabel';
import { MATH_FUNCTIONS } from './math';
import { SORT_FUNCTIONS } from './sort';
import { startTimestamp, timestamp } from './timestamps';

export type VectorFunction = (scope: Scope, call: Call) => Promise<Vector>;

const VECTOR_FUNCTIONS: Record<string, VectorFunction> = {
  ...MATH_FUNCTIONS,
  ...DATE_FUNCTIONS,
  ...HISTOGRAM_FUNCTIONS,
  ...SORT_FUNCTIONS,
  label_replace: labelReplace,
  label_join: labelJoin,
  info,
  timestamp,
  start_timestamp: startTimestamp,
  absent: async (scope, { args }) => absent(scope, await scope.vector(args[0]), args[0]),
  vector: async (scope, { args }) => scalarAsVector(scope, await scope.scalar(args[0])),
};

type ScalarFunction = (scope: Scope, call: Call) => Float64Array | Promise<Float64Array>;

const constant =
  (valueOf: (request: Scope['request']) => number): ScalarFunction =>
  ({ grid, request }) =>
    new Float64Array(grid.count).fill(valueOf(request));

const pairwise =
  (pick: (a: number, b: number) => number): ScalarFunction =>
  async (scope, call) => {
    const [a, b] = await scalarsOf(scope, call);
    return a.map((value, step) => pick(value, b[step]));
  };

const SCALAR_FUNCTIONS: Record<string, ScalarFunction> = {
  time: ({ grid }) => secondsOf(grid),
  pi: constant(() => Math.PI),
  start: constant(({ start }) => start / 1000),
  end: constant(({ end }) => end / 1000),
  range: constant(({ start, end }) => (end - start) / 1000),
  step: constant(({ step }) => step / 1000),
  min_of: pairwise(least),
  max_of: pairwise(greatest),

  async scalar(scope, { args }) {
    const values = new Float64Array(scope.grid.count).fill(NaN);
    const taken = new Uint8Array(values.length);
    await forEachRow(scope, await scope.vector(args[0]), (row) => {
      for (let step = row.from; step < row.to; step++) {
        if (row.kinds[step] !== FLOAT) continue;
        values[step] = taken[step] ? NaN : row.values[step];
        taken[step] = 1;
      }
    });
    return values;
  },
};

export function callVector(scope: Scope, call: Call): Promise<Vector> {
  const range = call.args.find(({ type }) => type === 'matrix');
  return range ? callRange(scope, call, range) : VECTOR_FUNCTIONS[call.name](scope, call);
}

export async function callScalar(scope: Scope, call: Call): Promise<Float64Array> {
  return SCALAR_FUNCTIONS[call.name](scope, call);
}
