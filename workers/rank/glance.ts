import { isKind } from '../model/errors';
import { METRIC_NAME, type Labels } from '../model/labels';
import { isCumulative, type Metric } from '../model/metric-kind';
import type { SeriesSet } from '../model/scan';
import type { Source } from '../model/source';
import type { Task } from '../model/task';
import { formatDuration, MINUTE, type TimeRange } from '../model/time';
import { MOST_LINES, selectorOf, type Reading } from './queries';
import type { Scope } from './scope';
import { FEWEST_STEPS, firstInterval, subjectsOf } from './tracks';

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
const VOTERS = 3;

/** Leaves out the metrics with no series in the range. */
export async function glanceAtStored(scope: Scope, names: string[], range: TimeRange) {
  const glances: Glance[] = [];
  for await (const { metric, set } of scope.visit(range, names)) {
    const votes: Reading[] = [];
    let [reading, interval]: [Reading, number] = ['value', 0];
    let [low, high] = [Infinity, -Infinity];
    for (const subject of subjectsOf(metric, set, range)) {
      reading = subject.reading;
      interval ||= firstInterval(set.samples(subject.series).times) ?? 0;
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
      reading: drawnAs(metric, moves ? votes.sort()[votes.length >> 1] : reading),
      interval,
      by: set.count > MOST_LINES ? joiningLabel(set) : undefined,
      values: moves || low > high ? undefined : [low, high],
    });
  }
  return glances;
}

/** A gauge is drawn as it is, even one that only moves one way. Of the undeclared, the name tells. */
function drawnAs(metric: Metric, reading: Reading): Reading {
  const isLevel =
    metric.type === 'gauge' || /used|usage|size|mem|heap|temp|uptime|timestamp/.test(metric.name);
  return reading === 'slope' || (reading === 'rate' && isLevel && !isCumulative(metric))
    ? 'value'
    : reading;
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

/** A server's interval is told from the samples of the range's last minutes. */
const RECENT = 10 * MINUTE;

/** Asks a server about all the metrics in one query, whose answer is a few numbers for each. */
export async function glanceAtServer(
  source: Source,
  { metrics, labels, start, end }: TimeRange & { metrics: readonly Metric[]; labels: Labels },
  task?: Task,
): Promise<Glance[]> {
  const parts = metrics.flatMap(({ name, type }, i) => {
    const selector = selectorOf({ [METRIC_NAME]: name, ...labels });
    const window = `${selector}[${formatDuration(end - start)}]`;
    const questions = {
      series: `count(changes(${window}))`,
      moving: `count(changes(${window}) > 0)`,
      samples: `max(count_over_time(${selector}[${formatDuration(RECENT)}]))`,
      ...(!type && {
        climbing: `count(changes(${window}) >= ${FEWEST_STEPS} unless resets(${window}) > 0)`,
      }),
    };
    return Object.entries(questions).map(
      ([key, query]) => `label_replace(${query}, "key", "${key} ${i}", "", "")`,
    );
  });
  // If it will not say, every metric gets a graph, which then shows what is wrong.
  const answer = await source.query({ query: anyOf(parts), time: end }, task).catch((error) => {
    if (isKind(error, 'canceled')) throw error;
  });
  const numbers = new Map(answer?.series.map((one) => [one.labels.key, one.values[0]]));
  return metrics.map((metric, i) => {
    const [series, moving, samples, climbing] = ['series', 'moving', 'samples', 'climbing'].map(
      (key) => numbers.get(`${key} ${i}`) ?? 0,
    );
    return {
      name: metric.name,
      series: series || Infinity,
      moves: series === 0 || moving > 0,
      reading: drawnAs(metric, climbing > moving / 2 ? 'rate' : readingByKind(metric)),
      interval: samples > 1 ? RECENT / samples : MINUTE,
    };
  });
}

/** Joined as a balanced tree, as servers limit how deep a query may nest. */
function anyOf(parts: string[]): string {
  const half = parts.length >> 1;
  return half === 0 ? parts[0] : `(${anyOf(parts.slice(0, half))} or ${anyOf(parts.slice(half))})`;
}

function readingByKind(metric: Metric): Reading {
  if (metric.type !== 'histogram' || /_(count|sum|created)$/.test(metric.name)) {
    return isCumulative(metric) ? 'rate' : 'value';
  }
  return metric.name.endsWith('_bucket') ? 'buckets' : 'native';
}
