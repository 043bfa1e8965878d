import { labelValue } from '../../workers/model/labels';
import { parseValue } from '../../workers/model/numbers';
import type { HistogramPoint, ResultSeries } from '../../workers/model/result';
import { Pacer } from '../../workers/model/task';
import { columnAt, type Grid } from './grid';

/** Counts by bucket and step, summed over the series. Row `i` lies between `bounds[i]` and `bounds[i + 1]`. */
export interface Heatmap {
  bounds: number[];
  rows: Float64Array[];
  max: number;
}

/** More rows than this would be thinner than a pixel, so neighbours are merged. */
const MOST_ROWS = 200;

/** Undefined when the series are neither native histograms nor buckets with an `le` label. */
export async function toHeatmap(
  series: readonly ResultSeries[],
  grid: Grid,
  signal?: AbortSignal,
): Promise<Heatmap | undefined> {
  const native = series.some(({ histograms }) => histograms?.length);
  const { bounds, rows } = await (native ? nativeRows : classicRows)(
    series,
    grid,
    new Pacer(signal),
  );
  if (rows.length === 0) return undefined;
  let max = 0;
  for (const row of rows) for (const count of row) if (count > max && count < Infinity) max = count;
  return { bounds, rows, max };
}

const ascending = (values: Iterable<number>) => [...values].sort((a, b) => a - b);

async function classicRows(series: readonly ResultSeries[], grid: Grid, pacer: Pacer) {
  const totals = new Map<number, Float64Array>();
  for (const { labels, times, values } of series) {
    const bound = parseValue(labelValue(labels, 'le'));
    if (bound === undefined || Number.isNaN(bound)) continue;
    const row = totals.get(bound) ?? new Float64Array(grid.count);
    totals.set(bound, row);
    for (let i = 0; i < times.length; i++) row[columnAt(grid, times[i])] += values[i] || 0;
    if (pacer.due()) await pacer.pause();
  }
  const bounds = ascending(totals.keys());
  // Each bucket also counts those under it. One that is missing at a step counts nothing.
  const under = new Float64Array(grid.count);
  const rows = bounds.map((bound) =>
    under.map((counted, column) => {
      under[column] = Math.max(counted, totals.get(bound)?.[column] ?? 0);
      return under[column] - counted;
    }),
  );
  return { bounds: [bounds[0] > 0 ? 0 : -Infinity, ...bounds], rows };
}

/** The rows are cut at every bound in the result; a bucket that covers several is shared evenly. */
async function nativeRows(series: readonly ResultSeries[], grid: Grid, pacer: Pacer) {
  const seen = new Set<number>();
  await eachHistogram(series, pacer, ({ buckets }) => {
    for (const { lower, upper } of buckets) seen.add(lower).add(upper);
  });
  const cuts = ascending(seen);
  if (cuts.length === 1) cuts.push(cuts[0]);
  const places = new Map([...new Set(cuts)].map((bound, i) => [bound, i]));
  const merged = Math.ceil(cuts.length / MOST_ROWS);
  const bounds = cuts.filter((_, i) => i % merged === 0 || i === cuts.length - 1);
  const rows = bounds.slice(1).map(() => new Float64Array(grid.count));
  await eachHistogram(series, pacer, ({ time, buckets }) => {
    const column = columnAt(grid, time);
    for (const { lower, upper, count } of buckets) {
      const from = Math.min(places.get(lower) ?? 0, cuts.length - 2);
      const to = Math.max(places.get(upper) ?? 0, from + 1);
      for (let cut = from; cut < to; cut++)
        rows[Math.floor(cut / merged)][column] += count / (to - from);
    }
  });
  return { bounds, rows };
}

async function eachHistogram(
  series: readonly ResultSeries[],
  pacer: Pacer,
  visit: (point: HistogramPoint) => void,
) {
  for (const { histograms } of series) {
    histograms?.forEach(visit);
    if (pacer.due()) await pacer.pause();
  }
}
