import type { TimeRange } from '../../model/time';
import { lowerBound, takeCodes, takeNumbers } from '../batch/order';
import type { StoredValues } from '../batch/values';
import type { Slot } from '../cache';
import { ByteReader } from '../codec/bytes';
import { valueBytes, type Run } from '../scan/run-source';
import { isDense, readField, readRuns, readTimes, type Runs, type Times } from './chunks';
import type { OpenPart } from './part';

/** The values of a fragment's runs. Those of run i are `starts[i]` up to `starts[i + 1]`. */
interface Block extends StoredValues, Times {
  starts: Uint32Array;
  /** Whether every run is a series as it stands. */
  tidy: boolean;
}

/** One field in one fragment. It holds the encoded bytes, so it can decode at any time. */
export class FieldFragment {
  readonly runCount: number;
  /** For each tag, each run's code. */
  readonly codes: readonly Uint32Array[];
  private readonly starts: Uint32Array;
  private readonly fieldBytes: Uint8Array;
  private readonly timeBytes: Uint8Array;
  private readonly slot: Slot<Block>;
  private readonly timeSlot: Slot<Times>;

  constructor(
    private readonly part: OpenPart,
    private readonly fragment: number,
    chunk: number,
    bytes: (chunk: number) => Uint8Array,
  ) {
    ({ starts: this.starts, codes: this.codes } = this.runs(bytes));
    this.runCount = this.starts.length - 1;
    this.fieldBytes = bytes(chunk);
    this.timeBytes = bytes(part.timesChunk(fragment));
    this.slot = part.slot(chunk);
    this.timeSlot = part.slot(part.timesChunk(fragment));
  }

  /** Narrows a list of runs, in place, to those with a value in the range. */
  withSamples(list: Uint32Array, { start, end }: TimeRange): Uint32Array {
    const { header } = this.part;
    const isFull = isDense(this.fieldBytes);
    if (isFull && start <= header.starts[this.fragment] && header.ends[this.fragment] <= end) {
      return list;
    }
    const block = isFull ? undefined : this.block();
    const starts = block?.starts ?? this.starts;
    const { times } = block ?? this.times();
    let kept = 0;
    for (let i = 0; i < list.length; i++) {
      const to = starts[list[i] + 1];
      let at = starts[list[i]];
      while (at < to && (times[at] < start || times[at] > end)) at++;
      if (at < to) list[kept++] = list[i];
    }
    return list.subarray(0, kept);
  }

  /** Cut to the range where it can be. Its times are `likely` itself if they equal those. */
  run(run: number, { start, end }: TimeRange, likely: Float64Array): Run {
    const block = this.block();
    const { tidy, starts } = block;
    const { times: all, nanos } = block;
    let from = starts[run];
    let to = starts[run + 1];
    // A histogram's reset hint depends on the sample before it.
    if (tidy && !block.histograms) {
      if (all[from] < start) from = lowerBound(all, start, from, to);
      if (all[to - 1] > end) to = lowerBound(all, Math.floor(end) + 1, from, to);
    }
    let isLikely = likely.length === to - from;
    for (let i = from; isLikely && i < to; i++) isLikely = all[i] === likely[i - from];
    return {
      times: isLikely ? likely : all.subarray(from, to),
      nanos: nanos?.subarray(from, to),
      tidy,
      stored: block,
      from,
    };
  }

  private block(): Block {
    // A block mostly shares these times, which are counted once, so they must stay while it does.
    this.timeSlot.get();
    return this.slot.get() ?? this.decode();
  }

  private decode(): Block {
    const { rows, ...values } = readField(new ByteReader(this.fieldBytes));
    const all = this.times();
    const times = rows ? takeNumbers(all.times, rows) : all.times;
    const nanos = rows && all.nanos ? takeCodes(all.nanos, rows) : all.nanos;
    const starts = rows ? this.starts.map((row) => lowerBound(rows, row)) : this.starts;
    const { stale, shadowed, histograms, startTimes } = values;
    const tidy = !shadowed && eachRises(times, starts);
    const block = {
      starts,
      times,
      nanos,
      tidy,
      values: values.values,
      stale,
      shadowed,
      histograms,
      startTimes,
    };
    const bytes = valueBytes(values) + starts.byteLength + (rows ? timeBytes(block) : 0);
    return this.part.cache.fill(this.slot, block, bytes);
  }

  private runs(bytes: (chunk: number) => Uint8Array): Runs {
    const { part } = this;
    const chunk = part.runsChunk(this.fragment);
    const slot = part.slot<Runs>(chunk);
    const cached = slot.get();
    if (cached) return cached;
    const runs = readRuns(bytes(chunk), part.tags.length);
    return part.cache.fill(slot, runs, (runs.starts.byteLength + 200) * (runs.codes.length + 1));
  }

  /** Of all rows. They are cached once, for all the fields. */
  private times(): Times {
    const cached = this.timeSlot.get();
    if (cached) return cached;
    const decoded = readTimes(new ByteReader(this.timeBytes));
    return this.part.cache.fill(this.timeSlot, decoded, timeBytes(decoded));
  }
}

const timeBytes = ({ times, nanos }: Times): number => times.length * (nanos ? 12 : 8);

function eachRises(times: Float64Array, starts: Uint32Array): boolean {
  for (let run = 1; run < starts.length; run++) {
    for (let i = starts[run - 1] + 1; i < starts[run]; i++)
      if (times[i] <= times[i - 1]) return false;
  }
  return true;
}
