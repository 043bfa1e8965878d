import { decodeText } from '../text/decode';

/** What a step returns in place of a position. */
export const FAULT = -1;
export const NEEDS_MORE = -2;

const NO_BYTES = new Uint8Array(0);

/** The bytes being read, and the latest fault in them. Shared by the steps of one reader. */
export class Cursor {
  bytes: Uint8Array = NO_BYTES;
  view: DataView = new DataView(NO_BYTES.buffer);
  /** Just past a line end, so that a search for one needs no other bound. */
  end = 0;
  final = false;
  faultAt = 0;
  cause = '';

  constructor(private readonly onRecoded: () => void) {}

  /** Faults are returned, not thrown: a file may hold millions. */
  fail(at: number, cause: string): typeof FAULT {
    this.faultAt = at;
    this.cause = cause;
    return FAULT;
  }

  /** Decodes, and drops the backslash from each match of `escape`. */
  text(start: number, end: number, escape: RegExp): string {
    const text = decodeText(this.bytes.subarray(start, end), this.onRecoded);
    return text.includes('\\') ? text.replace(escape, '$1') : text;
  }
}
