import { putLabel, type Labels } from '../../model/labels';
import type { ScanStats } from '../../model/result';
import type { LabelColumn, Samples, SeriesSet } from '../../model/scan';
import { copyNumbers, copyValues, type StoredValues } from '../batch/values';
import type { Times } from '../part/chunks';
import type { Grouping } from './group-series';
import { labelOfRuns } from './label-column';
import { lastInMillisecond, type Losses } from './last-in-millisecond';
import { orderedBlock, type Found, type SampleBlock } from './run-source';
import { SharedTimes } from './shared-times';

/** The series that a selector picked, each a list of runs in fragments. */
export class StoredSeries implements SeriesSet {
  readonly count: number;
  /** Summed over all calls of `samples`. */
  readonly losses: Losses = { overwritten: 0, hidden: 0 };
  /** For each run in series order: which of `found` has it, and its number in that fragment. */
  private readonly sources: Uint32Array;
  private readonly runs: Uint32Array;
  private readonly columns = new Map<string, LabelColumn>();
  private readonly shared = new SharedTimes();

  constructor(
    private readonly found: readonly Found[],
    private readonly grouping: Grouping,
    readonly labelNames: readonly string[],
    readonly stats: ScanStats,
  ) {
    const { order, starts } = grouping;
    this.count = starts.length - 1;
    const places = new Uint32Array(order.length);
    for (let i = 0; i < order.length; i++) places[order[i]] = i;
    this.sources = new Uint32Array(order.length);
    this.runs = new Uint32Array(order.length);
    let at = 0;
    found.forEach(({ runs }, source) => {
      for (let i = 0; i < runs.length; i++, at++) {
        this.sources[places[at]] = source;
        this.runs[places[at]] = runs[i];
      }
    });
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
    const { space, codes, labels: own } = this.found[this.sources[first]].source;
    const labels: Record<string, string> = { ...own };
    space.tags.forEach((name, tag) => {
      const value = space.dictionaries[tag][codes[tag][this.runs[first]]];
      if (!Object.hasOwn(own, name)) putLabel(labels, name, value);
    });
    return labels;
  }

  samples(series: number): Samples {
    const first = this.grouping.starts[series];
    const last = this.grouping.starts[series + 1];
    const block = this.blockOf(first);
    if (last - first > 1 || !block.tidy) return this.joined(first, last);
    // Fast path, for one tidy run: views of the cached block.
    const from = block.starts[this.runs[first]];
    const to = block.starts[this.runs[first] + 1];
    return {
      times: this.shared.ofRun(block, this.runs[first]),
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
        const own = this.blockOf(i).starts;
        length += own[this.runs[i] + 1] - own[this.runs[i]];
      }
      starts[series - from + 1] = length;
    }
    return orderedBlock(
      this.concatenate(firstRuns[from], firstRuns[to], starts[to - from]),
      starts,
    );
  }

  /** The measurements that these series come from. */
  measurements(): Set<string> {
    return new Set(this.found.map(({ source }) => source.space.measurement));
  }

  private blockOf(position: number): SampleBlock {
    return this.found[this.sources[position]].source.block();
  }

  private joined(first: number, last: number): Samples {
    const { runs } = this;
    let length = 0;
    // Whether the runs follow one another in time, and have the times of the series read last.
    let tidy = true;
    let sameTimes = true;
    let latest = -Infinity;
    for (let i = first; i < last; i++) {
      const block = this.blockOf(i);
      const from = block.starts[runs[i]];
      const to = block.starts[runs[i] + 1];
      tidy &&= block.tidy && block.times[from] > latest;
      sameTimes &&= this.shared.holds(block, runs[i], length);
      latest = block.times[to - 1];
      length += to - from;
    }
    sameTimes &&= tidy && length === this.shared.times.length;

    const whole = this.concatenate(first, last, length, sameTimes ? this.shared.times : undefined);
    const { times, values, stale, histograms, startTimes } = tidy
      ? whole
      : lastInMillisecond(whole, this.losses);
    return { times: this.shared.of(times), values, stale, histograms, startTimes };
  }

  /** Copies runs end to end. `times` spares copying theirs, when they are known. */
  private concatenate(first: number, last: number, length: number, times?: Float64Array) {
    const whole: StoredValues & Times = {
      times: times ?? new Float64Array(length),
      nanos: undefined,
      values: new Float64Array(length),
    };
    for (let i = first, at = 0; i < last; i++) {
      const block = this.blockOf(i);
      const from = block.starts[this.runs[i]];
      const to = block.starts[this.runs[i] + 1];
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
