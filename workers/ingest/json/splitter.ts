import { FerulaError } from '../../model/errors';
import { MAX_JSON_SERIES_BYTES } from '../limits';
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  CR,
  isLineEnd,
  LF,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from '../text/ascii';
import { decodeUtf8 } from '../text/decode';
import { TextWindow } from '../text/window';

const NONE = -1;
const RESULT_KEY = /"result"\s*:\s*$/;
const KEY_BYTES = 40;

/**
 * Cuts JSON into pieces that each should be one series or record, so that no file is parsed whole: the
 * objects at the top, in a list at the top, or in a list named `result`. It checks nothing.
 */
export class JsonSplitter {
  line = 1;
  private readonly window = new TextWindow();
  private depth = 0;
  /** The depth at which pieces begin: inside their list, or 0. */
  private level = 0;
  private start = NONE;
  private startLine = 0;
  private isInString = false;
  private isEscaped = false;
  private previous = 0;

  /** With `byLine`, each line is a piece, so that one damaged line costs no other. */
  constructor(
    private readonly byLine: boolean,
    private readonly onPiece: (bytes: Uint8Array, line: number) => void,
  ) {}

  push(piece: Uint8Array): void {
    const { window } = this;
    window.start = this.start === NONE ? window.end : this.start;
    window.append(piece);
    if (this.start !== NONE) this.start = 0;
    const { bytes, end } = window;
    for (let at = end - piece.length; at < end; at++) {
      const byte = bytes[at];
      if (byte === CR || (byte === LF && this.previous !== CR)) this.line++;
      this.previous = byte;
      if (!this.byLine) this.step(byte, at);
      else if (isLineEnd(byte)) this.close(at);
      else if (this.start === NONE && byte > SPACE) this.open(at);
    }
    if (this.start !== NONE && end - this.start > MAX_JSON_SERIES_BYTES) {
      throw new FerulaError(
        'limit',
        `The JSON on line ${this.startLine} is longer than the limit of 64 MiB. Save it in shorter ranges of time.`,
      );
    }
  }

  /** Returns whether the JSON came to its end. */
  finish(): boolean {
    const isWhole = this.depth === 0 || this.start !== NONE;
    this.close(this.window.end);
    return isWhole;
  }

  private step(byte: number, at: number): void {
    if (this.isEscaped) this.isEscaped = false;
    else if (byte === QUOTE) this.isInString = !this.isInString;
    else if (this.isInString) this.isEscaped = byte === BACKSLASH;
    else if (byte === OPEN_BRACE) {
      if (this.depth++ === this.level) this.open(at);
    } else if (byte === OPEN_BRACKET) {
      if (this.depth++ === 0 || (this.level === 0 && this.depth <= 3 && this.isResult(at))) {
        this.level = this.depth;
        this.start = NONE;
      }
    } else if ((byte === CLOSE_BRACE || byte === CLOSE_BRACKET) && this.depth > 0) {
      if (--this.depth === this.level) this.close(at + 1);
      else if (this.depth < this.level) this.level = 0;
    }
  }

  private isResult(bracket: number): boolean {
    const before = this.window.bytes.subarray(Math.max(this.start, bracket - KEY_BYTES), bracket);
    return this.start !== NONE && RESULT_KEY.test(decodeUtf8(before));
  }

  private open(at: number): void {
    this.start = at;
    this.startLine = this.line;
  }

  private close(end: number): void {
    if (this.start === NONE) return;
    this.onPiece(this.window.bytes.subarray(this.start, end), this.startLine);
    this.start = NONE;
  }
}
