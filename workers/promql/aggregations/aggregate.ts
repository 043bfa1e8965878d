import { keyLabels, partition } from '../labels/grouping';
import { pickSeries, withNameless } from '../labels/table';
import { NOTES } from '../runtime/notes';
import { Row } from '../runtime/row';
import { RowStore } from '../runtime/row-store';
import type { Scope } from '../runtime/scope';
import { forEachGroup, type Vector } from '../runtime/vector';
import { unwrap, type Aggregation } from '../syntax/ast';
import { countPresent } from './count-present';
import { countValues } from './count-values';
import { FOLDS } from './folds';
import { limitByRatio, limitPerGroup } from './limit';
import { keepExtremes } from './top';

type Aggregate = (scope: Scope, expr: Aggregation) => Promise<Vector>;

/** Those that give other than one series for each group. */
const SELECTIONS: Partial<Record<string, Aggregate>> = {
  topk: keepExtremes,
  bottomk: keepExtremes,
  limitk: limitPerGroup,
  limit_ratio: limitByRatio,
  count_values: countValues,
};

export const aggregate: Aggregate = (scope, expr) => {
  const operand = unwrap(expr.operand);
  const counts = expr.op === 'count' || expr.op === 'group';
  // A profile shows the selector as a node of its own.
  if (
    counts &&
    operand.kind === 'selector' &&
    !operand.extend &&
    scope.fastPaths &&
    !scope.profile
  ) {
    return countPresent(scope, expr, operand);
  }
  return (SELECTIONS[expr.op] ?? foldGroups)(scope, expr);
};

/** Folds each series into its group as it is computed, so the input is never held in memory. */
async function foldGroups(scope: Scope, expr: Aggregation): Promise<Vector> {
  const { meter, grid, annotations } = scope;
  const parameter = expr.parameter && (await scope.scalar(expr.parameter));
  const input = await scope.vector(expr.operand);
  const keys = keyLabels(input.labels, expr.grouping, !expr.without);
  const groups = await partition(meter, keys);
  const fold = await FOLDS[expr.op]({ scope, expr, parameter, labels: input.labels });

  const results = new RowStore(meter);
  const result = new Row(grid.count);
  const { nameless } = keys;
  const marked = nameless && new Uint8Array(groups.firsts.length);
  await forEachGroup(scope, input, groups, {
    add(row, series) {
      if (marked && nameless[series]) marked[groups.ids[series]] = 1;
      if (fold.floatsOnly && row.dropHistograms()) {
        annotations.add(NOTES.histogramIgnoredInGroup(expr.op), expr.operand.span);
      }
      fold.add(row, series);
    },
    close(group, from, to) {
      result.open(from, to);
      const keep = () => void results.add(result, group);
      const taking = fold.take(result);
      return taking ? taking.then(keep) : keep();
    },
  });
  const labels = withNameless(pickSeries(keys, groups.firsts), marked);
  return results.drain(pickSeries(labels, results.sources));
}
