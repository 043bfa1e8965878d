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
    sampled.map((name) => intervalOf(name, source, { start, end }, task)),
  );
  return found.filter((interval) => interval !== undefined).sort((a, b) => a - b);
}

/** The median gap in one series of a metric. */
async function intervalOf(name: string, source: Source, range: TimeRange, task: Task) {
  for (const window of [HOUR, 30 * DAY]) {
    const listing = { start: range.end - window, end: range.end, limit: 1 };
    const [labels] = await source.series(
      { ...listing, match: [formatLabels({ [METRIC_NAME]: name })] },
      task,
    );
    if (!labels) continue;
    const query = `${formatLabels(labels)}[${formatDuration(window)}]`;
    const times = (await source.query({ query, time: range.end }, task)).series.at(0)?.times;
    if (!times || times.length < 2) continue;
    const gaps = times
      .slice(1)
      .map((time, i) => time - times[i])
      .sort();
    const median = gaps[Math.floor((gaps.length - 1) / 2)];
    return median < 900 ? median : Math.round(median / 1000) * 1000;
  }
  return undefined;
}
