import { compareText } from '../../workers/model/labels';
import type { Metric } from '../../workers/model/metric-kind';

export interface GroupedMetric extends Metric {
  /** The prefix that it is shown under. Empty for a name of one word. */
  group: string;
}

/** A prefix with more names than this is split by their second word. */
const LARGE = 24;
/** Names that share two words and are fewer than this stay under the first. */
const SMALL = 3;

/** What every exporter says of itself, which is seldom what the user came for. */
const isRuntime = (name: string) => Number(/^(go|process|promhttp|scrape)_/.test(name));

const prefixOf = (name: string, words: number) =>
  (words === 1 ? /^.[^_.:]*/s : /^.[^_.:]*[_.:]*[^_.:]*/s).exec(name)?.[0] ?? name;

/** In the order shown: by prefix, a runtime's last, and then by name. */
export function groupMetrics(metrics: readonly Metric[]): GroupedMetric[] {
  const [byOne, byTwo] = [1, 2].map((words) => {
    const sizes = new Map<string, number>();
    for (const { name } of metrics) {
      const prefix = prefixOf(name, words);
      sizes.set(prefix, (sizes.get(prefix) ?? 0) + 1);
    }
    return (name: string) => sizes.get(prefixOf(name, words)) ?? 0;
  });
  return metrics
    .map((metric) => {
      const isSplit = byOne(metric.name) > LARGE && byTwo(metric.name) >= SMALL;
      const isOneWord = prefixOf(metric.name, 1) === metric.name;
      return { ...metric, group: isOneWord ? '' : prefixOf(metric.name, isSplit ? 2 : 1) };
    })
    .sort(
      (a, b) =>
        isRuntime(a.name) - isRuntime(b.name) ||
        compareText(a.group, b.group) ||
        compareText(a.name, b.name),
    );
}
