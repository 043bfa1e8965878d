import { formatLabels, type Labels } from '../../workers/model/labels';
import type { ResultSeries } from '../../workers/model/result';

interface PlainSeries {
  labels: Labels;
  times: number[];
  values: string[];
}

const TOLERANCE = 1e-9;

/** Throws unless both have the same series and timestamps, with values that agree to 1e-9. */
export function checkAnswer(query: string, ours: PlainSeries[], theirs: ResultSeries[]): void {
  const fail = (fault: string) => new Error(`${query} differs from Prometheus: ${fault}.`);
  if (theirs.length === 0) throw fail('Prometheus found nothing');
  if (ours.length !== theirs.length) throw fail(`${ours.length} series against ${theirs.length}`);
  const byName = new Map(ours.map((series) => [formatLabels(series.labels), series]));
  for (const { labels, times, values } of theirs) {
    const name = formatLabels(labels);
    const series = byName.get(name);
    if (series?.times.join() !== times.join()) throw fail(`${name} lacks points or has others`);
    values.forEach((expected, i) => {
      const value = Number(series.values[i]);
      if (
        Object.is(value, expected) ||
        Math.abs(value - expected) <= TOLERANCE * Math.abs(expected)
      )
        return;
      throw fail(`${name} is ${value} at ${times[i]}, against ${expected}`);
    });
  }
}
