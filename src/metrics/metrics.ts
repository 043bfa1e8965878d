import { formatLabels, METRIC_NAME, type Labels } from '../../workers/model/labels';
import { isCumulative, type Metric } from '../../workers/model/metric-kind';
import type { Source } from '../../workers/model/source';
import type { Task } from '../../workers/model/task';

export const MOST_VALUES = 200;
const MOST_LABELS = 40;

/** Metrics that have every word of the search; those that have them all in the name come first. */
export function searchMetrics(metrics: Metric[], search: string): Metric[] {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return metrics;
  const has = (text: string) => {
    const lower = text.toLowerCase();
    return words.every((word) => lower.includes(word));
  };
  const byName: Metric[] = [];
  const byHelp: Metric[] = [];
  for (const metric of metrics) {
    if (has(metric.name)) byName.push(metric);
    else if (has(`${metric.name} ${metric.type} ${metric.help}`)) byHelp.push(metric);
  }
  return byName.concat(byHelp);
}

/** The query worth looking at first: a rate for a counter, a quantile for a histogram. */
export function starterQuery(
  { name, type }: Pick<Metric, 'name' | 'type'>,
  labels: Labels = {},
): string {
  const selector = formatLabels({ ...labels, [METRIC_NAME]: name });
  const rate = `rate(${selector}[5m])`;
  if (!isCumulative({ name, type })) return selector;
  if (type !== 'histogram' || /_(count|sum)$/.test(name) || Object.hasOwn(labels, 'le'))
    return rate;
  return `histogram_quantile(0.95, sum${name.endsWith('_bucket') ? ' by (le) ' : ''}(${rate}))`;
}

interface LabelValues {
  label: string;
  /** One more than `MOST_VALUES` when there are further ones. */
  values: string[];
}

/** Numbers, such as the bounds of buckets, go by size. */
function inReadingOrder(values: string[]): string[] {
  const sizeOf = (value: string) => Number(value.replace(/Inf$/, 'Infinity'));
  if (values.some((value) => Number.isNaN(sizeOf(value)))) return values;
  return values.toSorted((a, b) => sizeOf(a) - sizeOf(b));
}

export async function loadLabels(source: Source, metric: string, task: Task) {
  const match = [formatLabels({ [METRIC_NAME]: metric })];
  const names = (await source.labelNames({ match }, task)).filter((name) => name !== METRIC_NAME);
  const labels = await Promise.all(
    names.slice(0, MOST_LABELS).map(async (label): Promise<LabelValues> => {
      const values = await source.labelValues({ label, match, limit: MOST_VALUES + 1 }, task);
      return { label, values: inReadingOrder(values) };
    }),
  );
  return { labels, unlisted: names.slice(MOST_LABELS) };
}
