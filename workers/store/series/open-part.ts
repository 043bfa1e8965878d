import type { TimeRange } from '../../model/time';
import { lowerBound } from '../batch/order';
import { sliceValues, type StoredValues } from '../batch/values';
import { Slot } from '../cache';
import { ByteReader } from '../codec/bytes';
import { readNumbersInto } from '../codec/numbers';
import { readField, readTimes, type Times } from '../part/chunks';
import { valueBytes } from '../scan/run-source';
import type { Extent, SegmentData } from '../segment-data';
import { CONSTANT, PLAIN, type SeriesHeader } from './header';
import type { SeriesValues } from './values';

/** The bytes of some chunks, by their numbers. They stay readable whatever the cache does. */
export type Loaded = ReadonlyMap<number, Uint8Array>;

/** The instants of a timeline from `from` up to `to`. */
export interface Cut extends Times {
  from: number;
  to: number;
  /** Whether no two share a millisecond. */
  tidy: boolean;
}

interface Timeline {
  whole: Cut;
  /** The latest cuts, so that all who ask for a range get the very same array. */
  cuts: (TimeRange & { cut: Cut })[];
}

/** A fragment's values. Those of its series i start at `starts[i]`, unless it has extras or never moves. */
interface Fragment {
  values: Float64Array;
  starts: Uint32Array;
  withExtras: Map<number, StoredValues> | undefined;
}

const KEPT_CUTS = 4;
const TIMELINE_BYTES = 600;
const STRING_BYTES = 64;
const NO_BYTES = new Uint8Array(0);

/** A series part with its header read. Timelines and values are decoded a chunk at a time, and cached. */
export class OpenSeriesPart {
  /** For each series. */
  readonly fragmentOf: Uint32Array;
  /** For each timeline. */
  private readonly chunkOf: Uint32Array;
  private readonly fragments: Slot<Fragment>[];
  private readonly timelines: Slot<Timeline[]>[];

  constructor(
    readonly header: SeriesHeader,
    private readonly offset: number,
    private readonly data: SegmentData,
  ) {
    const { fragmentStarts, timelineStarts } = header;
    this.fragmentOf = ownersOf(fragmentStarts);
    this.chunkOf = ownersOf(timelineStarts);
    this.fragments = Array.from(fragmentStarts.subarray(1), () => new Slot());
    this.timelines = Array.from(timelineStarts.subarray(1), () => new Slot());
  }

  /** About what it weighs in memory. */
  get bytes(): number {
    const { sets, fieldOf, lengths, offsets } = this.header;
    const texts = sets.bases[sets.names.length] + offsets.length;
    return 28 * fieldOf.length + 32 * lengths.length + 5 * sets.pairs.length + STRING_BYTES * texts;
  }

  /** Loads what `cut` and `values` need for these series. */
  async load(series: Uint32Array): Promise<Loaded> {
    const { offsets, kindOf, timelineOf } = this.header;
    const isNeeded = new Uint8Array(offsets.length);
    for (let i = 0; i < series.length; i++) {
      if (kindOf[series[i]] < CONSTANT) isNeeded[this.fragmentOf[series[i]]] = 1;
      isNeeded[this.fragments.length + this.chunkOf[timelineOf[series[i]]]] = 1;
    }
    const chunks: number[] = [];
    for (let at = -1; (at = isNeeded.indexOf(1, at + 1)) >= 0;) chunks.push(at);
    const views = await this.data.read(
      chunks.map((at): Extent => [this.offset + offsets[at], this.offset + offsets[at + 1]]),
    );
    return new Map(chunks.map((chunk, i) => [chunk, views[i]]));
  }

  /** Whether the series' first and last instants leave room for one in the range. */
  mayReach(series: number, { start, end }: TimeRange): boolean {
    const timeline = this.header.timelineOf[series];
    return this.header.starts[timeline] <= end && this.header.ends[timeline] >= start;
  }

  /** For a series that `mayReach` the range: whether it does. It decodes only where a gap could hide the range. */
  reaches(series: number, range: TimeRange, loaded: Loaded): boolean {
    const { timelineOf, gaps } = this.header;
    if (range.end - range.start >= gaps[timelineOf[series]]) return true;
    return this.cut(series, range, loaded).times.length > 0;
  }

  /** The series' instants within the range. */
  cut(series: number, { start, end }: TimeRange, loaded: Loaded): Cut {
    const { whole, cuts } = this.timeline(this.header.timelineOf[series], loaded);
    const { times, nanos, tidy } = whole;
    if (start <= times[0] && times[times.length - 1] <= end) return whole;
    for (const known of cuts) if (known.start === start && known.end === end) return known.cut;
    const from = lowerBound(times, start);
    const to = Math.max(from, lowerBound(times, Math.floor(end) + 1));
    const cut = {
      times: times.subarray(from, to),
      nanos: nanos?.subarray(from, to),
      from,
      to,
      tidy,
    };
    if (cuts.unshift({ start, end, cut }) > KEPT_CUTS) cuts.pop();
    return cut;
  }

  /** The series' values at the instants of a cut, as views of the cache. */
  values(series: number, { from, to }: Cut, loaded: Loaded): SeriesValues {
    const { kindOf, constants, fragmentStarts } = this.header;
    if (kindOf[series] >= CONSTANT) return constants[kindOf[series] - CONSTANT];
    const number = this.fragmentOf[series];
    const { values, starts, withExtras } =
      this.fragments[number].get() ?? this.decode(number, loaded);
    const first = starts[series - fragmentStarts[number]];
    const own = withExtras?.get(series);
    return own ? sliceValues(own, from, to) : { values: values.subarray(first + from, first + to) };
  }

  private decode(number: number, loaded: Loaded): Fragment {
    const { kindOf, timelineOf, lengths, fragmentStarts } = this.header;
    const [first, last] = [fragmentStarts[number], fragmentStarts[number + 1]];
    const starts = new Uint32Array(last - first + 1);
    for (let series = first, i = 0; series < last; series++, i++) {
      starts[i + 1] = starts[i] + (kindOf[series] === PLAIN ? lengths[timelineOf[series]] : 0);
    }
    const values = new Float64Array(starts[last - first]);
    const fragment: Fragment = { values, starts, withExtras: undefined };
    let bytes = values.byteLength + starts.byteLength;
    const input = new ByteReader(loaded.get(number) ?? NO_BYTES);
    for (let series = first, i = 0; series < last; series++, i++) {
      if (kindOf[series] === PLAIN)
        readNumbersInto(input, values.subarray(starts[i], starts[i + 1]));
      else if (kindOf[series] < CONSTANT) {
        const own = readField(input);
        (fragment.withExtras ??= new Map()).set(series, own);
        bytes += valueBytes(own);
      }
    }
    return this.data.cache.fill(this.fragments[number], fragment, bytes);
  }

  private timeline(timeline: number, loaded: Loaded): Timeline {
    const chunk = this.chunkOf[timeline];
    const all = this.timelines[chunk].get() ?? this.decodeTimelines(chunk, loaded);
    return all[timeline - this.header.timelineStarts[chunk]];
  }

  private decodeTimelines(chunk: number, loaded: Loaded): Timeline[] {
    const { timelineStarts } = this.header;
    const input = new ByteReader(loaded.get(this.fragments.length + chunk) ?? NO_BYTES);
    let bytes = 0;
    const all = Array.from({ length: timelineStarts[chunk + 1] - timelineStarts[chunk] }, () => {
      const { times, nanos } = readTimes(input);
      const tidy = !nanos || times.every((time, i) => time !== times[i - 1]);
      bytes += TIMELINE_BYTES + times.byteLength + (nanos?.byteLength ?? 0);
      return { whole: { times, nanos, from: 0, to: times.length, tidy }, cuts: [] };
    });
    return this.data.cache.fill(this.timelines[chunk], all, bytes);
  }
}

/** For each item, the stretch that it lies in. */
function ownersOf(starts: Uint32Array): Uint32Array {
  const owners = new Uint32Array(starts[starts.length - 1]);
  for (let i = 1; i < starts.length; i++) owners.fill(i - 1, starts[i - 1], starts[i]);
  return owners;
}
