import { isKind } from '../../model/errors';
import { compareText } from '../../model/labels';
import type { ScanStats } from '../../model/result';
import type { LabelFilter } from '../../model/scan';
import type { StoreSettings } from '../../model/schema';
import type { Pacer } from '../../model/task';
import { ALL_TIME, overlaps, type TimeRange } from '../../model/time';
import { shardMayMatch } from '../batch/shards';
import type { Part } from '../part/part';
import { findRuns, predicateOf, type Selection } from './find-runs';
import { groupSeries } from './group-series';
import { runPicker } from './pick-runs';
import type { Found, RunSource } from './run-source';
import { PARTS_WORTH_STITCHING, piecesOf, stitchesOf, type Feed, type Stitch } from './stitch';
import { StoredSeries } from './stored-series';

/** So many parts are read side by side, to overlap their waits for storage. */
const PARTS_AT_ONCE = 32;
/** What a stitch holds on to for each of its parts, beyond that part's bytes. */
const FEED_BYTES = 4096;

/** What a selector takes from a part: fields, and the stitches that begin there. */
interface Read {
  part: number;
  fields: number[];
  stitched: RunSource[][];
}

/** Finds series in parts, given oldest first. */
export class PartScanner {
  private readonly stitches = new WeakMap<readonly Feed[], Stitch[]>();

  constructor(
    private readonly parts: readonly Part[],
    private readonly settings: StoreSettings,
  ) {}

  /** `metrics` has the feeds of each metric whose name matches. */
  async select(
    metrics: readonly (readonly Feed[])[],
    filters: readonly LabelFilter[],
    range: TimeRange,
    pacer: Pacer,
  ): Promise<StoredSeries> {
    const reads = new Map<number, Read>();
    const readOf = (part: number) => {
      const read = reads.get(part) ?? { part, fields: [], stitched: [] };
      reads.set(part, read);
      return read;
    };
    const readWhole = new Set<number>();
    const inRange = ({ part }: Feed) => overlaps(this.parts[part].descriptor, range);
    for (const stitch of metrics.flatMap((feeds) => this.stitchesOf(feeds))) {
      const feeds = stitch.feeds.filter(inRange);
      const pays = feeds.length >= PARTS_WORTH_STITCHING && !this.skipsShards(feeds, filters);
      const pieces = pays && (await this.pieces(stitch, pacer));
      if (pieces) {
        readOf(stitch.feeds[0].part).stitched.push(pieces);
        for (const { part } of stitch.feeds) readWhole.add(part);
      } else for (const { part, field } of feeds) readOf(part).fields.push(field);
    }

    const selection = { filters, range, settings: this.settings };
    const ordered = [...reads.values()].sort((a, b) => a.part - b.part);
    const results = await this.read(ordered, selection, pacer);
    const stats = {
      fragmentsTotal: this.fragmentsIn(new Set(metrics.flat().map(({ part }) => part))),
      fragmentsRead: results.reduce(
        (sum, { fragmentsRead }, i) => sum + (readWhole.has(ordered[i].part) ? 0 : fragmentsRead),
        this.fragmentsIn(readWhole),
      ),
    };
    return seriesOf(
      results.flatMap(({ found }) => found),
      stats,
      range,
      pacer,
    );
  }

  private async read(reads: readonly Read[], selection: Selection, pacer: Pacer) {
    const readOne = async ({ part, fields, stitched }: Read) => {
      const { found, fragmentsRead } = await findRuns(this.parts[part], fields, selection, pacer);
      for (const pieces of stitched.filter(({ length }) => length > 0)) {
        const pick = runPicker(pieces[0].space, selection.filters, selection.range);
        for (const piece of pieces) {
          if (pacer.due()) await pacer.pause();
          found.push(...pick(piece));
        }
      }
      return { found, fragmentsRead };
    };
    const results = [];
    for (let from = 0; from < reads.length; from += PARTS_AT_ONCE) {
      results.push(...(await Promise.all(reads.slice(from, from + PARTS_AT_ONCE).map(readOne))));
      if (pacer.due()) await pacer.pause();
    }
    return results;
  }

  /** Undefined when one of its parts is damaged, as the query may not need that one. */
  private async pieces(stitch: Stitch, pacer: Pacer): Promise<RunSource[] | undefined> {
    const cached = stitch.pieces.get();
    if (cached) return cached;
    const reads = stitch.feeds.map(({ part, field }) => ({ part, fields: [field], stitched: [] }));
    const everything = { filters: [], range: ALL_TIME, settings: this.settings };
    const results = await this.read(reads, everything, pacer).catch((error) => {
      if (!isKind(error, 'damaged')) throw error;
      return undefined;
    });
    if (!results) return undefined;
    const found = results.flatMap((result) => result.found);
    const whole = await seriesOf(found, { fragmentsRead: 0, fragmentsTotal: 0 }, ALL_TIME, pacer);

    const span = { start: Infinity, end: -Infinity };
    let bytes = found.reduce((sum, { runs }) => sum + 4 * runs.byteLength, 0);
    for (const { part } of stitch.feeds) {
      const { start, end, length } = this.parts[part].descriptor;
      span.start = Math.min(span.start, start);
      span.end = Math.max(span.end, end);
      bytes += length + FEED_BYTES;
    }
    const { cache } = this.parts[stitch.feeds[0].part];
    return cache.fill(stitch.pieces, piecesOf(whole, stitch.rows, span, cache), bytes);
  }

  /** A stitch reads every shard, so it is not for a selector that can skip some. */
  private skipsShards(feeds: readonly Feed[], filters: readonly LabelFilter[]): boolean {
    return feeds.some(({ part }) => {
      const { shard } = this.parts[part].descriptor;
      return shard && !shardMayMatch(shard, predicateOf(filters));
    });
  }

  private stitchesOf(feeds: readonly Feed[]): Stitch[] {
    const stitches = this.stitches.get(feeds) ?? stitchesOf(feeds, this.parts);
    this.stitches.set(feeds, stitches);
    return stitches;
  }

  private fragmentsIn(parts: Iterable<number>): number {
    return [...parts].reduce((sum, part) => sum + this.parts[part].descriptor.fragments, 0);
  }
}

async function seriesOf(found: readonly Found[], stats: ScanStats, range: TimeRange, pacer: Pacer) {
  const names = new Set<string>();
  for (const { tags } of new Set(found.map(({ source }) => source.space))) {
    for (const name of tags) names.add(name);
  }
  for (const labels of new Set(found.map(({ source }) => source.labels))) {
    for (const name of Object.keys(labels)) names.add(name);
  }
  const labelNames = [...names].sort(compareText);
  const count = found.reduce((sum, { runs }) => sum + runs.length, 0);
  return new StoredSeries(
    found,
    await groupSeries(found, count, labelNames, pacer),
    labelNames,
    stats,
    range,
  );
}
