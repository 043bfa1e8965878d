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
import { ABSENT, fullRow, Row } from '../runtime/row';
import { RowStore } from '../runtime/row-store';
import type { Scope } from '../runtime/scope';
import { forEachRow, mapRows, materialize, type Vector } from '../runtime/vector';
import type { Binary, Matching } from '../syntax/ast';
import { ambiguousPartner, findOverlaps, multipleMatches } from './cardinality';
import { changesMeaning, combiner } from './combine';
import { isComparison } from './floats';
import { matchGroups, matchLabels } from './match-groups';
import { Presence } from './presence';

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
  const { meter, grid, dialect } = scope;
  const swapped = matching.group === 'right';
  // Prometheus does not swap the fill values along with the sides.
  const { fillLeft: fillMany, fillRight: fillOne } = matching;
  const fills = fillMany !== undefined || fillOne !== undefined;
  const one = await materialize(scope, swapped ? left : right);
  const held =
    fillMany === undefined ? undefined : await materialize(scope, swapped ? right : left);
  const many = held ? held.rows.view(held.labels) : swapped ? right : left;
  const groups = await matchGroups(meter, matching, many.labels, one.labels);
  const { starts, members } = membersOf(groups.second, groups.count);
  const ambiguous = await findOverlaps(scope, one.rows, { starts, members });

  const rejects = isComparison(expr.op) && !expr.bool && dialect.checksMatchesBeforeFilter;
  const combine = combiner(scope, expr, rejects ? REJECTED : ABSENT);
  const results = new RowStore(meter);
  const partners: number[] = [];
  const groupOfResult: number[] = [];
  const [row, partner, result] = [0, 1, 2].map(() => new Row(grid.count));
  const emit = (manyRow: Row, oneRow: Row, series: number, other: number, group: number) => {
    if (swapped) combine(oneRow, manyRow, result);
    else combine(manyRow, oneRow, result);
    if (!results.add(result, series)) return;
    partners.push(other);
    groupOfResult.push(group);
  };
  const standIn = (value: number) => fullRow(new Float64Array(grid.count).fill(value));
  const missingOne = fillOne === undefined ? undefined : standIn(fillOne);

  // An ambiguity is an error only at a step at which there is something to match.
  const failAt = async (present: (step: number) => boolean) => {
    const pair = [...ambiguous].find(([step]) => present(step))?.[1];
    if (pair) throw await ambiguousPartner(expr, matching, one.labels, pair);
  };
  if (fills) await failAt(() => true);

  for (let series = 0; series < many.labels.count; series++) {
    while (!many.read(series, row)) await meter.pause();
    if (ambiguous.size > 0) await failAt((step) => row.has(step));
    const group = groups.first[series];
    for (let place = starts[group]; place < starts[group + 1]; place++) {
      one.rows.load(members[place], partner);
      emit(row, partner, series, members[place], group);
      if (missingOne) clearWhere(row, partner);
      if (meter.spend(partner.work + result.work)) await meter.pause();
    }
    if (missingOne) emit(row, missingOne, series, one.labels.count + series, group);
    if (meter.spend(row.work + ambiguous.size)) await meter.pause();
  }

  if (held && fillMany !== undefined) {
    const missingMany = standIn(fillMany);
    const presence = await Presence.of(
      scope,
      held.rows.drain(held.labels),
      groups.first,
      groups.count,
    );
    await forEachRow(scope, one.rows.view(one.labels), (unmatched, series) => {
      presence.filter(unmatched, groups.second[series], false);
      emit(missingMany, unmatched, many.labels.count + series, series, groups.second[series]);
    });
    presence.release();
  }
  one.rows.release();

  // The stand-in for a missing series has its partner's matching labels, and follows the real ones.
  const withStandIns = (own: LabelTable, other: LabelTable) =>
    fills ? concatTables(meter, own, matchLabels(other, matching)) : own;
  const labels = await resultLabels(
    scope,
    expr,
    matching,
    pickSeries(withStandIns(many.labels, one.labels), results.sources),
    pickSeries(withStandIns(one.labels, many.labels), partners),
  );
  const rivals = matching.group
    ? await partition(meter, labels)
    : membersOf(groupOfResult, groups.count);
  if ((await findOverlaps(scope, results, rivals)).size > 0) throw multipleMatches(expr, matching);
  const output = results.drain(labels);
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

function clearWhere(row: Row, { kinds, from, to }: Row): void {
  for (let step = from; step < to; step++) if (kinds[step] !== ABSENT) row.kinds[step] = ABSENT;
}

function clearRejected({ kinds, from, to }: Row): void {
  for (let step = from; step < to; step++) if (kinds[step] === REJECTED) kinds[step] = ABSENT;
}
