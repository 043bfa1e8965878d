import { FerulaError } from '../../model/errors';
import { ABSENT, Row } from '../runtime/row';
import { RowStore } from '../runtime/row-store';
import type { Scope } from '../runtime/scope';
import { forEachGroup, materialize, type Vector } from '../runtime/vector';
import { groupSeries, partition } from './grouping';
import { pickSeries } from './table';

/** What to do with series that have the same labels but never share a step. */
export type OnDuplicate = 'merge' | 'refuse';

/**
 * Makes series distinct again after their labels changed. Those that share a step are an error.
 * When no two have the same labels, which is usual, the vector streams on untouched.
 */
export async function resolveDuplicates(
  scope: Scope,
  input: Vector,
  onDuplicate: OnDuplicate = 'merge',
): Promise<Vector> {
  const { meter } = scope;
  if ((await groupSeries(meter, input.labels)).firsts.length === input.labels.count) return input;

  const { rows, labels } = await materialize(scope, input);
  const groups = await partition(meter, labels);
  if (groups.firsts.length === labels.count) return rows.drain(labels);
  if (onDuplicate === 'refuse') throw sameLabels();

  const merged = new RowStore(meter);
  const union = new Row(scope.grid.count);
  await forEachGroup(scope, rows.drain(labels), groups, {
    add(row) {
      union.cover(row.from, row.to);
      for (let step = row.from; step < row.to; step++) {
        if (row.kinds[step] === ABSENT) continue;
        if (union.kinds[step] !== ABSENT) throw sameLabels();
        union.set(step, row.get(step));
      }
    },
    close(group) {
      merged.add(union, groups.firsts[group]);
      union.open(0, 0);
    },
  });
  return merged.drain(pickSeries(labels, merged.sources));
}

function sameLabels(): FerulaError {
  return new FerulaError('execution', 'vector cannot contain metrics with the same labelset', {
    code: 'same-labelset',
  });
}
