import { keyLabels, membersIn, partition } from '../labels/grouping';
import { pickSeries } from '../labels/table';
import { referenceTimes } from '../plan/times';
import { ABSENT, FLOAT, Row } from '../runtime/row';
import { RowStore } from '../runtime/row-store';
import type { Scope } from '../runtime/scope';
import type { Vector } from '../runtime/vector';
import { select } from '../selection/select';
import { coveredBy, reachOf, WindowFinder } from '../selection/windows';
import type { Aggregation, Selector } from '../syntax/ast';

/** Arrays of times that wait to be counted are held in memory, up to this many samples. */
const MOST_WAITING = 1 << 20;

/**
 * Fast path for `count` and `group` of a plain selector. No value is read, and the series that
 * share their times are counted together.
 */
export async function countPresent(
  scope: Scope,
  expr: Aggregation,
  selector: Selector,
): Promise<Vector> {
  const { meter, totals } = scope;
  const grid = referenceTimes(scope, selector);
  const reach = reachOf(scope, 0);
  const selection = await select(scope, selector, coveredBy(grid, reach));
  const keys = keyLabels(selection.labels, expr.grouping, !expr.without);
  const groups = await partition(meter, keys);
  const finder = new WindowFinder(grid, reach);
  const row = new Row(grid.count);

  function count(times: Float64Array, series: number, stale?: Uint8Array): void {
    const { firsts, ends, from, to, spanned } = finder.find(times);
    const { kinds, values } = row;
    row.cover(from, to);
    for (let step = from; step < to; step++) {
      if (ends[step] === firsts[step] || stale?.[ends[step] - 1]) continue;
      values[step] = kinds[step] === ABSENT ? series : values[step] + series;
      kinds[step] = FLOAT;
    }
    totals.samplesRead += series * spanned;
    meter.count(spanned + to - from);
  }

  /** How many series have each array of times. */
  const waiting = new Map<Float64Array, { series: number }>();
  let held = 0;
  async function countWaiting(): Promise<void> {
    for (const [times, { series }] of waiting) {
      count(times, series);
      if (meter.spend(0)) await meter.pause();
    }
    waiting.clear();
    held = 0;
  }

  const results = new RowStore(meter);
  for (let group = 0; group < groups.firsts.length; group++) {
    row.open(0, 0);
    const members = membersIn(groups, group);
    for (let i = 0; i < members.length; i++) {
      const { times, stale } = selection.presence(members[i]);
      const known = waiting.get(times);
      if (stale || members.length === 1) count(times, 1, stale);
      else if (known) known.series++;
      else {
        waiting.set(times, { series: 1 });
        meter.count(times.length);
        if ((held += times.length + 64) > MOST_WAITING) await countWaiting();
      }
      if (meter.spend(16)) await meter.pause();
    }
    if (held > 0) await countWaiting();
    if (expr.op === 'group') row.values.fill(1, row.from, row.to);
    results.add(row, groups.firsts[group]);
  }
  return results.drain(pickSeries(keys, results.sources));
}
