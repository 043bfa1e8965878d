import type { Histogram } from '../../model/histogram/histogram';
import { withStoredHint } from '../../model/histogram/reset';
import { formatLabels, labelsKey, type Labels } from '../../model/labels';
import type { RawSeries, Samples } from '../../model/scan';
import { nativeSeriesOf, type WrittenSeries } from './classic-to-native';
import { refuse } from './refuse';
import { MAX_POSITIONS, readDuration, readOffsets, readValues, type Sequence } from './sequence';
import { readSeriesName } from './series-name';

interface Entry extends WrittenSeries {
  startOffsets?: Sequence<number>;
}

const HEADER = /^load(_with_nhcb)?\s+(\S+)$/;
const START_TIMES = '@st';
const MAX_BLOCK_POSITIONS = 4 * MAX_POSITIONS;

export const isLoadHeader = (line: string): boolean => /^load(_with_nhcb)?(\s|$)/.test(line);

/**
 * A `load` block of a promqltest script, fed one trimmed line at a time. A line that cannot be read
 * throws an `input` error and leaves the other lines as they were.
 */
export class LoadBlock {
  private readonly step: number;
  private readonly addsNative: boolean;
  private readonly entries = new Map<string, Entry>();
  private positions = 0;
  /** An `@st` line that waits for its samples. */
  private starts?: { labels: Labels; offsets: Sequence<number> };

  constructor(header: string) {
    const [, native, step] = HEADER.exec(header) ?? refuse(header, 'expected a step: load 1m');
    this.addsNative = native !== undefined;
    this.step = readDuration(step);
    if (this.step === 0) refuse(header, 'the step must be more than 0');
  }

  add(line: string): void {
    const { starts } = this;
    this.starts = undefined;
    const { labels, rest } = readSeriesName(line);
    const givesStarts = rest.startsWith(START_TIMES);
    const items = givesStarts ? rest.slice(START_TIMES.length) : rest;
    if (/^\S/.test(items)) refuse(line, 'expected a space between the series and its samples');
    if (starts && (givesStarts || labelsKey(starts.labels) !== labelsKey(labels))) {
      refuseLoneStarts(starts.labels);
    }
    if (givesStarts) {
      this.starts = { labels, offsets: readOffsets(items) };
      return;
    }
    if (this.positions > MAX_BLOCK_POSITIONS) {
      refuse(line, `the block is past ${MAX_BLOCK_POSITIONS} samples; start another`);
    }
    const values = readValues(items);
    if (starts && starts.offsets.length !== values.length) {
      refuse(line, `it has ${values.length} positions, and its @st line ${starts.offsets.length}`);
    }
    this.positions += values.length;
    this.entries.set(labelsKey(labels), { labels, values, startOffsets: starts?.offsets });
  }

  /** The block's series, from time 0. A series that was repeated has only its last line. */
  finish(): RawSeries[] {
    if (this.starts) refuseLoneStarts(this.starts.labels);
    const native = this.addsNative ? nativeSeriesOf(this.entries.values()) : [];
    return [...this.entries.values(), ...native].map((entry) => ({
      labels: entry.labels,
      samples: samplesOf(entry, this.step),
    }));
  }
}

function refuseLoneStarts(labels: Labels): never {
  refuse(formatLabels(labels) + START_TIMES, 'the next line must have the samples of that series');
}

function samplesOf({ values, startOffsets }: Entry, step: number): Samples {
  const positions = [...values.keys()].filter((position) => values[position] !== undefined);
  const { length } = positions;
  const samples: Samples = { times: new Float64Array(length), values: new Float64Array(length) };
  positions.forEach((position, i) => {
    const value = values[position];
    const startOffset = startOffsets?.[position];
    samples.times[i] = position * step;
    if (startOffset !== undefined) {
      (samples.startTimes ??= new Float64Array(length))[i] = samples.times[i] + startOffset;
    }
    if (typeof value === 'number') samples.values[i] = value;
    else if (value === 'stale') (samples.stale ??= new Uint8Array(length))[i] = 1;
    else if (value) {
      samples.histograms ??= new Array<Histogram | undefined>(length).fill(undefined);
      samples.histograms[i] = withStoredHint(samples.histograms[i - 1], value.histogram);
    }
  });
  return samples;
}
