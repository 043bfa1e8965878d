import type { TimeRange } from '../../model/time';
import { Slot, type Cache } from '../cache';
import type { Part } from '../part/part';
import { blockBytes, type RunSource, type SampleBlock, type TagSpace } from './run-source';
import type { StoredSeries } from './stored-series';

/** A field of a part, by their numbers. */
export interface Feed {
  part: number;
  field: number;
}

/** A stitch pays once a query would read this many of its parts. */
export const PARTS_WORTH_STITCHING = 8;
const MAX_STITCH_ROWS = 2 ** 20;
const PIECE_ROWS = 16_384;
/** A piece takes a block of every part to make, so those blocks must not flush it from the cache. */
const WORTH = 8;

/**
 * A metric's feeds from consecutive small parts of one measurement. Merges never cross imports, so
 * a day that came as 200 imports stays 200 parts, and each series lies in 200 scraps. A stitch is
 * the same samples laid out series by series, kept only in the cache.
 */
export interface Stitch {
  feeds: Feed[];
  rows: number;
  pieces: Slot<RunSource[]>;
}

export function stitchesOf(feeds: readonly Feed[], parts: readonly Part[]): Stitch[] {
  const stitches: Stitch[] = [];
  for (const feed of feeds) {
    const { rows, measurement } = parts[feed.part].descriptor;
    const last = stitches.at(-1);
    const isAlike = last && parts[last.feeds[0].part].descriptor.measurement === measurement;
    if (isAlike && last.rows + rows <= MAX_STITCH_ROWS) {
      last.feeds.push(feed);
      last.rows += rows;
    } else stitches.push({ feeds: [feed], rows, pieces: new Slot(WORTH) });
  }
  return stitches;
}

/** Cuts all the series of a stitch into pieces. Each piece is put together when it is first read. */
export function piecesOf(
  whole: StoredSeries,
  rows: number,
  filled: TimeRange,
  cache: Cache,
): RunSource[] {
  const columns = whole.labelNames.map((name) => whole.column(name));
  const [measurement] = whole.measurements();
  const space = {
    measurement,
    tags: whole.labelNames,
    dictionaries: columns.map(({ values }) => values),
  };
  const size = Math.ceil((PIECE_ROWS * whole.count) / rows);
  const pieces: RunSource[] = [];
  for (let from = 0; from < whole.count; from += size) {
    const to = Math.min(from + size, whole.count);
    const codes = columns.map((column) => column.codes.subarray(from, to));
    pieces.push(new Piece(space, to - from, codes, filled, cache, () => whole.block(from, to)));
  }
  return pieces;
}

class Piece implements RunSource {
  readonly labels = {};
  private readonly slot = new Slot<SampleBlock>(WORTH);

  constructor(
    readonly space: TagSpace,
    readonly runCount: number,
    readonly codes: readonly Uint32Array[],
    readonly filled: TimeRange,
    private readonly cache: Cache,
    private readonly assemble: () => SampleBlock,
  ) {}

  block(): SampleBlock {
    const cached = this.slot.get();
    if (cached) return cached;
    const block = this.assemble();
    return this.cache.fill(this.slot, block, blockBytes(block));
  }
}
