import { formatLabels, METRIC_NAME, type Labels } from '../../workers/model/labels';
import type { MetricMetadata, Source } from '../../workers/model/source';
import type { Task } from '../../workers/model/task';

export const MOST_METRICS = 100_000;
export const MOST_VALUES = 200;
const MOST_LABELS = 40;

export interface Metric {
  name: string;
  /** As declared, or else as its name suggests; empty when neither tells. */
  type: string;
  help: string;
}

const FAMILY_SUFFIX = /_(bucket|count|sum|total|info)$/;

/** Telegraf's `mem_total` and the like are sizes, though they are named as counters are. */
export const isTelegrafSize = (name: string) => /^(mem|disk|swap|processes)_/.test(name);

function typeFromName(name: string, family: string, names: ReadonlySet<string>): string {
  if (name.endsWith('_total')) return isTelegrafSize(name) ? '' : 'counter';
  if (!/_(bucket|count|sum)$/.test(name)) return '';
  if (names.has(`${family}_bucket`)) return 'histogram';
  return names.has(`${family}_sum`) && names.has(`${family}_count`) ? 'summary' : '';
}

/** Joins names with their metadata, which a histogram or a counter has under its family's name. */
export function describeMetrics(names: string[], metadata: MetricMetadata[]): Metric[] {
  const declared = new Map(metadata.map((entry) => [entry.metric, entry]));
  const known = new Set(names);
  return names.map((name) => {
    const family = name.replace(FAMILY_SUFFIX, '');
    const shared = declared.get(family);
    const entry = declared.get(name) ?? (shared?.type === 'gauge' ? undefined : shared);
    const type =
      entry?.type.replace(/^(unknown|untyped)$/, '') || typeFromName(name, family, known);
    return { name, type, help: entry?.help ?? '' };
  });
}

export async function loadMetrics(source: Source, task: Task): Promise<Metric[]> {
  const [names, metadata] = await Promise.all([
    source.labelValues({ label: METRIC_NAME, limit: MOST_METRICS }, task),
    // Not every server has this endpoint, and the names are worth having without it.
    source.metadata({}, task).catch(() => []),
  ]);
  return describeMetrics(names, metadata);
}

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
export function starterQuery({ name, type }: Metric, labels: Labels = {}): string {
  const selector = formatLabels({ ...labels, [METRIC_NAME]: name });
  const rate = `rate(${selector}[5m])`;
  const isTotal = /_(count|sum)$/.test(name) && (type === 'histogram' || type === 'summary');
  if (type === 'counter' || isTotal) return rate;
  if (type !== 'histogram') return selector;
  if (Object.hasOwn(labels, 'le')) return rate;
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
