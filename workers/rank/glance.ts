import { isKind } from '../model/errors';
import { METRIC_NAME, type Labels } from '../model/labels';
import { isCumulative, type Metric } from '../model/metric-kind';
import type { SeriesSet } from '../model/scan';
import type { Source } from '../model/source';
import type { Task } from '../model/task';
import { formatDuration, MINUTE, type TimeRange } from '../model/time';
import { MOST_LINES, selectorOf, type Reading } from './queries';
import type { Scope } from './scope';
import { intervalOf, subjectsOf } from './tracks';

/** What it takes to draw a metric. */
export interface Glance {
  name: string;
  /** Infinity when that could not be found out. */
  series: number;
  moves: boolean;
  reading: Reading;
  /** The usual time between its samples. */
  interval: number;
  /** A label to join many series by, where one splits them into a few lines. */
  by?: string;
  /** The lowest and highest of its values, if it never moves and they are known. */
  values?: [number, number];
}

/** This many series that move decide how their metric is read. */
const VOTERS = 9;

/** Leaves out the metrics with no series in the range. */
export async function glanceAtStored(scope: Scope, names: string[], range: TimeRange) {
  const glances: Glance[] = [];
  for await (const { metric, set } of scope.visit(range, names)) {
    const votes: Reading[] = [];
    let [reading, interval]: [Reading, number] = ['value', 0];
    let [low, high] = [Infinity, -Infinity];
    for (const subject of subjectsOf(metric, set, range)) {
      reading = subject.reading;
      interval ||= intervalOf(set.samples(subject.series).times) ?? 0;
      if (subject.tracks.length > 0 && votes.push(reading) === VOTERS) break;
      if (subject.value !== undefined)
        [low, high] = [Math.min(low, subject.value), Math.max(high, subject.value)];
      if (scope.pacer.spend(subject.times.length)) await scope.pacer.pause();
    }
    const moves = votes.length > 0;
    glances.push({
      name: metric.name,
      series: set.count,
      moves,
      reading: moves ? votes.sort()[votes.length >> 1] : reading,
      interval,
      by: set.count > MOST_LINES ? joiningLabel(set) : undefined,
      values: moves || low > high ? undefined : [low, high],
    });
  }
  return glances;
}

/** The label with the most values that still fit. A target's own say the least of a metric. */
function joiningLabel(set: SeriesSet): string | undefined {
  return set.labelNames
    .map((name) => ({ name, lines: new Set(set.column(name).codes).size }))
    .filter(({ lines }) => lines > 1 && lines <= MOST_LINES)
    .sort((a, b) => isTarget(a.name) - isTarget(b.name) || b.lines - a.lines)
    .at(0)?.name;
}

const isTarget = (label: string) => Number(/^(instance|host|pod)$/.test(label));

/** Asks a server, in one query, how many series of each metric move and how many do not. */
export async function glanceAtServer(
  source: Source,
  { metrics, labels, start, end }: TimeRange & { metrics: readonly Metric[]; labels: Labels },
  task?: Task,
): Promise<Glance[]> {
  const parts = metrics.map(({ name }, i) => {
    const window = `${selectorOf({ [METRIC_NAME]: name, ...labels })}[${formatDuration(end - start)}]`;
    const counts = `count_values("moves", clamp_max(changes(${window}), 1))`;
    return `label_replace(${counts}, "metric", "${i}", "", "")`;
  });
  // If it will not say, every metric gets a graph, which then shows what is wrong.
  const answer = await source
    .query({ query: parts.join(' or '), time: end }, task)
    .catch((error) => {
      if (isKind(error, 'canceled')) throw error;
    });
  return metrics.map((metric, i) => {
    const counts = answer?.series.filter((one) => one.labels.metric === String(i)) ?? [];
    return {
      name: metric.name,
      series: counts.reduce((sum, { values }) => sum + values[0], 0) || Infinity,
      moves: counts.length === 0 || counts.some((one) => one.labels.moves === '1'),
      reading: readingByKind(metric),
      // Prometheus's default, which is also the longest in common use.
      interval: MINUTE,
    };
  });
}

function readingByKind(metric: Metric): Reading {
  if (metric.type !== 'histogram' || /_(count|sum|created)$/.test(metric.name)) {
    return isCumulative(metric) ? 'rate' : 'value';
  }
  return metric.name.endsWith('_bucket') ? 'buckets' : 'native';
}
