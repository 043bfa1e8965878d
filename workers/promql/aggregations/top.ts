import { sortedOrder } from '../../model/paced-sort';
import { keyLabels, partition } from '../labels/grouping';
import { pickSeries } from '../labels/table';
import { descending } from '../numeric/go-math';
import { NOTES } from '../runtime/notes';
import { Row } from '../runtime/row';
import { RowStore } from '../runtime/row-store';
import type { Scope } from '../runtime/scope';
import { forEachGroup, type Vector } from '../runtime/vector';
import type { Aggregation } from '../syntax/ast';
import { Heaps } from './heaps';
import { boundsOf, countsOf } from './parameters';

/** `topk` and `bottomk`. Only k values a step are held, and at one step they come out in order. */
export async function keepExtremes(scope: Scope, expr: Aggregation): Promise<Vector> {
  const { meter, grid } = scope;
  const sign = expr.op === 'topk' ? 1 : -1;
  const limits = await countsOf(scope, expr);
  const input = await scope.vector(expr.operand);
  const groups = await partition(meter, keyLabels(input.labels, expr.grouping, !expr.without));
  const { starts } = groups;
  const largest = starts.reduce(
    (size, start, i) => Math.max(size, start - (starts[i - 1] ?? 0)),
    0,
  );
  const capacity = Math.min(boundsOf(limits).most, largest);
  meter.hold(capacity * grid.count);
  const heaps = new Heaps(limits, capacity, scope.dialect.topReplacesInPlace);

  const kept = new RowStore(meter);
  const row = new Row(grid.count);
  /** Each series' cells as a chain, by ascending step. An entry is one more than its cell. */
  const heads = new Uint32Array(input.labels.count);
  const links = new Uint32Array(heaps.values.length);

  async function close(_: number, from: number, to: number): Promise<void> {
    const winners: number[] = [];
    for (let step = to - 1; step >= from; step--) {
      for (let cell = step * capacity, end = cell + heaps.sizes[step]; cell < end; cell++) {
        const series = heaps.owners[cell];
        if (heads[series] === 0) winners.push(series);
        links[cell] = heads[series];
        heads[series] = cell + 1;
      }
      if (meter.spend(4 * heaps.sizes[step])) await meter.pause();
    }
    const order = await sortedOrder(meter, winners.length, (a, b) =>
      grid.count === 1 ? descending(heaps.values[a], heaps.values[b]) : winners[a] - winners[b],
    );
    for (const place of order) {
      row.open(0, 0);
      for (let link = heads[winners[place]]; link > 0; link = links[link - 1]) {
        const step = Math.floor((link - 1) / capacity);
        row.cover(step, step + 1);
        row.set(step, sign * heaps.values[link - 1]);
      }
      kept.add(row, winners[place]);
      if (meter.spend(8 * row.work)) await meter.pause();
    }
    heaps.clear(from, to);
  }

  await forEachGroup(scope, input, groups, {
    add(member, series) {
      if (member.dropHistograms() && capacity > 0) {
        scope.annotations.add(NOTES.histogramIgnoredInGroup(expr.op), expr.span);
      }
      heaps.offer(member, sign, series);
    },
    close,
  });
  meter.release(capacity * grid.count);
  return kept.drain(pickSeries(input.labels, kept.sources));
}
