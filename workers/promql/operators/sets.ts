import { resolveDuplicates } from '../labels/duplicates';
import { concatTables } from '../labels/table';
import type { Scope } from '../runtime/scope';
import { mapRows, materialize, type Vector } from '../runtime/vector';
import type { Matching, SetOperator } from '../syntax/ast';
import { matchGroups } from './match-groups';
import { Presence } from './presence';

export async function combineSets(
  scope: Scope,
  op: SetOperator,
  matching: Matching,
  left: Vector,
  right: Vector,
): Promise<Vector> {
  if (op !== 'or') return filterBy(scope, matching, left, right, op === 'and');
  const { rows, labels } = await materialize(scope, left);
  const rest = await filterBy(scope, matching, right, rows.view(labels), false);
  const first = rows.drain(labels);
  return resolveDuplicates(scope, {
    labels: concatTables(scope.meter, labels, rest.labels),
    read: (series, row) =>
      series < labels.count ? first.read(series, row) : rest.read(series - labels.count, row),
  });
}

/** The steps of `input` that have a match in `other`, or those that have none. */
async function filterBy(
  scope: Scope,
  matching: Matching,
  input: Vector,
  other: Vector,
  matched: boolean,
): Promise<Vector> {
  const groups = await matchGroups(scope.meter, matching, input.labels, other.labels);
  const presence = await Presence.of(scope, other, groups.second, groups.count);
  let unread = input.labels.count;
  if (unread === 0) presence.release();
  return mapRows(input, (row, series) => {
    presence.filter(row, groups.first[series], matched);
    if (--unread === 0) presence.release();
  });
}
