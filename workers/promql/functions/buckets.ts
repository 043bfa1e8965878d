import type { Histogram } from '../../model/histogram/histogram';
import { METRIC_NAME } from '../../model/labels';
import { parseValue } from '../../model/numbers';
import { ClassicHistogram } from '../histogram/classic';
import { partition } from '../labels/grouping';
import { keepNames, pickSeries, withColumn, type LabelTable } from '../labels/table';
import { timeAt } from '../runtime/grid';
import { NOTES } from '../runtime/notes';
import { HISTOGRAM, Row } from '../runtime/row';
import { RowStore } from '../runtime/row-store';
import type { Scope } from '../runtime/scope';
import { forEachGroup } from '../runtime/vector';
import type { Expr } from '../syntax/ast';
import { BucketRows } from './bucket-rows';
import { Repairs } from './repairs';

const BOUND = 'le';

/** One number worked out from a histogram of either kind. */
export interface Estimator {
  classic?: (histogram: ClassicHistogram, step: number) => number;
  native: (histogram: Histogram, step: number, metric: string) => number;
}

/** A row for each histogram and estimator, still with the metric's name. */
interface Estimates {
  rows: RowStore;
  labels: LabelTable;
  estimatorOfRow: number[];
}

/** Gathers `le` series into classic histograms, and applies estimators to those and to native ones. */
export async function estimate(
  scope: Scope,
  operand: Expr,
  estimators: Estimator[],
): Promise<Estimates> {
  const { meter, grid } = scope;
  const input = await scope.vector(operand);
  const groups = await partition(
    meter,
    keepNames(input.labels, (name) => name !== BOUND),
  );
  const le = await input.labels.column(BOUND);
  const nameOf = await input.labels.valueReader(METRIC_NAME);
  const shownName = (series: number) => (scope.delayedNameRemoval ? nameOf(series) : '');
  const note = (text: string) => scope.annotations.add(text, operand.span);

  const rows = new RowStore(meter);
  const estimatorOfRow: number[] = [];
  const boundOfRow: number[] = [];
  const result = new Row(grid.count);
  const emit = (series: number, estimator: number, boundCode: number) => {
    if (!rows.add(result, series)) return;
    estimatorOfRow.push(estimator);
    boundOfRow.push(boundCode);
  };

  const buckets = new BucketRows(scope);
  /** The group's native histograms, by step. */
  let natives: (Histogram | undefined)[] = [];
  const classic = new ClassicHistogram(scope.dialect.flattensTinyDifferences);
  const repairs = new Map<string, Repairs>();
  const at = { series: 0, step: 0, sample: 0 };
  classic.onRepair = (bound, shortfall) => {
    const log = repairs.get(shownName(at.series)) ?? new Repairs();
    repairs.set(shownName(at.series), log);
    log.add(at.sample, timeAt(grid, at.step), bound, shortfall);
  };

  function estimateSteps(
    { classic: ofClassic, native: ofNative }: Estimator,
    from: number,
    to: number,
  ) {
    for (let step = from; step < to; step++) {
      const native = natives.length > 0 ? natives[step] : undefined;
      at.step = step;
      at.sample++;
      if (!ofClassic || !buckets.load(step, classic)) {
        result.set(step, native && ofNative(native, step, nameOf(at.series)));
      } else if (native) {
        note(NOTES.classicAndNative(shownName(at.series)));
        result.set(step, undefined);
      } else result.set(step, ofClassic(classic, step));
    }
  }

  await forEachGroup(scope, input, groups, {
    add(row, series) {
      const code = le.codes[series];
      if (row.hasHistograms) {
        const own = Array.from(row.kinds, (kind, step) =>
          kind === HISTOGRAM && row.has(step) ? row.histograms[step] : undefined,
        );
        if (code === 0) natives = own;
        else {
          // A native histogram that happens to have an `le` label is no bucket, and keeps it.
          estimators.forEach(({ native }, i) => {
            result.open(0, grid.count);
            own.forEach((one, step) => result.set(step, one && native(one, step, nameOf(series))));
            emit(series, i, code);
          });
        }
        row.dropHistograms();
      }
      if (!row.trim()) return;
      const bound = parseValue(le.values[code]);
      if (bound === undefined) note(NOTES.badBucketLabel(le.values[code], shownName(series)));
      else buckets.add(bound, row);
    },
    async close(group, from, to) {
      at.series = groups.firsts[group];
      buckets.sort();
      classic.reserve(buckets.count);
      const work = 8 * buckets.count + (natives.length > 0 ? 1024 : 8);
      for (const [i, estimator] of estimators.entries()) {
        result.open(from, to);
        await meter.inChunks(to - from, work, (a, b) =>
          estimateSteps(estimator, from + a, from + b),
        );
        emit(at.series, i, 0);
      }
      buckets.clear();
      natives = [];
    },
  });
  for (const [metric, log] of repairs) note(log.describe(metric));

  const column = { codes: Uint32Array.from(boundOfRow), values: le.values };
  const labels = withColumn(pickSeries(input.labels, rows.sources), BOUND, column);
  return { rows, labels, estimatorOfRow };
}
