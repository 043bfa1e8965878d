import type { Labels } from '../../model/labels';
import type { TimeRange } from '../../model/time';
import { lowerBound, takeCodes, takeNumbers } from '../batch/order';
import type { Slot } from '../cache';
import { isDense, readField, readRuns, readTimes, type Runs, type Times } from '../part/chunks';
import type { OpenPart } from '../part/part';
import { blockBytes, sampleBlock, type RunSource, type SampleBlock } from './run-source';

/** One field in one fragment. It holds the encoded bytes, so it can decode at any time. */
export class FieldFragment implements RunSource {
  readonly runCount: number;
  readonly codes: readonly Uint32Array[];
  readonly filled: TimeRange | undefined;
  private readonly starts: Uint32Array;
  private readonly fieldBytes: Uint8Array;
  private readonly timeBytes: Uint8Array;
  private readonly slot: Slot<SampleBlock>;

  constructor(
    readonly space: OpenPart,
    readonly labels: Labels,
    private readonly fragment: number,
    chunk: number,
    bytes: (chunk: number) => Uint8Array,
  ) {
    ({ starts: this.starts, codes: this.codes } = this.runs(bytes));
    this.runCount = this.starts.length - 1;
    this.fieldBytes = bytes(chunk);
    this.timeBytes = bytes(space.timesChunk(fragment));
    this.slot = space.slot(chunk);
    const { starts, ends } = space.header;
    this.filled = isDense(this.fieldBytes)
      ? { start: starts[fragment], end: ends[fragment] }
      : undefined;
  }

  block(): SampleBlock {
    return this.slot.get() ?? this.decode();
  }

  private decode(): SampleBlock {
    const { rows, ...values } = readField(this.fieldBytes);
    const all = this.times();
    const times = rows ? takeNumbers(all.times, rows) : all.times;
    const nanos = rows && all.nanos ? takeCodes(all.nanos, rows) : all.nanos;
    const starts = rows ? this.starts.map((row) => lowerBound(rows, row)) : this.starts;
    const block = sampleBlock({ ...values, times, nanos }, starts);
    return this.space.cache.fill(this.slot, block, blockBytes(block));
  }

  private runs(bytes: (chunk: number) => Uint8Array): Runs {
    const { space } = this;
    const chunk = space.runsChunk(this.fragment);
    const slot = space.slot<Runs>(chunk);
    const cached = slot.get();
    if (cached) return cached;
    const runs = readRuns(bytes(chunk), space.tags.length);
    return space.cache.fill(slot, runs, (runs.starts.byteLength + 200) * (runs.codes.length + 1));
  }

  private times(): Times {
    const { space } = this;
    const slot = space.slot<Times>(space.timesChunk(this.fragment));
    const cached = slot.get();
    if (cached) return cached;
    const decoded = readTimes(this.timeBytes);
    return space.cache.fill(slot, decoded, decoded.times.length * (decoded.nanos ? 12 : 8));
  }
}
