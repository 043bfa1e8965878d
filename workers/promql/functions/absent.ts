import { METRIC_NAME, putLabel, type Labels } from '../../model/labels';
import { tableOfLabels } from '../labels/table';
import { ABSENT, fullRow } from '../runtime/row';
import { RowStore } from '../runtime/row-store';
import type { Scope } from '../runtime/scope';
import { forEachRow, type Vector } from '../runtime/vector';
import { unwrap, type Expr, type Matcher } from '../syntax/ast';

/** 1 at the steps where `input` has no series, with the labels that `source` asked for. */
export async function absent(scope: Scope, input: Vector, source: Expr): Promise<Vector> {
  const missing = fullRow(new Float64Array(scope.grid.count).fill(1));
  await forEachRow(scope, input, ({ kinds, from, to }) => {
    for (let step = from; step < to; step++)
      if (kinds[step] !== ABSENT) missing.kinds[step] = ABSENT;
  });
  const selector = unwrap(source);
  const labels = selector.kind === 'selector' ? wantedLabels(selector.matchers) : {};
  const rows = new RowStore(scope.meter);
  return rows.drain(tableOfLabels(scope.meter, rows.add(missing, 0) ? [labels] : []));
}

/** A label is known by its first equality matcher, unless another matcher of it follows. */
function wantedLabels(matchers: readonly Matcher[]): Labels {
  const known = new Map<string, string>();
  for (const { name, op, value } of matchers) {
    if (known.has(name)) known.set(name, '');
    else if (op === '=' && name !== METRIC_NAME) known.set(name, value);
  }
  const labels = {};
  for (const [name, value] of known) putLabel(labels, name, value);
  return labels;
}
