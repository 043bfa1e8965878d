import type { Labels } from '../../model/labels';
import type { TimeRange } from '../../model/time';
import { lowerBound, sequence, takeCodes, takeNumbers } from '../batch/order';
import { orderByTime } from '../batch/time-order';
import { takeValues, type StoredValues } from '../batch/values';
import type { Times } from '../part/chunks';

/** The samples of some runs. Those of run i are `starts[i]` up to `starts[i + 1]`. */
export interface SampleBlock extends StoredValues, Times {
  starts: Uint32Array;
  /** Whether every run is a series as it stands: rising milliseconds, and nothing shadowed. */
  tidy: boolean;
  /** Each run's `stepOf`. */
  steps: Float64Array;
}

/** The tags of a run source. Many sources share one of these. */
export interface TagSpace {
  measurement: string;
  tags: readonly string[];
  /** For each tag, its sorted values. */
  dictionaries: readonly (readonly string[])[];
}

/** About a fragment's worth of one metric, as runs of samples that share all their labels. */
export interface RunSource {
  readonly space: TagSpace;
  /** Those that every run has. They win over a tag of the same name. */
  readonly labels: Labels;
  readonly runCount: number;
  /** For each tag, each run's code. */
  readonly codes: readonly Uint32Array[];
  /** When known: a range within which every run has a sample. */
  readonly filled: TimeRange | undefined;
  /** Decodes unless the block is cached, and never waits. */
  block(): SampleBlock;
}

/** The runs of one source that a selector picked. */
export interface Found {
  source: RunSource;
  runs: Uint32Array;
}

export function sampleBlock(samples: StoredValues & Times, starts: Uint32Array): SampleBlock {
  const { times, nanos, values, stale, shadowed, histograms, startTimes } = samples;
  const steps = new Float64Array(starts.length - 1);
  let tidy = !shadowed;
  for (let run = 0; run < steps.length; run++) {
    steps[run] = stepOf(times, starts[run], starts[run + 1]);
    tidy &&= steps[run] > 0 || rises(times, starts[run], starts[run + 1]);
  }
  return { starts, times, nanos, values, stale, shadowed, histograms, startTimes, tidy, steps };
}

/** As `sampleBlock`, with each run put in order of time. Equal instants keep their order. */
export function orderedBlock(samples: StoredValues & Times, starts: Uint32Array): SampleBlock {
  const block = sampleBlock(samples, starts);
  if (block.tidy) return block;
  const { times, nanos } = samples;
  const order = sequence(times.length);
  for (let run = 1; run < starts.length; run++)
    orderByTime(order, starts[run - 1], starts[run], times, nanos);
  const instants = { times: takeNumbers(times, order), nanos: nanos && takeCodes(nanos, order) };
  return sampleBlock({ ...takeValues(samples, order), ...instants }, starts);
}

/** Whether runs may be cut to a range. A histogram's reset hint depends on the sample before it. */
export const canBeCut = ({ tidy, histograms }: SampleBlock): boolean => tidy && !histograms;

/** The first sample of a tidy run that is not before the range. */
export function startWithin(
  { starts, times }: SampleBlock,
  run: number,
  { start }: TimeRange,
): number {
  const from = starts[run];
  return times[from] >= start ? from : lowerBound(times, start, from, starts[run + 1]);
}

/** The first sample of a tidy run that is after the range. */
export function endWithin({ starts, times }: SampleBlock, run: number, { end }: TimeRange): number {
  const to = starts[run + 1];
  return times[to - 1] <= end ? to : lowerBound(times, Math.floor(end) + 1, starts[run], to);
}

/** About what a block weighs in memory. */
export function blockBytes({ values, starts, histograms = [] }: SampleBlock): number {
  return histograms.reduce(
    (sum, h) => sum + (h ? 300 + 16 * (h.positive.counts.length + h.negative.counts.length) : 8),
    16 * values.length + 12 * starts.length,
  );
}

/** The one gap between all of `times[from…to)`, or NaN if there are several or none. */
export function stepOf(times: Float64Array, from: number, to: number): number {
  if (to - from < 2) return NaN;
  const step = times[from + 1] - times[from];
  for (let i = from + 2; i < to; i++) if (times[i] - times[i - 1] !== step) return NaN;
  return step;
}

function rises(times: Float64Array, from: number, to: number): boolean {
  for (let i = from + 1; i < to; i++) if (times[i] <= times[i - 1]) return false;
  return true;
}
