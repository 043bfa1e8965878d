import { FerulaError } from '../../model/errors';
import type { Members } from '../labels/grouping';
import { formatLabelSet } from '../labels/format';
import type { LabelTable } from '../labels/table';
import { ABSENT, Row } from '../runtime/row';
import type { RowStore } from '../runtime/row-store';
import type { Scope } from '../runtime/scope';
import type { Binary, Matching } from '../syntax/ast';
import { matchLabels } from './match-groups';

/** For each step at which two rows of one group are both present, the first such two. */
async function findOverlaps({ grid, meter }: Scope, rows: RowStore, groups: Members) {
  const { starts, members } = groups;
  const overlaps = new Map<number, [number, number]>();
  const row = new Row(grid.count);
  /** One more than the place in `members` of the row that was last present at each step. */
  const claims = new Uint32Array(grid.count);
  for (let group = 0; group < starts.length - 1; group++) {
    const first = starts[group];
    if (starts[group + 1] - first < 2) continue;
    for (let place = first; place < starts[group + 1]; place++) {
      rows.load(members[place], row);
      for (let step = row.from; step < row.to; step++) {
        if (row.kinds[step] === ABSENT) continue;
        if (claims[step] <= first) claims[step] = place + 1;
        else if (!overlaps.has(step))
          overlaps.set(step, [members[claims[step] - 1], members[place]]);
      }
      if (meter.spend(row.work)) await meter.pause();
    }
  }
  return overlaps;
}

/**
 * Gives a check that the "one" side has at most one series in each match group. That is an error
 * only where there is something to match: at the steps of the row given, or without one at any.
 */
export async function ambiguityCheck(
  scope: Scope,
  { span }: Binary,
  matching: Matching,
  { rows, labels }: { rows: RowStore; labels: LabelTable },
  groups: Members,
): Promise<(row?: Row) => void> {
  const overlaps = [...(await findOverlaps(scope, rows, groups))];
  if (overlaps.length === 0) return () => {};
  const labelsOf = await labels.labelsReader();
  const keyOf = await matchLabels(labels, matching).labelsReader();
  return (row) => {
    scope.meter.count(overlaps.length);
    const pair = overlaps.find(([step]) => row?.has(step) ?? true)?.[1];
    if (!pair) return;
    const both = pair.map((series) => formatLabelSet(labelsOf(series))).sort();
    const side = matching.group === 'right' ? 'left' : 'right';
    throw new FerulaError(
      'execution',
      `found duplicate series for the match group ${formatLabelSet(keyOf(pair[0]))} on the ${side} hand-side of the operation: [${both.join(', ')}];many-to-many matching not allowed: matching labels must be unique on one side`,
      { span, code: 'many-to-many' },
    );
  };
}

/** Refuses results of which two in one group of `rivals` share a step. */
export async function refuseMultipleMatches(
  scope: Scope,
  { span }: Binary,
  { group }: Matching,
  results: RowStore,
  rivals: Members,
): Promise<void> {
  if ((await findOverlaps(scope, results, rivals)).size === 0) return;
  const rule = group
    ? 'grouping labels must ensure unique matches'
    : 'many-to-one matching must be explicit (group_left/group_right)';
  throw new FerulaError('execution', `multiple matches for labels: ${rule}`, {
    span,
    code: 'multiple-matches',
  });
}
