import { isPlainLabelName, isPlainMetricName, METRIC_NAME, type Labels } from '../model/labels';
import { quote } from '../model/quoting';
import { DEFAULT_LOOKBACK, formatDuration, MINUTE } from '../model/time';

/**
 * What tells of a series: its `value`; the `rate` at which it climbs or the `slope` at which it
 * falls; a quantile of a histogram with `buckets` or of a `native` one; or that one's `observations`.
 */
export type Reading = 'value' | 'rate' | 'slope' | 'buckets' | 'native' | 'observations';

export const QUANTILES = [0.5, 0.9, 0.99];

/** A small graph has no more lines than this. A metric with more series has them joined. */
export const MOST_LINES = 12;

/** Words that PromQL does not take for a metric's name. */
const RESERVED = /^(bool|on|ignoring|group_left|group_right|atan2|inf|nan)$/i;

const spellLabel = (name: string) => (isPlainLabelName(name) ? name : quote(name));

/** A selector with a matcher for each label. An empty value asks that the label be absent. */
export function selectorOf(labels: Labels): string {
  const metric = labels[METRIC_NAME] ?? '';
  const bare = isPlainMetricName(metric) && !RESERVED.test(metric) ? metric : '';
  const matchers = Object.entries(labels)
    .filter(([name]) => !(bare && name === METRIC_NAME))
    .map(([name, value]) => `${spellLabel(name)}=${quote(value)}`);
  return matchers.length > 0 ? `${bare}{${matchers.join(', ')}}` : bare;
}

export interface Recipe {
  selector: string;
  reading: Reading;
  quantile?: number;
  /** The usual time between samples. */
  interval: number;
  /** Of the graph, so that no sample falls between two windows. */
  step?: number;
  /** Takes rates from one sample to the next, which keeps a spike's height. */
  instant?: boolean;
  /** Joins the series, keeping these labels. */
  by?: readonly string[];
}

const wholeMinutes = (length: number) => Math.max(1, Math.ceil(length / MINUTE)) * MINUTE;

const SHORTEST_WINDOW = 10_000;

/** How far back a rate looks. A whole minute would flatten a burst in samples that are seconds apart. */
export function rateWindow(interval: number, step = 0): number {
  const length = Math.max(4 * interval, step + interval, SHORTEST_WINDOW);
  return length < MINUTE
    ? Math.ceil(length / SHORTEST_WINDOW) * SHORTEST_WINDOW
    : wholeMinutes(length);
}

/** Plain PromQL for a reading. Joined rates are added up, and joined values averaged. */
export function queryFor(recipe: Recipe): string {
  const { selector, reading, quantile, interval, step = 0, instant, by } = recipe;
  const window = `${selector}[${formatDuration(rateWindow(interval, step))}]`;
  const rate = `${instant ? 'irate' : 'rate'}(${window})`;
  const join = (operator: string, query: string, labels = by) => {
    if (!labels) return query;
    const clause = labels.length > 0 ? ` by (${labels.map(spellLabel).join(', ')}) ` : '';
    return `${operator}${clause}(${query})`;
  };
  switch (reading) {
    case 'value': {
      // Samples or steps further apart than the lookback would leave holes.
      const reach = Math.max(1.5 * interval, step);
      const held = `last_over_time(${selector}[${formatDuration(wholeMinutes(reach))}])`;
      return join('avg', reach > DEFAULT_LOOKBACK ? held : selector);
    }
    case 'rate':
      return join('sum', rate);
    case 'slope':
      return join('avg', `deriv(${window})`);
    case 'buckets':
      return `histogram_quantile(${quantile}, ${join('sum', rate, by && [...by, 'le'])})`;
    case 'native':
      return `histogram_quantile(${quantile}, ${join('sum', rate)})`;
    case 'observations':
      return `histogram_count(${join('sum', rate)})`;
  }
}
