import type { InputFile, TextEncoding } from '../../model/import-report';
import { compressionOf, decompress, type Compression } from '../open/compression';
import { CR, LF, SPACE } from './ascii';
import { inPieces, peek, readChunks, type Chunks } from './chunks';
import { ENCODING_SAMPLE_BYTES, encodingOf, toUtf8 } from './encoding';
import { LineFeeder } from './line-feeder';
import type { LineReader } from './line-reader';

/** A few milliseconds of reading, in a size that stays in the processor's cache. */
const PIECE_BYTES = 2 ** 18;

/** A file as text: decompressed, and in UTF-8 unless it was in an 8-bit encoding. */
export class TextSource {
  compression: Compression | undefined;
  encoding: TextEncoding = 'UTF-8';
  /** Whether the data stopped before its end. */
  isCutShort = false;
  /** How much of the file itself the furthest pass has read. */
  bytesRead = 0;
  /** So many lines at the start are handed on as blank ones. */
  skippedLines = 0;

  /** `yieldTurn` is awaited after each piece: the time to flush, to give way and to be canceled. */
  constructor(
    private readonly file: InputFile,
    readonly yieldTurn: () => Promise<void>,
  ) {}

  /** The same text, for a pass that only looks ahead, and so is no progress. */
  ahead(): TextSource {
    const source = new TextSource(this.file, this.yieldTurn);
    source.skippedLines = this.skippedLines;
    return source;
  }

  /** The first `length` bytes, or all where there are fewer. */
  async start(length: number): Promise<Uint8Array> {
    const chunks = await this.open();
    const [start] = await peek(chunks, Math.min(length, this.plainSize ?? length));
    await chunks.return();
    return start;
  }

  /** Each call is a pass over the file from its start. */
  async *pieces(): Chunks {
    let [left, previous] = [this.skippedLines, 0];
    const blank = (byte: number): number => {
      if (left === 0) return byte;
      if (byte === CR || (byte === LF && previous !== CR)) left--;
      previous = byte;
      return byte === CR || byte === LF ? byte : SPACE;
    };
    for await (const piece of inPieces(await this.open(), PIECE_BYTES)) {
      yield left > 0 ? piece.map(blank) : piece;
      await this.yieldTurn();
    }
  }

  async readLines(reader: LineReader): Promise<void> {
    const feeder = new LineFeeder(reader);
    for await (const piece of this.pieces()) {
      feeder.push(piece);
      await reader.settle?.(false);
      if (reader.done) return;
    }
    feeder.finish(this.isCutShort);
    await reader.settle?.(true);
    reader.log.lastLine = reader.line;
  }

  /** Known, once it is open, of a text that is held as it is read. */
  private get plainSize(): number | undefined {
    return this.compression || this.encoding !== 'UTF-8' ? undefined : this.file.held?.length;
  }

  private async open(): Promise<Chunks> {
    this.isCutShort = this.file.isCutShort ?? false;
    let [start, chunks] = await peek(this.counted(), ENCODING_SAMPLE_BYTES);
    this.compression = compressionOf(start);
    if (this.compression) {
      const inflated = decompress(this.compression, chunks, () => (this.isCutShort = true));
      [start, chunks] = await peek(inflated, ENCODING_SAMPLE_BYTES);
    }
    this.encoding = encodingOf(start);
    return this.encoding === 'UTF-8' ? chunks : toUtf8(chunks, this.encoding);
  }

  private async *counted(): Chunks {
    let read = 0;
    for await (const chunk of inPieces(readChunks(this.file), PIECE_BYTES)) {
      this.bytesRead = Math.max(this.bytesRead, (read += chunk.length));
      yield chunk;
    }
  }
}
