import type { Histogram } from '../../model/histogram/histogram';
import { formatOpenMetrics } from '../../model/numbers';
import type { Dialect } from '../dialect';
import { fractionOf, quantileOf, varianceOf, type Estimate } from '../histogram/estimates';
import { encodeColumn } from '../labels/columns';
import { dropName } from '../labels/drop-name';
import { resolveDuplicates } from '../labels/duplicates';
import { pickSeries, withColumn } from '../labels/table';
import { isValidQuantile } from '../numeric/quantile';
import { labelNameOf, scalarsOf } from '../plan/arguments';
import { NOTES } from '../runtime/notes';
import { HISTOGRAM, Row } from '../runtime/row';
import { RowStore } from '../runtime/row-store';
import type { Scope } from '../runtime/scope';
import { forEachRow, mapRows } from '../runtime/vector';
import type { Expr } from '../syntax/ast';
import { estimate, type Estimator } from './buckets';
import type { VectorFunction } from './call';

/** A number for each native histogram. Floats are dropped. */
function ofNative(measure: (histogram: Histogram, dialect: Dialect) => number): VectorFunction {
  return async (scope, { args }) => {
    const output = mapRows(await scope.vector(args[0]), (row) => {
      scope.meter.count(row.work);
      for (let step = row.from; step < row.to; step++) {
        const native = row.kinds[step] === HISTOGRAM;
        row.set(step, native ? measure(row.histograms[step], scope.dialect) : undefined);
      }
      row.hasHistograms = false;
    });
    return dropName(scope, output);
  };
}

const NAN_NOTES = {
  'result is NaN': NOTES.quantileIsNaN,
  'result is skewed higher': NOTES.quantileIsSkewed,
  excluded: NOTES.fractionExcludesNaN,
};

function noted({ annotations }: Scope, { span }: Expr, metric: string, found: Estimate): number {
  if (found.nanObservations) annotations.add(NAN_NOTES[found.nanObservations](metric), span);
  return found.value;
}

function quantileEstimator(
  scope: Scope,
  operand: Expr,
  { span }: Expr,
  shares: Float64Array,
): Estimator {
  for (const share of shares) {
    if (!isValidQuantile(share)) scope.annotations.add(NOTES.badQuantile(share), span);
  }
  return {
    classic: (histogram, step) => histogram.quantile(shares[step]),
    native: (histogram, step, metric) =>
      noted(scope, operand, metric, quantileOf(histogram, shares[step], scope.dialect)),
  };
}

async function estimateOne(scope: Scope, operand: Expr, estimator: Estimator) {
  const { rows, labels } = await estimate(scope, operand, [estimator]);
  return dropName(scope, rows.drain(labels));
}

const quantiles: VectorFunction = async (scope, call) => {
  const { meter, grid, dialect } = scope;
  const [operand, label, ...parameters] = call.args;
  const name = labelNameOf(label, dialect.utf8Names, 'invalid label name');
  const shares = await scalarsOf(scope, call);
  const estimators = shares.map((own, i) => quantileEstimator(scope, operand, parameters[i], own));
  const { rows, labels, estimatorOfRow } = await estimate(scope, operand, estimators);

  // A quantile that changes from step to step changes its label, and so starts another series.
  const pieces = new RowStore(meter);
  const texts: string[] = [];
  const piece = new Row(grid.count);
  await forEachRow(scope, rows.drain(labels), (row, series) => {
    const own = shares[estimatorOfRow[series]];
    for (let from = row.from, to = from; from < row.to; from = to) {
      while (to < row.to && Object.is(own[to], own[from])) to++;
      piece.copy(row, from, to);
      if (pieces.add(piece, series)) texts.push(formatOpenMetrics(own[from]));
    }
  });
  const column = await encodeColumn(meter, texts.length, (i) => texts[i]);
  const output = pieces.drain(withColumn(pickSeries(labels, pieces.sources), name, column));
  return dropName(scope, await resolveDuplicates(scope, output));
};

export const HISTOGRAM_FUNCTIONS: Record<string, VectorFunction> = {
  histogram_count: ofNative(({ count }) => count),
  histogram_sum: ofNative(({ sum }) => sum),
  histogram_avg: ofNative(({ sum, count }) => sum / count),
  histogram_stdvar: ofNative(varianceOf),
  histogram_stddev: ofNative((histogram, dialect) => Math.sqrt(varianceOf(histogram, dialect))),
  histogram_quantiles: quantiles,

  async histogram_quantile(scope, { args: [parameter, operand] }) {
    const shares = await scope.scalar(parameter);
    return estimateOne(scope, operand, quantileEstimator(scope, operand, parameter, shares));
  },

  async histogram_fraction(scope, call) {
    const { dialect } = scope;
    const operand = call.args[2];
    const [lower, upper] = await scalarsOf(scope, call);
    return estimateOne(scope, operand, {
      classic: dialect.classicHistogramFraction
        ? (histogram, step) => histogram.fraction(lower[step], upper[step])
        : undefined,
      native: (histogram, step, metric) =>
        noted(scope, operand, metric, fractionOf(histogram, lower[step], upper[step], dialect)),
    });
  },
};
