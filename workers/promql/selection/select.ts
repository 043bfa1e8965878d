import type { Presence, Samples } from '../../model/scan';
import type { TimeRange } from '../../model/time';
import { tableOfSet, type LabelTable } from '../labels/table';
import type { Query } from '../runtime/scope';
import type { Selector } from '../syntax/ast';
import { compileMatchers } from '../syntax/matchers';
import { readHistograms } from './reset-hints';

/** The series of a selector as Prometheus's storage would give them, staleness markers included. */
interface Selection {
  readonly labels: LabelTable;
  /** Lent until the next call. */
  samples(series: number): Samples;
  presence(series: number): Presence;
}

/** The evaluator's one way to storage. */
export async function select(
  query: Query,
  selector: Selector,
  range: TimeRange,
): Promise<Selection> {
  const { reader, dialect, meter, totals } = query;
  const set = await reader.select(compileMatchers(selector.matchers, dialect), range, meter);
  totals.fragmentsRead += set.stats.fragmentsRead;
  totals.fragmentsTotal += set.stats.fragmentsTotal;
  const bucketless = query.bucketless.has(selector);
  const usesStartTimes = query.startTimestamps && dialect.startTimestamps;
  return {
    labels: tableOfSet(meter, set),
    presence: (series) => set.presence?.(series) ?? set.samples(series),
    samples(series) {
      let samples = set.samples(series, true);
      meter.count(samples.times.length * (samples.histograms ? 256 : 1));
      if (samples.startTimes && !usesStartTimes) samples = { ...samples, startTimes: undefined };
      return samples.histograms ? readHistograms(samples, range, bucketless) : samples;
    },
  };
}

/** Gives the samples themselves when none is a staleness marker, and otherwise a copy. */
export function withoutStale(samples: Samples): Samples {
  const { stale } = samples;
  if (!stale?.includes(1)) return samples;
  const keep = (numbers: Float64Array) => {
    const kept = new Float64Array(numbers.length);
    let count = 0;
    for (let i = 0; i < numbers.length; i++) if (stale[i] === 0) kept[count++] = numbers[i];
    return kept.subarray(0, count);
  };
  return {
    times: keep(samples.times),
    values: keep(samples.values),
    startTimes: samples.startTimes && keep(samples.startTimes),
    histograms: samples.histograms && Array.from(samples.histograms).filter((_, i) => !stale[i]),
  };
}
