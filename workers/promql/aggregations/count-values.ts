import { bucketsOf } from '../../model/histogram/buckets';
import type { Histogram } from '../../model/histogram/histogram';
import { METRIC_NAME } from '../../model/labels';
import { formatDecimal, formatGeneral } from '../../model/numbers';
import { encodeColumn } from '../labels/columns';
import { keyLabels, partition } from '../labels/grouping';
import { keepNames, pickSeries, withColumn, withNameless } from '../labels/table';
import { labelNameOf } from '../plan/arguments';
import { ABSENT, Row, type Value } from '../runtime/row';
import { RowStore } from '../runtime/row-store';
import type { Scope } from '../runtime/scope';
import { forEachGroup, type Vector } from '../runtime/vector';
import type { Aggregation } from '../syntax/ast';

/** `count_values`: a series for each distinct value in each group, labelled with that value. */
export async function countValues(scope: Scope, expr: Aggregation): Promise<Vector> {
  const { meter, grid, dialect } = scope;
  const name = labelNameOf(expr.parameter ?? expr, dialect.utf8Names, 'invalid label name');
  const discarded = expr.without && (name === METRIC_NAME || expr.grouping.includes(name));
  const input = await scope.vector(expr.operand);
  const keys = keepNames(
    keyLabels(input.labels, expr.grouping, !expr.without),
    (key) => key !== name,
  );
  const groups = await partition(meter, keys);

  const results = new RowStore(meter);
  const texts: string[] = [];
  const counts = new Row(grid.count);
  /** The step of every sample that has a value. */
  const sightings = new Map<string, number[]>();
  let held = 0;
  await forEachGroup(scope, input, groups, {
    add(row) {
      meter.hold(row.to - row.from);
      held += row.to - row.from;
      let previous: Value | undefined;
      let steps: number[] = [];
      for (let step = row.from; step < row.to; step++) {
        if (row.kinds[step] === ABSENT) continue;
        if (!Object.is(row.get(step), previous)) {
          previous = row.get(step);
          const text = discarded ? '' : spell(previous);
          sightings.set(text, (steps = sightings.get(text) ?? []));
          meter.count(64);
        }
        steps.push(step);
      }
    },
    async close(group) {
      meter.release(held);
      held = 0;
      for (const [text, steps] of sightings) {
        counts.open(0, 0);
        for (const step of steps) {
          counts.cover(step, step + 1);
          counts.set(step, counts.has(step) ? counts.values[step] + 1 : 1);
        }
        results.add(counts, groups.firsts[group]);
        texts.push(text);
        if (meter.spend(counts.work + 8 * steps.length)) await meter.pause();
      }
      sightings.clear();
    },
  });
  const labels = withNameless(pickSeries(keys, results.sources), undefined);
  const column = await encodeColumn(meter, texts.length, (series) => texts[series]);
  return results.drain(withColumn(labels, name, column));
}

const spell = (value: Value) =>
  typeof value === 'number' ? formatDecimal(value) : spellHistogram(value);

function spellHistogram(histogram: Histogram): string {
  const buckets = bucketsOf(histogram).map(({ rule, lower, upper, count }) => {
    const [open, close] = ['(]', '[)', '()', '[]'][rule];
    return `, ${open}${formatGeneral(lower)},${formatGeneral(upper)}${close}:${formatGeneral(count)}`;
  });
  return `{count:${formatGeneral(histogram.count)}, sum:${formatGeneral(histogram.sum)}${buckets.join('')}}`;
}
