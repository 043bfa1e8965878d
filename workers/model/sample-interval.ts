import { formatLabels, METRIC_NAME } from './labels';
import type { Source } from './source';
import type { Task } from './task';
import { DAY, formatDuration, HOUR, type TimeRange } from './time';

const SAMPLED_METRICS = 4;

/**
 * How often a few of the metrics that some queries name have samples, shortest first. Where the
 * queries name none that exists, any will do.
 */
export async function sampleIntervals(
  exprs: readonly string[],
  source: Source,
  range: TimeRange,
  task: Task,
): Promise<number[]> {
  const { start, end } = range;
  const names = await source.labelValues({ label: METRIC_NAME, start, end }, task);
  const words = new Set(exprs.flatMap((expr) => expr.match(/[\w:.]+/g) ?? []));
  const used = names.filter((name) => words.has(name));
  // A name with a colon is a rule's, which has an interval of its own.
  const candidates =
    [used.filter((name) => !name.includes(':')), used, names].find((list) => list.length > 0) ?? [];
  const stride = Math.ceil(candidates.length / SAMPLED_METRICS);
  const sampled = candidates.filter((_, i) => i % stride === 0);
  const found = await Promise.all(
    sampled.map((name) => metricInterval(name, source, { start, end }, task)),
  );
  return found.filter((interval) => interval !== undefined).sort((a, b) => a - b);
}

/** Judged by one of its series. */
async function metricInterval(name: string, source: Source, range: TimeRange, task: Task) {
  for (const window of [HOUR, 30 * DAY]) {
    const listing = { start: range.end - window, end: range.end, limit: 1 };
    const [labels] = await source.series(
      { ...listing, match: [formatLabels({ [METRIC_NAME]: name })] },
      task,
    );
    if (!labels) continue;
    const query = `${formatLabels(labels)}[${formatDuration(window)}]`;
    const times = (await source.query({ query, time: range.end }, task)).series.at(0)?.times;
    const interval = times && intervalOf(times);
    if (interval !== undefined) return interval;
  }
  return undefined;
}

/**
 * The median time between ascending times; undefined if there is only one. Of two gaps in the
 * middle it is the shorter, as the longer may be an outage.
 */
export function medianGap(times: Float64Array): number | undefined {
  const gaps = times.subarray(1).map((time, i) => time - times[i]);
  return gaps.sort().at((gaps.length - 1) >> 1);
}

/** The median gap without its jitter: from about a second up, in whole seconds. */
export function intervalOf(times: Float64Array): number | undefined {
  const gap = medianGap(times);
  return gap && (gap < 900 ? gap : Math.round(gap / 1000) * 1000);
}
