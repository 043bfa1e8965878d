import type { TimeRange } from '../../model/time';
import { Tally } from './findings';
import { readSamples, type TakeSample } from './log-records';
import type { LogSeries } from './log-series';
import type { FolderReading } from './reading';
import { SampleBuffer } from './sample-buffer';

/** How many samples are gathered in the log's order before they are handed on by series. */
const GATHERED_SAMPLES = 2 ** 22;
/** A histogram takes about as much memory as this many floats. */
const HISTOGRAM_WEIGHT = 64;

/** Keeps those of a log's samples that a server would, and sorts them into series. */
export class LogSamples {
  /** Whether the records come from the log of out-of-order samples. */
  isOutOfOrder = false;
  /** The samples whose series the log does not name. */
  readonly orphans = new Tally();
  private readonly gathered = new SampleBuffer();
  /** The series of each gathered sample. */
  private owners = new Uint32Array(0);
  private readonly lastTimes: Float64Array;
  /** 1 where the series is wanted, -1 where it is not, and 0 until that has been asked. */
  private readonly wanted: Int8Array;
  private record = 0;
  private span = new Tally();

  constructor(
    private readonly series: LogSeries,
    private readonly blocksEnd: number,
    private readonly reading: FolderReading,
  ) {
    this.lastTimes = new Float64Array(series.count).fill(-Infinity);
    this.wanted = new Int8Array(series.count);
  }

  get isFull(): boolean {
    const { length, histograms } = this.gathered;
    return length + HISTOGRAM_WEIGHT * histograms.size >= GATHERED_SAMPLES;
  }

  changeReferences(record: number): void {
    const { changes, byReference } = this.series;
    for (const [reference, series] of changes.get(record) ?? []) byReference.set(reference, series);
  }

  /** Returns the times that the record covers. */
  take(record: Uint8Array, number: number): TimeRange {
    [this.record, this.span] = [number, new Tally()];
    readSamples(record, this.takeSample);
    return this.span;
  }

  private readonly takeSample: TakeSample = (reference, time, low, high, histogram) => {
    const { gathered, lastTimes, wanted, reading } = this;
    const { byReference, evictions } = this.series;
    this.span.add(time);
    if (!this.isOutOfOrder && time < this.blocksEnd) return;
    const series = byReference.get(reference);
    if (series === undefined) return this.orphans.add(time);
    if (evictions.size > 0 && this.record < (evictions.get(series) ?? 0)) return;
    if (!this.isOutOfOrder) {
      if (time <= lastTimes[series]) return;
      lastTimes[series] = time;
    }
    wanted[series] ||= reading.isWanted(this.series.labels(series)) ? 1 : -1;
    if (wanted[series] < 0 || time < reading.range.start || time > reading.range.end) return;

    gathered.push(time, low, high, histogram);
    if (this.owners.length < gathered.length) {
      const owners = new Uint32Array(gathered.times.length);
      owners.set(this.owners);
      this.owners = owners;
    }
    this.owners[gathered.length - 1] = series;
  };

  async handOn(): Promise<void> {
    const { gathered, owners, series: known } = this;
    // A counting sort, after which `ends` holds where each series ends in `order`.
    const ends = new Uint32Array(known.count + 1);
    for (let i = 0; i < gathered.length; i++) ends[owners[i] + 1]++;
    for (let series = 0; series < known.count; series++) ends[series + 1] += ends[series];
    const order = new Uint32Array(gathered.length);
    for (let i = 0; i < gathered.length; i++) order[ends[owners[i]]++] = i;

    const buffer = new SampleBuffer();
    for (let series = 0, at = 0; series < known.count; series++) {
      buffer.truncate(0);
      while (at < ends[series]) buffer.pushFrom(gathered, order[at++]);
      const deleted = known.tombstones.get(series);
      if (deleted) buffer.remove(deleted, 0);
      if (buffer.length > 0) await this.reading.add(known.labels(series), buffer.samples());
    }
    gathered.truncate(0);
  }
}
