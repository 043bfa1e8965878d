import type { Labels } from '../../model/labels';
import { lowerBound, takeCodes, takeNumbers } from '../batch/order';
import type { StoredValues } from '../batch/values';
import type { Slot } from '../cache';
import { isDense, readField, readTimes, type Runs, type Times } from '../part/chunks';
import type { OpenPart } from '../part/part';

/** One field's samples in one fragment. Those of run i are `starts[i]` up to `starts[i + 1]`. */
export interface SampleBlock extends StoredValues, Times {
  starts: Uint32Array;
  /** Whether every run is a series as it stands: rising milliseconds, and nothing shadowed. */
  tidy: boolean;
}

/** One field in one fragment. It holds the encoded bytes, so it can decode at any time. */
export class FieldFragment {
  private readonly slot: Slot<SampleBlock>;

  constructor(
    readonly part: OpenPart,
    readonly labels: Labels,
    readonly fragment: number,
    readonly runs: Runs,
    chunk: number,
    private readonly fieldBytes: Uint8Array,
    private readonly timeBytes: Uint8Array,
  ) {
    this.slot = part.slot(chunk);
  }

  get dense(): boolean {
    return isDense(this.fieldBytes);
  }

  block(): SampleBlock {
    return this.slot.get() ?? this.decode();
  }

  private decode(): SampleBlock {
    const { part, runs } = this;
    const { rows, values, stale, shadowed, histograms, startTimes } = readField(this.fieldBytes);
    const all = this.times();
    const times = rows ? takeNumbers(all.times, rows) : all.times;
    const nanos = rows && all.nanos ? takeCodes(all.nanos, rows) : all.nanos;
    const starts = rows ? runs.starts.map((row) => lowerBound(rows, row)) : runs.starts;
    const tidy = !shadowed && risesInRuns(times, starts);
    const block = { starts, times, nanos, values, stale, shadowed, histograms, startTimes, tidy };
    const histogramBytes = (histograms ?? []).reduce(
      (sum, h) => sum + (h ? 300 + 16 * (h.positive.counts.length + h.negative.counts.length) : 8),
      0,
    );
    return part.cache.fill(
      this.slot,
      block,
      16 * values.length + starts.byteLength + histogramBytes,
    );
  }

  private times(): Times {
    const slot = this.part.slot<Times>(this.part.timesChunk(this.fragment));
    const cached = slot.get();
    if (cached) return cached;
    const decoded = readTimes(this.timeBytes);
    return this.part.cache.fill(slot, decoded, decoded.times.length * (decoded.nanos ? 12 : 8));
  }
}

function risesInRuns(times: Float64Array, starts: Uint32Array): boolean {
  for (let run = 1; run < starts.length; run++) {
    const end = starts[run];
    for (let i = starts[run - 1] + 1; i < end; i++) if (times[i] <= times[i - 1]) return false;
  }
  return true;
}
