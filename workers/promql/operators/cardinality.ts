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
export async function findOverlaps({ grid, meter }: Scope, rows: RowStore, groups: Members) {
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

/** For two series on the side that may have only one in each match group. */
export async function ambiguousPartner(
  { span }: Binary,
  matching: Matching,
  labels: LabelTable,
  pair: [number, number],
): Promise<FerulaError> {
  const labelsOf = await labels.labelsReader();
  const key = formatLabelSet((await matchLabels(labels, matching).labelsReader())(pair[0]));
  const both = pair.map((series) => formatLabelSet(labelsOf(series))).sort();
  const side = matching.group === 'right' ? 'left' : 'right';
  return new FerulaError(
    'execution',
    `found duplicate series for the match group ${key} on the ${side} hand-side of the operation: [${both.join(', ')}];many-to-many matching not allowed: matching labels must be unique on one side`,
    { span, code: 'many-to-many' },
  );
}

export function multipleMatches({ span }: Binary, { group }: Matching): FerulaError {
  const rule = group
    ? 'grouping labels must ensure unique matches'
    : 'many-to-one matching must be explicit (group_left/group_right)';
  return new FerulaError('execution', `multiple matches for labels: ${rule}`, {
    span,
    code: 'multiple-matches',
  });
}
