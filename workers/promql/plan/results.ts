import { FerulaError } from '../../model/errors';
import { toHistogramPoint } from '../../model/histogram/buckets';
import { sortedOrder } from '../../model/paced-sort';
import type { HistogramPoint, ResultSeries } from '../../model/result';
import type { Samples } from '../../model/scan';
import { labelOrder } from '../labels/order';
import type { LabelTable } from '../labels/table';
import { extendedSamples } from '../range/extended';
import { timesOf } from '../runtime/grid';
import { FLOAT, HISTOGRAM, type Row } from '../runtime/row';
import type { Scope } from '../runtime/scope';
import { forEachRow, reorder, type Vector } from '../runtime/vector';
import { countUpTo, coveredBy } from '../selection/windows';
import type { Expr } from '../syntax/ast';

type Points = Omit<ResultSeries, 'labels'>;

export async function sortByLabels(scope: Scope, input: Vector): Promise<Vector> {
  return reorder(input, await orderOf(scope, input.labels));
}

const orderOf = async ({ meter }: Scope, labels: LabelTable) =>
  sortedOrder(meter, labels.count, await labelOrder(labels));

/** The series that are ever present, in the vector's order. */
export async function collectVector(scope: Scope, input: Vector): Promise<ResultSeries[]> {
  const labelsOf = await input.labels.labelsReader();
  const stepTimes = timesOf(scope.grid);
  const all: ResultSeries[] = [];
  let times = stepTimes;
  // Values lie in a few buffers, each as large as all before it, which the bridge moves without a copy.
  let room = new Float64Array(0);
  let allotted = 0;
  await forEachRow(scope, input, (row, series) => {
    if (!row.trim()) return;
    const { from, to } = row;
    scope.meter.count(256);
    const points = row.isFull() ? undefined : pointsOfRow(row, stepTimes);
    scope.meter.hold(points ? countOf(points) : to - from);
    if (points) all.push({ labels: labelsOf(series), ...points });
    else {
      // Fast path for floats without gaps, whose times are often those of the series before.
      if (times[0] !== stepTimes[from] || times.length !== to - from) {
        times = stepTimes.slice(from, to);
      }
      if (room.length < to - from) {
        const toCome = (input.labels.count - series) * (to - from);
        room = new Float64Array(Math.min(toCome, allotted + to - from));
        allotted += room.length;
      }
      const values = room.subarray(0, to - from);
      values.set(row.values.subarray(from, to));
      room = room.subarray(to - from);
      all.push({ labels: labelsOf(series), times, values });
    }
  });
  return all;
}

function pointsOfRow(row: Row, stepTimes: Float64Array): Points {
  const { kinds, from, to } = row;
  let count = 0;
  for (let step = from; step < to; step++) if (kinds[step] === FLOAT) count++;
  const times = new Float64Array(count);
  const values = new Float64Array(count);
  const histograms: HistogramPoint[] = [];
  for (let step = from, at = 0; step < to; step++) {
    if (kinds[step] === FLOAT) {
      times[at] = stepTimes[step];
      values[at++] = row.values[step];
    } else if (kinds[step] === HISTOGRAM) {
      histograms.push(toHistogramPoint(stepTimes[step], row.histograms[step]));
    }
  }
  return histograms.length > 0 ? { times, values, histograms } : { times, values };
}

/** The samples in the one window of an instant query's range vector, in label order. */
export async function collectMatrix(scope: Scope, expr: Expr): Promise<ResultSeries[]> {
  const { meter } = scope;
  const matrix = await scope.matrix(expr);
  const { extend } = matrix;
  const { start, end } = coveredBy(matrix.ends, matrix.reach);
  const labelsOf = await matrix.labels.labelsReader();
  const all: ResultSeries[] = [];
  for (const series of await orderOf(scope, matrix.labels)) {
    let samples: Samples | undefined;
    while (!(samples = matrix.samples(series))) await meter.pause();
    const { times } = samples;
    let points = pointsOfSamples(samples, countUpTo(times, start - 1), countUpTo(times, end));
    if (extend && points.histograms) {
      const message = `${extend} modifier is not supported with histograms`;
      throw new FerulaError('execution', message, { span: expr.span });
    }
    const time = matrix.ends.start;
    if (extend) points = extendedSamples(points, time - matrix.range, time, extend === 'smoothed');
    meter.hold(countOf(points));
    if (countOf(points) > 0) all.push({ labels: labelsOf(series), ...points });
    if (meter.spend(256 + countOf(points))) await meter.pause();
  }
  return all;
}

function pointsOfSamples(samples: Samples, first: number, end: number): Points {
  const times = samples.times.slice(first, end);
  const values = samples.values.slice(first, end);
  const natives = samples.histograms?.slice(first, end);
  if (!natives?.some(Boolean)) return { times, values };
  return {
    times: times.filter((_, i) => !natives[i]),
    values: values.filter((_, i) => !natives[i]),
    histograms: natives.flatMap((native, i) => (native ? toHistogramPoint(times[i], native) : [])),
  };
}

const countOf = ({ times, histograms }: Points) => times.length + (histograms?.length ?? 0);
