import { plural } from '../../workers/model/counts';
import { METRIC_NAME, type Labels } from '../../workers/model/labels';
import type { Metric } from '../../workers/model/metric-kind';
import {
  MOST_LINES,
  QUANTILES,
  queryFor,
  selectorOf,
  type Glance,
} from '../../workers/rank/public';

/** A metric, with what it takes to draw it. */
export type Drawable = Glance & Pick<Metric, 'type' | 'help'>;

/** A histogram that is split has a line for each value, so it shows one quantile. */
const SPLIT_QUANTILE = 0.9;

const isHistogram = ({ reading }: Drawable) => reading === 'buckets' || reading === 'native';

/** A summary's quantiles must not be averaged with each other. */
const isSummary = ({ type, reading }: Drawable) => type === 'summary' && reading === 'value';
const joiningLabel = (metric: Drawable) => (isSummary(metric) ? 'quantile' : metric.by);

/** The queries that draw a metric as its kind asks, split by a label if one is given. */
export function queriesOf(
  metric: Drawable,
  { labels, step }: { labels: Labels; step: number },
  split?: string,
): { query: string; legend?: string }[] {
  const { name, reading, interval, series } = metric;
  const recipe = {
    selector: selectorOf({ [METRIC_NAME]: name, ...labels }),
    reading,
    interval,
    step,
  };
  if (isHistogram(metric)) {
    if (split) return [{ query: queryFor({ ...recipe, quantile: SPLIT_QUANTILE, by: [split] }) }];
    return QUANTILES.map((quantile) => ({
      query: queryFor({ ...recipe, quantile, by: [] }),
      legend: `p${100 * quantile}`,
    }));
  }
  const by = [...new Set([split ?? joiningLabel(metric), isSummary(metric) && 'quantile'])].filter(
    (label) => typeof label === 'string',
  );
  return [{ query: queryFor({ ...recipe, by: split || series > MOST_LINES ? by : undefined }) }];
}

/** What the lines of a metric's small graph are. */
export function captionOf(metric: Drawable): string {
  const { reading, series } = metric;
  const by = joiningLabel(metric);
  if (isHistogram(metric)) return QUANTILES.map((quantile) => `p${100 * quantile}`).join(', ');
  const count = Number.isFinite(series) ? plural(series, 'series', 'series') : 'all series';
  const joined = `${reading === 'rate' ? 'sum' : 'mean'} ${by ? `by ${by}` : `of ${count}`}`;
  const lines = series > MOST_LINES ? joined : series > 1 && count;
  if (reading === 'rate' && by && series > MOST_LINES) return `rate by ${by}`;
  return [reading !== 'value' && reading, lines].filter(Boolean).join(', ') || 'value';
}
