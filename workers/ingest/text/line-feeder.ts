import { FerulaError } from '../../model/errors';
import { MAX_LINE_BYTES, MAX_SKIPPED_BYTES } from '../limits';
import { afterLineEnd, CR, isLineEnd, LF } from './ascii';
import type { LineReader } from './line-reader';
import { TextWindow } from './window';

const PREVIEW_BYTES = 120;

/** Hands a reader whole lines, wherever the pieces end. A piece is shorter than the line limit. */
export class LineFeeder {
  private readonly window = new TextWindow();
  /** Where the line starts whose end has not arrived. */
  private lineStart = 0;
  /** How much of an overlong line has been dropped; 0 when not in one. */
  private skipped = 0;

  constructor(private readonly reader: LineReader) {}

  push(piece: Uint8Array): void {
    const { window } = this;
    this.lineStart -= window.append(piece);
    const { bytes } = window;
    // A CR that came last may be half of a CRLF, so it waits for the next piece.
    const from = Math.max(this.lineStart, window.end - piece.length - 1);
    const limit = bytes[window.end - 1] === CR ? window.end - 1 : window.end;
    let first = from;
    while (first < limit && !isLineEnd(bytes[first])) first++;
    if (this.skipped > 0 || first - this.lineStart > MAX_LINE_BYTES) this.skip(first, limit);

    let end = limit;
    while (end > first && !isLineEnd(bytes[end - 1])) end--;
    if (end <= first) return;
    this.lineStart = end;
    this.reader.read(window, end, false);
  }

  /** Where the file was cut short, its last line is not to be trusted. */
  finish(isCutShort: boolean): void {
    const { window } = this;
    if (!isCutShort && this.lineStart < window.end) this.push(Uint8Array.of(LF));
    this.reader.read(window, this.lineStart, true);
  }

  /** Drops an overlong line up to `first`, which is its end unless that is `limit`. */
  private skip(first: number, limit: number): void {
    const { window, reader, lineStart } = this;
    if (this.skipped === 0) {
      reader.read(window, lineStart, true);
      reader.skipLongLine(window.bytes.subarray(lineStart, lineStart + PREVIEW_BYTES));
    }
    this.skipped = first < limit ? 0 : this.skipped + first - lineStart;
    window.start = this.lineStart = first < limit ? afterLineEnd(window.bytes, first) : first;
    if (this.skipped > MAX_SKIPPED_BYTES) {
      throw new FerulaError(
        'limit',
        `Line ${reader.line - 1} has no end within 64 MiB, and the limit for a line is 4 MiB. Check that this is a text file with one row a line.`,
      );
    }
  }
}
