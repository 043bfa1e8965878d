import { firstWhere } from '../../workers/model/bisect';
import { compareText, labelValue, METRIC_NAME, type Labels } from '../../workers/model/labels';
import { formatValue } from '../../workers/model/numbers';
import { sortedOrder } from '../../workers/model/paced-sort';
import type { HistogramPoint, Result, ResultSeries } from '../../workers/model/result';
import { Pacer } from '../../workers/model/task';
import { compareKeys, type SortKey } from '../ui/natural-order';
import type { Column } from './columns';

/** One sample of a result. */
export interface Row {
  labels: Labels;
  time: number;
  value: number | string | HistogramPoint;
}

/** A result of any type as a list of samples, with no object kept for each. */
export class Rows {
  readonly count: number;
  /** The first row of each series. */
  private readonly starts: Float64Array;

  constructor(private readonly result: Result) {
    this.starts = new Float64Array(result.series.length);
    let count = 0;
    result.series.forEach(({ times, histograms }, i) => {
      this.starts[i] = count;
      count += times.length + (histograms?.length ?? 0);
    });
    this.count = result.text ? 1 : count;
  }

  /** Within a series, floats come before histograms. */
  at(row: number): Row {
    if (this.result.text) return { labels: {}, ...this.result.text };
    const index = this.seriesAt(row);
    const { labels, times, values, histograms = [] } = this.result.series[index];
    const offset = row - this.starts[index];
    if (offset < times.length) return { labels, time: times[offset], value: values[offset] };
    const histogram = histograms[offset - times.length];
    return { labels, time: histogram.time, value: histogram };
  }

  private seriesAt(row: number): number {
    if (this.result.type === 'vector') return row;
    return firstWhere(1, this.starts.length, (i) => this.starts[i] > row) - 1;
  }
}

/** Every label name in the series, the metric's name first. */
export function labelNamesOf(series: readonly ResultSeries[]): string[] {
  const names = new Set<string>();
  for (const { labels } of series) for (const name in labels) names.add(name);
  const named = names.delete(METRIC_NAME);
  return [...(named ? [METRIC_NAME] : []), ...[...names].sort(compareText)];
}

export function labelCell(row: Row, name: string): string {
  return labelValue(row.labels, name);
}

/** A value in full, as Prometheus spells it. */
export function valueText(value: Row['value']): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return formatValue(value);
  return `count ${formatValue(value.count)}, sum ${formatValue(value.sum)}`;
}

/** The rows' order by one column: stable, with NaN last either way. The page answers meanwhile. */
export async function sortRows(
  rows: Rows,
  column: Column,
  descending: boolean,
  signal?: AbortSignal,
): Promise<Uint32Array> {
  const pacer = new Pacer(signal);
  const sign = descending ? -1 : 1;
  const keys: SortKey[] = [];
  await pacer.each(rows.count, (row) => keys.push(column.sortKey(rows.at(row))));
  return sortedOrder(pacer, rows.count, (a, b) => compareKeys(keys[a], keys[b], sign));
}
