import type { TimeRange } from '../../model/time';
import { lowerBound } from '../batch/order';
import type { StoredValues } from '../batch/values';
import { Slot } from '../cache';
import { ByteReader } from '../codec/bytes';
import { readNumbers } from '../codec/numbers';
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

/** A fragment is cached as a whole, but each series is decoded only when it is asked for. */
interface Fragment {
  /** Where each series' bytes start. */
  positions: Uint32Array;
  decoded: (StoredValues | undefined)[];
  bytes: number;
}

const KEPT_CUTS = 4;
const TIMELINE_BYTES = 600;
const STRING_BYTES = 64;
const NO_BYTES = new Uint8Array(0);

/** A series part with its header read. Timelines and values are decoded when first needed, and cached. */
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
    return 32 * fieldOf.length + 32 * lengths.length + 5 * sets.pairs.length + STRING_BYTES * texts;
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

  /** A value for each instant of the series' timeline. They belong to the cache. */
  values(series: number, loaded: Loaded): SeriesValues {
    const { kindOf, constants, fragmentStarts } = this.header;
    if (kindOf[series] >= CONSTANT) return constants[kindOf[series] - CONSTANT];
    const number = this.fragmentOf[series];
    const fragment = this.fragments[number].get();
    return (
      fragment?.decoded[series - fragmentStarts[number]] ?? this.decode(series, fragment, loaded)
    );
  }

  private decode(series: number, known: Fragment | undefined, loaded: Loaded): StoredValues {
    const { kindOf, timelineOf, lengths, sizeOf, fragmentStarts } = this.header;
    const number = this.fragmentOf[series];
    const first = fragmentStarts[number];
    const fragment = known ?? emptyFragment(sizeOf.subarray(first, fragmentStarts[number + 1]));
    const input = new ByteReader(loaded.get(number) ?? NO_BYTES);
    input.position = fragment.positions[series - first];
    const values =
      kindOf[series] === PLAIN
        ? { values: readNumbers(input, lengths[timelineOf[series]]) }
        : readField(input);
    fragment.decoded[series - first] = values;
    fragment.bytes += valueBytes(values);
    this.data.cache.fill(this.fragments[number], fragment, fragment.bytes);
    return values;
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

function emptyFragment(sizes: Uint32Array): Fragment {
  const positions = new Uint32Array(sizes.length);
  for (let i = 1; i < sizes.length; i++) positions[i] = positions[i - 1] + sizes[i - 1];
  return {
    positions,
    decoded: new Array<undefined>(sizes.length),
    bytes: 2 * positions.byteLength,
  };
}

/** For each item, the stretch that it lies in. */
function ownersOf(starts: Uint32Array): Uint32Array {
  const owners = new Uint32Array(starts[starts.length - 1]);
  for (let i = 1; i < starts.length; i++) owners.fill(i - 1, starts[i - 1], starts[i]);
  return owners;
}
