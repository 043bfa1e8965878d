import { isPlainLabelName, isPlainMetricName, METRIC_NAME, type Labels } from '../model/labels';
import { quote } from '../model/quoting';
import { DEFAULT_LOOKBACK, formatDuration, MINUTE } from '../model/time';

/**
 * What tells of a series: its `value`; the `rate` at which it climbs or the `slope` at which it
 * falls; a quantile of a histogram with `buckets` or of a `native` one; or that one's `observations`.
 */
export type Reading = 'value' | 'rate' | 'slope' | 'buckets' | 'native' | 'observations';

export const QUANTILES = [0.5, 0.9, 0.99];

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
  /** Joins the series, keeping these labels. */
  by?: readonly string[];
}

/** Plain PromQL for a reading. Joined rates are added up, and joined values averaged. */
export function queryFor({ selector, reading, quantile, interval, step = 0, by }: Recipe): string {
  const minutes = (length: number) => formatDuration(Math.ceil(length / MINUTE) * MINUTE);
  const window = `${selector}[${minutes(Math.max(4 * interval, step + interval, 1))}]`;
  const join = (operator: string, query: string, labels = by) => {
    if (!labels) return query;
    const clause = labels.length > 0 ? ` by (${labels.map(spellLabel).join(', ')}) ` : '';
    return `${operator}${clause}(${query})`;
  };
  switch (reading) {
    case 'value': {
      // Samples or steps further apart than the lookback would leave holes.
      const reach = Math.max(1.5 * interval, step);
      const held = `last_over_time(${selector}[${minutes(reach)}])`;
      return join('avg', reach > DEFAULT_LOOKBACK ? held : selector);
    }
    case 'rate':
      return join('sum', `rate(${window})`);
    case 'slope':
      return join('avg', `deriv(${window})`);
    case 'buckets':
      return `histogram_quantile(${quantile}, ${join('sum', `rate(${window})`, by && [...by, 'le'])})`;
    case 'native':
      return `histogram_quantile(${quantile}, ${join('sum', `rate(${window})`)})`;
    case 'observations':
      return `histogram_count(${join('sum', `rate(${window})`)})`;
  }
}
