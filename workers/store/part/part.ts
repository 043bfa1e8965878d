import { keepFragments } from '../../index/primary-index';
import { mayMatch } from '../../index/text-index';
import type { Predicate } from '../../model/predicate';
import type { StoreSettings } from '../../model/schema';
import type { TimeRange } from '../../model/time';
import { shardMayMatch } from '../batch/shards';
import { HEADER_WORTH, Slot, type Cache } from '../cache';
import { ByteReader } from '../codec/bytes';
import type { Extent, SegmentData } from '../segment-data';
import type { SeriesPart } from '../series/part';
import type { Holding, PartDescriptor } from './descriptor';
import { readHeader, type PartHeader } from './header';

/** What a string weighs in memory beyond its characters. */
const STRING_BYTES = 32;

export type Part = RowPart | SeriesPart;

/** An immutable run of one measurement's sorted rows. Costs only its descriptor until it is opened. */
export class RowPart {
  private readonly opened = new Slot<Promise<OpenPart>>(HEADER_WORTH);

  constructor(
    readonly descriptor: PartDescriptor,
    private readonly data: SegmentData,
  ) {}

  measurements(): readonly string[] {
    return [this.descriptor.measurement];
  }

  holds(measurement: string): boolean {
    return measurement === this.descriptor.measurement;
  }

  /** Whether both are shards of one batch, and so share no row. */
  sharesBatch(other: Part | undefined): boolean {
    if (!(other instanceof RowPart) || other.data !== this.data) return false;
    return this.descriptor.shard !== undefined && other.descriptor.batch === this.descriptor.batch;
  }

  holding(): Holding {
    const { keys, length } = this.descriptor;
    return { ...this.descriptor, keys: keys.map(({ name }) => name), bytes: length };
  }

  open(): Promise<OpenPart> {
    const { descriptor, data } = this;
    const { offset, length, headerLength } = descriptor;
    const read = async () => {
      const [chunk] = await data.read([[offset + length - headerLength, offset + length]]);
      return new OpenPart(descriptor, readHeader(chunk, descriptor), data);
    };
    const size = ({ header }: OpenPart) =>
      header.dictionaries.reduce((sum, { length }) => sum + length * STRING_BYTES, headerLength);
    return data.cache.load(this.opened, read, size);
  }
}

/** A part with its header read: it knows which fragments to skip, and where chunks lie. */
export class OpenPart {
  readonly cache: Cache;
  readonly tags: readonly string[];
  readonly dictionaries: PartHeader['dictionaries'];
  /** The number of each field's first chunk, then that of the first Bloom filter. */
  private readonly firstChunks: number[];
  private readonly slots = new Map<number, Slot<unknown>>();

  constructor(
    readonly descriptor: PartDescriptor,
    readonly header: PartHeader,
    private readonly data: SegmentData,
  ) {
    this.cache = data.cache;
    this.tags = descriptor.tags;
    this.dictionaries = header.dictionaries;
    let next = 2 * descriptor.fragments;
    this.firstChunks = [next, ...header.fieldFragments.map(({ length }) => (next += length))];
  }

  runsChunk(fragment: number): number {
    return fragment;
  }

  timesChunk(fragment: number): number {
    return this.descriptor.fragments + fragment;
  }

  /** The field's chunks in the given fragments, which ascend. */
  fieldChunks(field: number, fragments: readonly number[]): { fragment: number; chunk: number }[] {
    const found = [];
    const present = this.header.fieldFragments[field];
    for (let i = 0, j = 0; i < present.length && j < fragments.length;) {
      const order = present[i] - fragments[j];
      if (order === 0) found.push({ fragment: present[i], chunk: this.firstChunks[field] + i });
      if (order <= 0) i++;
      if (order >= 0) j++;
    }
    return found;
  }

  /** Loads chunks. They stay readable for as long as the map is held, whatever the cache does. */
  async load(chunks: readonly number[]): Promise<(chunk: number) => Uint8Array> {
    const { offsets } = this.header;
    const { offset } = this.descriptor;
    const views = await this.data.read(
      chunks.map((chunk): Extent => [offset + offsets[chunk], offset + offsets[chunk + 1]]),
    );
    const positions = new Map(chunks.map((chunk, i) => [chunk, i]));
    return (chunk) => views[positions.get(chunk) ?? -1];
  }

  /** Where a chunk's decoded form is cached. A chunk has one such form. */
  slot<T>(chunk: number): Slot<T> {
    let slot = this.slots.get(chunk);
    if (!slot) this.slots.set(chunk, (slot = new Slot()));
    return slot as Slot<T>;
  }

  /** The fragments that the shard, the primary index and the time ranges cannot rule out. */
  keep(predicate: Predicate, range: TimeRange, settings: StoreSettings): number[] {
    const { shard } = this.descriptor;
    const { index, starts, ends } = this.header;
    const kept: number[] = [];
    if (shard && !shardMayMatch(shard, predicate)) return kept;
    for (const [from, to] of keepFragments(index, predicate, settings)) {
      for (let fragment = from; fragment < to; fragment++) {
        if (starts[fragment] <= range.end && ends[fragment] >= range.start) kept.push(fragment);
      }
    }
    return kept;
  }

  /** Those of the fragments that the text index cannot rule out. */
  async keepByWords(predicate: Predicate, fragments: readonly number[]): Promise<number[]> {
    const { textIndexed } = this.header;
    const first = this.firstChunks[this.firstChunks.length - 1];
    const chunkOf = (column: number, fragment: number) =>
      first + column * this.descriptor.fragments + fragment;
    const bytes = await this.load(
      textIndexed.flatMap((_, column) => fragments.map((fragment) => chunkOf(column, fragment))),
    );
    return fragments.filter((fragment) =>
      mayMatch(predicate, (name) => {
        const column = textIndexed.indexOf(name);
        if (column < 0) return undefined;
        const input = new ByteReader(bytes(chunkOf(column, fragment)));
        return input.raw(input.unsigned());
      }),
    );
  }
}

/** For each measurement, the parts that hold it, in the order given. */
export function partsByMeasurement(parts: readonly Part[]): Map<string, Part[]> {
  const measurements = new Map<string, Part[]>();
  for (const part of parts) {
    for (const name of part.measurements()) {
      const known = measurements.get(name);
      if (known) known.push(part);
      else measurements.set(name, [part]);
    }
  }
  return measurements;
}

/** The parts of one measurement, with the shards of each batch put together. */
export function byBatch(parts: readonly Part[]): Part[][] {
  const batches: Part[][] = [];
  parts.forEach((part, i) => {
    if (part instanceof RowPart && part.sharesBatch(parts[i - 1]))
      batches[batches.length - 1].push(part);
    else batches.push([part]);
  });
  return batches;
}
