import { putLabel, type Labels } from '../../model/labels';
import type { ScanStats } from '../../model/result';
import type { LabelColumn, Samples, SeriesSet } from '../../model/scan';
import { ALL_TIME, type TimeRange } from '../../model/time';
import { sequence, takeNumbers } from '../batch/order';
import { orderByTime } from '../batch/time-order';
import {
  copyNumbers,
  copyValues,
  isSameValue,
  takeValues,
  type StoredValues,
} from '../batch/values';
import type { Times } from '../part/chunks';
import type { Grouping } from './group-series';
import { labelOfRuns } from './label-column';
import {
  canBeCut,
  endWithin,
  orderedBlock,
  startWithin,
  type Found,
  type RunSource,
  type SampleBlock,
} from './run-source';
import { SharedTimes } from './shared-times';

/** The series that a selector picked, each a list of runs in fragments. */
export class StoredSeries implements SeriesSet {
  readonly count: number;
  /** Summed over all calls of `samples`. */
  readonly losses: Losses = { overwritten: 0, repeated: 0, hidden: 0 };
  private readonly columns = new Map<string, LabelColumn>();
  private readonly shared = new SharedTimes();

  constructor(
    private readonly found: readonly Found[],
    private readonly grouping: Grouping,
    readonly labelNames: readonly string[],
    readonly stats: ScanStats,
    private readonly range: TimeRange,
  ) {
    this.count = grouping.starts.length - 1;
  }

  column(name: string): LabelColumn {
    let column = this.columns.get(name);
    if (!column) {
      const { order, starts } = this.grouping;
      const { codes, values } = labelOfRuns(this.found, order.length, name);
      column = { codes: new Uint32Array(this.count), values };
      for (let i = 0; i < this.count; i++) column.codes[i] = codes[order[starts[i]]];
      this.columns.set(name, column);
    }
    return column;
  }

  labels(series: number): Labels {
    const first = this.grouping.starts[series];
    const { space, codes, labels: own } = this.sourceOf(first);
    const labels: Record<string, string> = { ...own };
    space.tags.forEach((name, tag) => {
      const value = space.dictionaries[tag][codes[tag][this.runOf(first)]];
      if (!Object.hasOwn(own, name)) putLabel(labels, name, value);
    });
    return labels;
  }

  samples(series: number): Samples {
    const first = this.grouping.starts[series];
    const last = this.grouping.starts[series + 1];
    const block = this.sourceOf(first).block();
    if (last - first > 1 || !block.tidy) return this.joined(first, last);
    // Fast path, for one tidy run: views of the cached block.
    const run = this.runOf(first);
    const range = canBeCut(block) ? this.range : ALL_TIME;
    const from = startWithin(block, run, range);
    const to = endWithin(block, run, range);
    return {
      times: this.shared.ofRun(block, run, from, to),
      values: block.values.subarray(from, to),
      stale: block.stale?.subarray(from, to),
      histograms: block.histograms?.slice(from, to),
      startTimes: block.startTimes?.subarray(from, to),
    };
  }

  /** The stored values of the series `[from, to)`, each series one run, with nothing resolved. */
  block(from: number, to: number): SampleBlock {
    const { starts: firstRuns } = this.grouping;
    const starts = new Uint32Array(to - from + 1);
    for (let series = from, length = 0; series < to; series++) {
      for (let i = firstRuns[series]; i < firstRuns[series + 1]; i++) {
        const own = this.sourceOf(i).block().starts;
        length += own[this.runOf(i) + 1] - own[this.runOf(i)];
      }
      starts[series - from + 1] = length;
    }
    return orderedBlock(
      this.concatenate(firstRuns[from], firstRuns[to], starts[to - from], ALL_TIME),
      starts,
    );
  }

  /** The measurements that these series come from. */
  measurements(): Set<string> {
    return new Set(this.found.map(({ source }) => source.space.measurement));
  }

  private sourceOf(position: number): RunSource {
    return this.found[this.grouping.origins[2 * position]].source;
  }

  private runOf(position: number): number {
    return this.grouping.origins[2 * position + 1];
  }

  private joined(first: number, last: number): Samples {
    // Cut to the range, series have equal times wherever their fragments end.
    let { range } = this;
    for (let i = first; i < last; i++) if (!canBeCut(this.sourceOf(i).block())) range = ALL_TIME;

    let length = 0;
    // Whether the runs follow one another in time, and have the times of the series read last.
    let tidy = true;
    let sameTimes = true;
    let latest = -Infinity;
    for (let i = first; i < last; i++) {
      const block = this.sourceOf(i).block();
      const from = startWithin(block, this.runOf(i), range);
      const to = endWithin(block, this.runOf(i), range);
      tidy &&= block.tidy && block.times[from] > latest;
      sameTimes &&= this.shared.holds(block, this.runOf(i), from, to, length);
      latest = block.times[to - 1];
      length += to - from;
    }
    sameTimes &&= tidy && length === this.shared.times.length;

    const known = sameTimes ? this.shared.times : undefined;
    const whole = this.concatenate(first, last, length, range, known);
    const { times, values, stale, histograms, startTimes } = tidy
      ? whole
      : lastInMillisecond(whole, this.losses);
    return { times: this.shared.of(times), values, stale, histograms, startTimes };
  }

  /** Copies runs end to end. `times` spares copying theirs, when they are known. */
  private concatenate(
    first: number,
    last: number,
    length: number,
    range: TimeRange,
    times?: Float64Array,
  ) {
    const whole: StoredValues & Times = {
      times: times ?? new Float64Array(length),
      nanos: undefined,
      values: new Float64Array(length),
    };
    for (let i = first, at = 0; i < last; i++) {
      const block = this.sourceOf(i).block();
      const from = startWithin(block, this.runOf(i), range);
      const to = endWithin(block, this.runOf(i), range);
      copyValues(whole, at, block, from, to);
      if (!times) copyNumbers(whole.times, at, block.times, from, to);
      if (!times && block.nanos) {
        (whole.nanos ??= new Uint32Array(length)).set(block.nanos.subarray(from, to), at);
      }
      at += to - from;
    }
    return whole;
  }
}

/** Stored values that did not become samples. */
interface Losses {
  /** A later write has the same nanosecond. */
  overwritten: number;
  repeated: number;
  /** A later value has the same millisecond. */
  hidden: number;
}

/** Turns one series' values, in the order written, into samples: the last of each millisecond. */
function lastInMillisecond(stored: StoredValues & Times, losses: Losses): Samples {
  const { times, nanos, shadowed } = stored;
  const order = sequence(times.length).filter((i) => !shadowed?.[i]);
  losses.hidden += times.length - order.length;
  orderByTime(order, 0, order.length, times, nanos);
  let kept = 0;
  for (let i = 0; i < order.length; i++) {
    if (i + 1 === order.length || times[order[i + 1]] !== times[order[i]]) order[kept++] = order[i];
    else if (nanos && nanos[order[i + 1]] !== nanos[order[i]]) losses.hidden++;
    else if (isSameValue(stored, order[i], order[i + 1])) losses.repeated++;
    else losses.overwritten++;
  }
  const positions = order.subarray(0, kept);
  const { values, stale, histograms, startTimes } = takeValues(stored, positions);
  return { times: takeNumbers(times, positions), values, stale, histograms, startTimes };
}
