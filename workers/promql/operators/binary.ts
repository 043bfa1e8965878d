import { FerulaError } from '../../model/errors';
import { scale } from '../../model/histogram/arithmetic';
import { dropName } from '../labels/drop-name';
import { fullRow, HISTOGRAM, Row } from '../runtime/row';
import type { Scope } from '../runtime/scope';
import { mapRows, type Vector } from '../runtime/vector';
import { isSetOperator, type Binary, type Unary } from '../syntax/ast';
import { changesMeaning, combiner } from './combine';
import { FLOAT_LOOPS } from './floats';
import { joinVectors } from './join';
import { combineSets } from './sets';

export async function binaryScalar(scope: Scope, expr: Binary): Promise<Float64Array> {
  const loop = FLOAT_LOOPS[expr.op];
  if (!loop) {
    const message = `operator "${expr.op}" not allowed for scalar operations; it trims a histogram`;
    throw new FerulaError('execution', message, { span: expr.span });
  }
  const values = await scope.scalar(expr.left);
  loop(values, await scope.scalar(expr.right), values, 0, values.length);
  return values;
}

export async function binaryVector(scope: Scope, expr: Binary): Promise<Vector> {
  const { op, matching } = expr;
  if (!matching) return withScalar(scope, expr);
  const left = await scope.vector(expr.left);
  const right = await scope.vector(expr.right);
  return isSetOperator(op)
    ? combineSets(scope, op, matching, left, right)
    : joinVectors(scope, expr, matching, left, right);
}

async function withScalar(scope: Scope, expr: Binary): Promise<Vector> {
  const scalarFirst = expr.left.type === 'scalar';
  const before = scalarFirst && (await scope.scalar(expr.left));
  const input = await scope.vector(scalarFirst ? expr.right : expr.left);
  const scalar = fullRow(before || (await scope.scalar(expr.right)));
  const operand = new Row(scope.grid.count);
  const combine = combiner(scope, expr);
  const output: Vector = {
    labels: input.labels,
    read(series, row) {
      if (!input.read(series, operand)) return false;
      if (scalarFirst) combine(scalar, operand, row);
      else combine(operand, scalar, row);
      scope.meter.count(operand.work);
      return true;
    },
  };
  return expr.bool || changesMeaning(expr.op, scope.dialect) ? dropName(scope, output) : output;
}

export async function negateVector(scope: Scope, { operand }: Unary): Promise<Vector> {
  const output = mapRows(await scope.vector(operand), (row) => {
    for (let step = row.from; step < row.to; step++) {
      if (row.kinds[step] === HISTOGRAM) row.set(step, scale(row.histograms[step], -1));
      else row.values[step] = -row.values[step];
    }
  });
  return dropName(scope, output, scope.dialect.mergesNegatedSeries ? 'merge' : 'refuse');
}
