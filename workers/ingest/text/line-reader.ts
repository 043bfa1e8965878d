import type { FileLog } from '../file-log';
import { LINE_LIMIT_CAUSE } from '../limits';
import { afterLineEnd, findLineEnd, skipIndent } from './ascii';
import { decodeText } from './decode';
import type { TextWindow } from './window';

/** Why a line cannot be read, and at which offset. No `Error`, since a stack for each costs much. */
export class LineFault {
  constructor(
    readonly at: number,
    readonly cause: string,
  ) {}
}

/** Runs `read`, and reports the line where that throws a `LineFault`. */
export function attempt<T>(log: FileLog, line: number, text: string, read: () => T): T | undefined {
  try {
    return read();
  } catch (fault) {
    if (!(fault instanceof LineFault)) throw fault;
    log.badLine(() => ({ line, column: fault.at + 1, text, cause: fault.cause }));
    return undefined;
  }
}

/** Takes a file's lines, as bytes. */
export abstract class LineReader {
  /** The line being read, from 1. */
  line = 1;
  /** A reader that has seen enough sets this. */
  done = false;

  constructor(readonly log: FileLog) {}

  /**
   * Reads from `window.start` to `end`, which is just past a line end, and moves `window.start`.
   * Unless `final`, it may leave a record that is not whole, and will be given it again.
   */
  abstract read(window: TextWindow, end: number, final: boolean): void;

  /** Awaited after each piece of the file, for work that must pause or wait for the end. */
  settle?(final: boolean): Promise<void>;

  skipLongLine(start: Uint8Array): void {
    const line = this.line++;
    const text = `${decodeText(start)}…`;
    this.log.badLine(() => ({ line, column: 1, text, cause: LINE_LIMIT_CAUSE }));
  }

  protected readonly onRecoded = (): void => this.log.notice('recoded', this.line);

  /** Reports the line that starts at `start`, for a fault at `at`. */
  protected skipBadLine(bytes: Uint8Array, start: number, at: number, cause: string): number {
    const end = findLineEnd(bytes, start);
    const line = this.line++;
    this.log.badLine(() => ({
      line,
      column: decodeText(bytes.subarray(start, Math.min(at, end))).length + 1,
      text: decodeText(bytes.subarray(start, end)),
      cause,
    }));
    return afterLineEnd(bytes, end);
  }
}

/** Takes a file's lines as strings, for formats that are not worth reading as bytes. */
export abstract class TextLineReader extends LineReader {
  protected abstract readLine(text: string): void;

  read(window: TextWindow, end: number): void {
    const { bytes } = window;
    for (; window.start < end && !this.done; this.line++) {
      const lineEnd = findLineEnd(bytes, window.start);
      const isBlank = skipIndent(bytes, window.start) === lineEnd;
      const text = decodeText(bytes.subarray(window.start, lineEnd), this.onRecoded);
      this.readLine(isBlank ? '' : text.replace(/^\ufeff+/, ''));
      window.start = afterLineEnd(bytes, lineEnd);
    }
  }
}
