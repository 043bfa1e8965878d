import { formatCount, plural } from '../../model/counts';
import { isKind } from '../../model/errors';
import { overlaps, type TimeRange } from '../../model/time';
import { FileWindow, readRange } from '../open/seekable';
import { ByteReader, DAMAGE, int32At, isChecked, rethrowUnlessDamage } from './bytes';
import { sizeOf, type Block } from './choose-blocks';
import { encodingName, readChunk } from './chunks';
import { between, Tally } from './findings';
import { IndexFile, type IndexedSeries } from './index-file';
import type { FolderReading } from './reading';
import type { SampleBuffer } from './sample-buffer';

const TOMBSTONES_MAGIC = 0x0130ba30;
const MAX_TOMBSTONE_BYTES = 2 ** 28;
const MAX_CHUNK_BYTES = 2 ** 24;
/** Enough for a chunk's length and its encoding. */
const CHUNK_HEADER_BYTES = 6;

/** The deleted times of each series. */
export type Tombstones = Map<number, TimeRange[]>;

export function addTombstone(tombstones: Tombstones, id: number, range: TimeRange): void {
  const ranges = tombstones.get(id);
  if (ranges) ranges.push(range);
  else tombstones.set(id, [range]);
}

/** Reads one block's series in turn, and keeps count of what it cannot. */
export class BlockReader {
  /** The series whose turn it is; none at the end. */
  series: IndexedSeries | undefined;
  private index: IndexFile | undefined;
  private readonly tombstones: Tombstones = new Map();
  private readonly segments = new Map<number, FileWindow>();
  private seriesCount = 0;
  private done = 0;
  /** No two series share a chunk, so a sound index asks for no more bytes than there are. */
  private chunkBytesLeft = 0;
  private readonly lost = new Tally();
  private readonly unread = new Map<number, Tally>();

  constructor(
    private readonly block: Block,
    private readonly reading: FolderReading,
  ) {}

  async open(): Promise<void> {
    const { files, meta } = this.block;
    try {
      this.index = files.index && (await IndexFile.open(await this.reading.open(files.index)));
    } catch (error) {
      if (!isKind(error, 'input')) throw error;
      return this.warn(`${error.message} Its samples${between(meta?.range)} are lost.`);
    }
    for (const [number, file] of files.chunks) {
      const segment = await this.reading.open(file);
      this.segments.set(number - 1, new FileWindow(segment));
      this.chunkBytesLeft += segment.size;
    }
    await this.readTombstones().catch((error: unknown) => {
      if (!isKind(error, 'input')) rethrowUnlessDamage(error);
      const effect = `samples that were deleted${between(meta?.range)} may be back`;
      this.warn(`Its tombstones are damaged or missing, so ${effect}.`);
    });
    await this.next();
  }

  async next(): Promise<void> {
    const { index, reading } = this;
    if (!index) return;
    const from = index.at;
    try {
      this.series = await index.next(() => reading.advance(0));
    } catch (error) {
      if (!isKind(error, 'input')) throw error;
      [this.series, index.isDamaged] = [undefined, true];
    }
    if (this.series) this.seriesCount++;
    await this.advance(index.at - from);
  }

  /** Appends the current series' samples that are wanted. `settle` is awaited when `out` has grown large. */
  async readSamples(out: SampleBuffer, most: number, settle: () => Promise<void>): Promise<void> {
    const { chunks = [], id = 0 } = this.series ?? {};
    const { range } = this.reading;
    const unwanted = [
      ...(this.tombstones.get(id) ?? []),
      ...this.block.covered,
      { start: -Infinity, end: range.start - 1 },
      { start: range.end + 1, end: Infinity },
    ];
    const before = this.chunkBytesLeft;
    for (let i = 0; i < chunks.length; i += 3) {
      const span = { start: chunks[i], end: chunks[i + 1] };
      const cuts = unwanted.filter((cut) => overlaps(cut, span));
      if (cuts.some(({ start, end }) => start <= span.start && end >= span.end)) continue;
      const from = out.length;
      try {
        const segment = this.segments.get(Math.floor(chunks[i + 2] / 2 ** 32));
        const at = chunks[i + 2] % 2 ** 32;
        if (!segment) throw DAMAGE;
        const header = new ByteReader(
          segment.held(at, CHUNK_HEADER_BYTES) ?? (await segment.read(at, CHUNK_HEADER_BYTES)),
        );
        const end = header.uvarint() + header.at + 1;
        if (end > Math.min(MAX_CHUNK_BYTES, this.chunkBytesLeft)) throw DAMAGE;
        const bytes = segment.held(at, end + 4) ?? (await segment.read(at, end + 4));
        this.decode(bytes, header.at, end, span, out);
        if (cuts.length > 0) out.remove(cuts, from);
      } catch (error) {
        if (!isKind(error, 'input')) rethrowUnlessDamage(error);
        out.truncate(from);
        this.lost.add(span.start, span.end);
      }
      if (out.length >= most) await settle();
    }
    await this.advance(before - this.chunkBytesLeft);
  }

  /** Reports what was lost. */
  async close(): Promise<void> {
    const { lost, index, seriesCount, block } = this;
    const missing = (block.meta?.series ?? 0) - seriesCount;
    const isShort = block.meta?.series ? missing > 0 : index?.isDamaged || !index?.hasContents;
    if (index && isShort) {
      const series = missing > 0 ? plural(missing, 'series', 'series') : 'some series';
      const fate = `${series}${between(block.meta?.range)} could not be read`;
      this.warn(`Its index is damaged or cut off: ${fate}, and ${formatCount(seriesCount)} could.`);
    }
    if (lost.count > 0) {
      this.warn(
        `Lost ${plural(lost.count, 'damaged or missing chunk')} of samples${between(lost)}.`,
      );
    }
    for (const [encoding, tally] of this.unread) {
      const chunks = `${plural(tally.count, 'chunk')} of samples${between(tally)}`;
      this.warn(`Left out ${chunks}, because ${encodingName(encoding)} is not read.`);
    }
    await this.advance(sizeOf(block) - this.done);
  }

  /** `start` is where the encoding stands. */
  private decode(
    bytes: Uint8Array,
    start: number,
    end: number,
    span: TimeRange,
    out: SampleBuffer,
  ) {
    if (!isChecked(bytes, start, end)) throw DAMAGE;
    this.chunkBytesLeft -= end;
    const encoding = bytes[start];
    if (readChunk(encoding, bytes, start + 1, end, out)) return;
    const tally = this.unread.get(encoding) ?? new Tally();
    this.unread.set(encoding, tally);
    tally.add(span.start, span.end);
  }

  private async readTombstones(): Promise<void> {
    const { files, meta } = this.block;
    if (!files.tombstones) {
      if (meta?.tombstones) throw DAMAGE;
      return;
    }
    const bytes = await readRange(
      await this.reading.open(files.tombstones),
      0,
      MAX_TOMBSTONE_BYTES,
    );
    const end = bytes.length - 4;
    if (int32At(bytes, 0) !== TOMBSTONES_MAGIC || end < 5 || !isChecked(bytes, 5, end))
      throw DAMAGE;
    for (const reader = new ByteReader(bytes, 5, end); reader.left > 0;) {
      const id = reader.uvarint();
      addTombstone(this.tombstones, id, { start: reader.varint(), end: reader.varint() });
    }
  }

  private advance(bytes: number): Promise<void> {
    this.done += bytes;
    return this.reading.advance(bytes);
  }

  private warn(text: string): void {
    this.reading.findings.warnings.push(`Block ${this.block.files.name}: ${text}`);
  }
}
