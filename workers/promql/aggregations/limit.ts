import { FerulaError } from '../../model/errors';
import { keyLabels, partition } from '../labels/grouping';
import { sampleOffset } from '../labels/hash';
import { pickSeries } from '../labels/table';
import { NOTES } from '../runtime/notes';
import { ABSENT } from '../runtime/row';
import { RowStore } from '../runtime/row-store';
import type { Scope } from '../runtime/scope';
import { forEachGroup, mapRows, type Vector } from '../runtime/vector';
import type { Aggregation } from '../syntax/ast';
import { boundsOf, countsOf } from './parameters';

/** `limitk`: at each step, the first k series of each group. */
export async function limitPerGroup(scope: Scope, expr: Aggregation): Promise<Vector> {
  const limits = await countsOf(scope, expr);
  const input = await scope.vector(expr.operand);
  const groups = await partition(
    scope.meter,
    keyLabels(input.labels, expr.grouping, !expr.without),
  );
  const kept = new RowStore(scope.meter);
  const counts = new Uint32Array(scope.grid.count);
  await forEachGroup(scope, input, groups, {
    add(row, series) {
      for (let step = row.from; step < row.to; step++) {
        if (row.kinds[step] !== ABSENT && ++counts[step] > limits[step]) row.kinds[step] = ABSENT;
      }
      kept.add(row, series);
    },
    close: (_, from, to) => void counts.fill(0, from, to),
  });
  return kept.drain(pickSeries(input.labels, kept.sources));
}

/** `limit_ratio`: a share of the series, picked by their hash. A negative ratio picks the others. */
export async function limitByRatio(scope: Scope, expr: Aggregation): Promise<Vector> {
  const { parameter = expr } = expr;
  const ratios = await scope.scalar(parameter);
  const { least, most, hasNaN } = boundsOf(ratios);
  if (hasNaN) throw new FerulaError('execution', 'Ratio value is NaN', { span: parameter.span });
  if (most > 1) scope.annotations.add(NOTES.badRatio(most), parameter.span);
  if (least < -1) scope.annotations.add(NOTES.badRatio(least), parameter.span);

  const input = await scope.vector(expr.operand);
  const labelsOf = await input.labels.labelsReader();
  return mapRows(input, (row, series) => {
    const offset = sampleOffset(labelsOf(series));
    scope.meter.count(2048);
    for (let step = row.from; step < row.to; step++) {
      const ratio = ratios[step];
      if (ratio >= 0 ? offset >= ratio : offset < 1 + ratio) row.kinds[step] = ABSENT;
    }
  });
}
