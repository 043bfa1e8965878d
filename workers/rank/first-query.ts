import { isKind } from '../model/errors';
import {
  formatLabels,
  isPlainLabelName,
  labelValue,
  METRIC_NAME,
  type Labels,
} from '../model/labels';
import { isCumulative, loadMetrics, type Metric } from '../model/metric-kind';
import type { Result } from '../model/result';
import type { Source } from '../model/source';
import { summarize } from '../model/summary';
import type { Task } from '../model/task';
import { DEFAULT_LOOKBACK, formatDuration, MINUTE, type Steps } from '../model/time';

/** What a name promises, before any data is read. */
const NAME_SCORES: readonly (readonly [RegExp, number])[] = [
  [/requests?(_total)?$|cpu_(seconds_total|usage_(user|seconds_total))$/, 3],
  [/cpu|mem|load|temp|http|bytes/i, 2],
  [/usage|used|_total$/, 1],
  [/^(go|process|promhttp|scrape)_|guest|nice|steal|irq/, -3],
  [/_(info|created|bucket|sum|limit|max|timestamp_seconds|time_seconds)$|^up$/, -6],
];
const MOST_TRIES = 12;
/** More series than this are aggregated. */
const MOST_LINES = 40;
const SAMPLED_SERIES = 2000;
/** Lines that move, and more than one of them: the search ends here. */
const GOOD_ENOUGH = 7;

/** A query that makes a telling first graph of the data in a range. Undefined when it has no metrics. */
export async function firstQuery(
  source: Source,
  steps: Steps,
  task?: Task,
): Promise<string | undefined> {
  const { start, end } = steps;
  const metrics = await loadMetrics(source, { start, end }, task);
  let best: { query: string; score: number } | undefined;
  for (const metric of promising(metrics)) {
    const selector = formatLabels({ [METRIC_NAME]: metric.name });
    const series = await source.series(
      { match: [selector], start, end, limit: SAMPLED_SERIES },
      task,
    );
    const tried = series.length > MOST_LINES ? coarser(steps) : steps;
    for (const query of queriesFor(metric, selector, series, steps)) {
      const score = await source.queryRange({ query, ...tried }, task).then(interest, (error) => {
        if (isKind(error, 'canceled')) throw error;
        return 0;
      });
      if (!best || score > best.score) best = { query, score };
      if (score > 0) break;
    }
    // Each try at a large metric takes long, so the first that shows anything will do.
    if (best && best.score >= (series.length > MOST_LINES ? 1 : GOOD_ENOUGH)) break;
  }
  return best?.query;
}

/** Enough steps to see whether many series move, and none so long as to pass samples by. */
function coarser({ start, end, step }: Steps): Steps {
  const longer = Math.max(step, Math.min(MINUTE, Math.floor((end - start) / 8)));
  return { start: start + ((end - start) % longer), end, step: longer };
}

/** The best names, taking turns between families, as the metrics of one are often all flat. */
function promising(metrics: readonly Metric[]): Metric[] {
  const taken = new Map<string, number>();
  return metrics
    .map((metric) => ({
      metric,
      score: NAME_SCORES.reduce(
        (sum, [pattern, score]) => sum + (pattern.test(metric.name) ? score : 0),
        0,
      ),
    }))
    .sort((a, b) => b.score - a.score)
    .map(({ metric, score }) => {
      const family = metric.name.split('_', 1)[0];
      const before = taken.get(family) ?? 0;
      taken.set(family, before + 1);
      return { metric, score: score - before };
    })
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_TRIES)
    .map(({ metric }) => metric);
}

/** In order of preference. A rate is empty for a single scrape, and then the bare metric serves. */
function queriesFor(
  metric: Metric,
  selector: string,
  series: Labels[],
  { start, end, step }: Steps,
): string[] {
  const window = end - start < 4 * DEFAULT_LOOKBACK ? MINUTE : Math.max(DEFAULT_LOOKBACK, 2 * step);
  // Steps further apart than the lookback would pass over sparse samples.
  const level =
    step > DEFAULT_LOOKBACK ? `last_over_time(${selector}[${formatDuration(step)}])` : selector;
  const rate = `rate(${selector}[${formatDuration(window)}])`;
  const counter = isCumulative(metric);
  const queries = counter ? [rate, level] : [level];
  if (series.length <= MOST_LINES) return queries;
  const label = groupingLabel(series);
  return queries.map(
    (query) => `${counter ? 'sum' : 'avg'}${label ? ` by (${label}) ` : ''}(${query})`,
  );
}

/** The label that splits the series into the number of groups nearest a handful. */
function groupingLabel(series: Labels[]): string | undefined {
  return Object.keys(series[0])
    .filter((name) => name !== METRIC_NAME && isPlainLabelName(name))
    .map((name) => ({
      name,
      groups: new Set(series.map((labels) => labelValue(labels, name))).size,
    }))
    .filter(({ groups }) => groups <= MOST_LINES)
    .sort((a, b) => Math.abs(Math.log(a.groups / 7)) - Math.abs(Math.log(b.groups / 7)))
    .at(0)?.name;
}

function interest({ series }: Result): number {
  if (series.length === 0) return 0;
  const summaries = series.map(({ values }) => summarize(values));
  // A flag that flips between 0 and 1 makes a poor graph.
  const moves = summaries.some(({ min, max }) => max > min && !(min === 0 && max === 1));
  const differs = new Set(summaries.map(({ mean }) => mean)).size > 1;
  return 1 + 4 * Number(moves) + 2 * Number(differs) + Number(summaries.some(({ mean }) => mean));
}
