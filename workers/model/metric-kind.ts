import { METRIC_NAME } from './labels';
import type { MetricMetadata, Source } from './source';
import type { Task } from './task';
import type { TimeRange } from './time';

export const MOST_METRICS = 100_000;

export interface Metric {
  name: string;
  /** Of its family: as declared, or else as its name suggests; empty when neither tells. */
  type: string;
  help: string;
  unit: string;
}

const FAMILY_SUFFIX = /_(total|created|bucket|count|sum|gcount|gsum|info)$/;

/** Telegraf's `mem_total` and the like are sizes, though they are named as counters are. */
const isTelegrafSize = (name: string) => /^(mem|disk|swap|processes)_/.test(name);

/** Finds what is declared of a metric. A histogram or a counter has that under its family's name. */
export function declarations(metadata: readonly MetricMetadata[]) {
  const declared = new Map(metadata.map((entry) => [entry.metric, entry]));
  return (name: string): MetricMetadata | undefined => {
    const family = declared.get(name.replace(FAMILY_SUFFIX, ''));
    return declared.get(name) ?? (family?.type === 'gauge' ? undefined : family);
  };
}

function typeFromName(name: string, names: ReadonlySet<string>): string {
  if (name.endsWith('_total')) return isTelegrafSize(name) ? '' : 'counter';
  if (!/_(bucket|count|sum)$/.test(name)) return '';
  const family = name.replace(FAMILY_SUFFIX, '');
  if (names.has(`${family}_bucket`)) return 'histogram';
  return names.has(`${family}_sum`) && names.has(`${family}_count`) ? 'summary' : '';
}

/** Give it all of a source's names: an undeclared histogram is told by its siblings. */
export function describeMetrics(
  names: readonly string[],
  metadata: readonly MetricMetadata[],
): Metric[] {
  const declarationOf = declarations(metadata);
  const known = new Set(names);
  return names.map((name) => {
    const { type = '', help = '', unit = '' } = declarationOf(name) ?? {};
    const stated = type.replace(/^(unknown|untyped)$/, '');
    return { name, type: stated || typeFromName(name, known), help, unit };
  });
}

/** Whether its samples add up over time, so that their rate is what tells. */
export function isCumulative({ name, type }: Pick<Metric, 'name' | 'type'>): boolean {
  if (name.endsWith('_created')) return false;
  return (
    type === 'counter' || type === 'histogram' || (type === 'summary' && /_(count|sum)$/.test(name))
  );
}

export async function loadMetrics(
  source: Source,
  range: Partial<TimeRange>,
  task?: Task,
): Promise<Metric[]> {
  const [names, metadata] = await Promise.all([
    source.labelValues({ ...range, label: METRIC_NAME, limit: MOST_METRICS }, task),
    // Not every server has this endpoint, and the names are worth having without it.
    source.metadata({}, task).catch(() => []),
  ]);
  return describeMetrics(names, metadata);
}
