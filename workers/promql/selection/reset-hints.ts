import { EMPTY_HISTOGRAM } from '../../model/histogram/buckets';
import type { Histogram } from '../../model/histogram/histogram';
import { isReset, withStoredHint } from '../../model/histogram/reset';
import type { Samples } from '../../model/scan';
import type { TimeRange } from '../../model/time';
import { countUpTo } from './windows';

/**
 * The samples within a range, with the reset hints that Prometheus's storage would give them.
 * When `bucketless`, each histogram is cut down to its totals, and its hint says what the buckets showed.
 */
export function readHistograms(samples: Samples, range: TimeRange, bucketless: boolean): Samples {
  const first = countUpTo(samples.times, range.start - 1);
  const end = countUpTo(samples.times, range.end);
  const written = (i: number) => (samples.stale?.[i] ? undefined : samples.histograms?.[i]);
  const histograms: (Histogram | undefined)[] = [];
  let previous: Histogram | undefined;
  for (let i = first; i < end; i++) {
    const current = written(i);
    const stored = current && withStoredHint(written(i - 1), current);
    histograms.push(stored && bucketless ? totalsOf(previous, stored) : stored);
    previous = stored ?? previous;
  }
  return {
    times: samples.times.subarray(first, end),
    values: samples.values.subarray(first, end),
    stale: samples.stale?.subarray(first, end),
    startTimes: samples.startTimes?.subarray(first, end),
    histograms: histograms.some(Boolean) ? histograms : undefined,
  };
}

function totalsOf(previous: Histogram | undefined, current: Histogram): Histogram {
  const { schema, count, sum } = current;
  let { hint } = current;
  if (hint === 'unknown' && previous) hint = isReset(previous, current) ? 'reset' : 'not_reset';
  return { ...EMPTY_HISTOGRAM, schema, count, sum, hint };
}
