import { markNameless, withoutName } from '../labels/drop-name';
import { resolveDuplicates } from '../labels/duplicates';
import { membersOf, partition } from '../labels/grouping';
import {
  concatTables,
  keepNames,
  pickSeries,
  withColumn,
  withNameless,
  type LabelTable,
} from '../labels/table';
import { ABSENT, type Row } from '../runtime/row';
import type { Scope } from '../runtime/scope';
import { mapRows, materialize, type Vector } from '../runtime/vector';
import { isComparison, type Binary, type Matching } from '../syntax/ast';
import { ambiguityCheck, refuseMultipleMatches } from './cardinality';
import { changesMeaning, combiner } from './combine';
import { matchGroups, matchLabels } from './match-groups';
import { Pairs } from './pairs';

/** A step that a comparison filtered out. It counts as a match until the matches are checked. */
const REJECTED = 3;

/**
 * An arithmetic operator or a comparison between two vectors. The side that has one series for
 * each match group is held in memory, and the side that may have many streams past it.
 */
export async function joinVectors(
  scope: Scope,
  expr: Binary,
  matching: Matching,
  left: Vector,
  right: Vector,
): Promise<Vector> {
  const { meter, dialect } = scope;
  const swapped = matching.group === 'right';
  const [streamed, kept] = swapped ? [right, left] : [left, right];
  // Prometheus does not swap the fill values along with the sides.
  const { fillLeft: fillMany, fillRight: fillOne } = matching;
  const fills = fillMany !== undefined || fillOne !== undefined;
  const one = await materialize(scope, kept);
  const held = fillMany === undefined ? undefined : await materialize(scope, streamed);
  const many = held ? held.rows.view(held.labels) : streamed;

  const rejects = isComparison(expr.op) && !expr.bool && dialect.checksMatchesBeforeFilter;
  const combine = combiner(scope, expr, rejects ? REJECTED : ABSENT);
  const groups = await matchGroups(meter, matching, many.labels, one.labels);
  const pairs = new Pairs(scope, groups, swapped ? (a, b, out) => combine(b, a, out) : combine);
  const refuseAmbiguity = await ambiguityCheck(scope, expr, matching, one, pairs.candidates);
  if (fills) refuseAmbiguity();
  await pairs.addMany(mapRows(many, refuseAmbiguity), one.rows, fillOne);
  if (held && fillMany !== undefined) {
    await pairs.addUnmatched(held.rows.drain(held.labels), one.rows.view(one.labels), fillMany);
  }
  one.rows.release();

  // A stand-in has only its partner's matching labels.
  const withStandIns = (own: LabelTable, other: LabelTable) =>
    fills ? concatTables(meter, own, matchLabels(other, matching)) : own;
  const labels = await resultLabels(
    scope,
    expr,
    matching,
    pickSeries(withStandIns(many.labels, one.labels), pairs.rows.sources),
    pickSeries(withStandIns(one.labels, many.labels), pairs.partners),
  );
  const rivals = matching.group
    ? await partition(meter, labels)
    : membersOf(pairs.groupOfRow, groups.count);
  await refuseMultipleMatches(scope, expr, matching, pairs.rows, rivals);
  const output = pairs.rows.drain(labels);
  return resolveDuplicates(scope, rejects ? mapRows(output, clearRejected) : output);
}

async function resultLabels(
  { dialect, delayedNameRemoval }: Scope,
  { op, bool }: Binary,
  { group, on, labels: listed, include }: Matching,
  many: LabelTable,
  one: LabelTable,
): Promise<LabelTable> {
  let labels = many;
  if (changesMeaning(op, dialect)) labels = withNameless(withoutName(labels, dialect), undefined);
  if (!group) labels = keepNames(labels, (name) => listed.includes(name) === on);
  for (const name of include) labels = withColumn(labels, name, await one.column(name));
  if (!bool) return labels;
  return delayedNameRemoval ? markNameless(labels) : withoutName(labels, dialect);
}

function clearRejected({ kinds, from, to }: Row): void {
  for (let step = from; step < to; step++) if (kinds[step] === REJECTED) kinds[step] = ABSENT;
}
