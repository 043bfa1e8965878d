import { compareText, METRIC_NAME } from '../model/labels';
import { eachMetric, type SeriesReader, type SeriesSet } from '../model/scan';
import { Pacer, type Task } from '../model/task';

const LISTED = 20_000;

/** Series by metric, distinct values by label, or series by a label's value. */
export type CardinalityRequest = { db: string; metric?: string } & (
  { by: 'metric' | 'label' } | { by: 'value'; label: string }
);

interface Cardinality {
  /** The highest counts first. */
  entries: { name: string; count: number }[];
  /** How many entries there are, listed or not. */
  total: number;
}

export async function countCardinality(
  reader: SeriesReader,
  request: CardinalityRequest,
  task: Task,
): Promise<Cardinality> {
  const counts = new Map<string, number>();
  const distinct = new Map<string, Set<string>>();
  const metrics = request.metric === undefined ? reader.metricNames() : [request.metric];
  for await (const { set } of eachMetric(
    reader,
    { metrics },
    new Pacer(task.signal),
    task.onProgress,
  )) {
    if (request.by !== 'label') {
      const label = request.by === 'value' ? request.label : METRIC_NAME;
      eachValue(set, label, (value, count) => counts.set(value, (counts.get(value) ?? 0) + count));
      continue;
    }
    for (const label of set.labelNames.filter((name) => name !== METRIC_NAME)) {
      const values = distinct.get(label) ?? new Set();
      eachValue(set, label, (value) => values.add(value));
      if (values.size === 0) continue;
      distinct.set(label, values);
      counts.set(label, values.size);
    }
  }
  const names = [...counts.keys()];
  const sizes = [...counts.values()];
  const order = [...names.keys()].sort(
    (a, b) => sizes[b] - sizes[a] || compareText(names[a], names[b]),
  );
  const entries = order.slice(0, LISTED).map((at) => ({ name: names[at], count: sizes[at] }));
  return { entries, total: names.length };
}

function eachValue(set: SeriesSet, label: string, visit: (value: string, series: number) => void) {
  const { codes, values } = set.column(label);
  const series = new Uint32Array(values.length);
  for (const code of codes) series[code]++;
  for (let code = 1; code < values.length; code++)
    if (series[code]) visit(values[code], series[code]);
}
