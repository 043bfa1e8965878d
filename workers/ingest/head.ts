import { FerulaError } from '../model/errors';
import { explainBinary } from './foreign-formats';
import type { Head } from './format';
import { MAX_LINE_BYTES } from './limits';
import { CR, LF } from './text/ascii';
import { decodeText } from './text/decode';
import { withoutHeaders } from './text/http-headers';
import type { TextSource } from './text/source';

const HEAD_BYTES = 65_536;
/** Titles, a header and a few rows. */
const ENOUGH_LINES = 12;
const MOST_HEAD_BYTES = 4 * MAX_LINE_BYTES;
/** JSON is told by its first bytes, and is often one line. */
const JSON_START = /^[\s[]*\{\s*"[^"\n]*"\s*:/;

/**
 * Reads the start of a text: more of it where lines are long. HTTP headers are left out of the head,
 * and `headerLines` numbers those that come before all else. Throws if the file is no text.
 */
export async function readHead(source: TextSource): Promise<{ head: Head; headerLines: number[] }> {
  for (let size = HEAD_BYTES; ; size *= 4) {
    const start = await source.start(size);
    const binary = explainBinary(start);
    if (binary) throw new FerulaError('input', binary);
    const isWholeFile = start.length < size;
    const end = isWholeFile ? -1 : Math.max(start.lastIndexOf(LF), start.lastIndexOf(CR));
    const read = (bytes: Uint8Array) =>
      decodeText(bytes)
        .replace(/^\ufeff+/, '')
        .split(/\r\n?|\n/);
    const written = read(end < 0 ? start : start.subarray(0, end));
    const lines = withoutHeaders(written);
    const text = lines.join('\n');
    const isEnough = lines.filter(Boolean).length >= ENOUGH_LINES || JSON_START.test(text);
    if (!isWholeFile && !isEnough && size < MOST_HEAD_BYTES) continue;
    const first = lines.findIndex((line) => line.trim() !== '');
    const leading = first < 0 ? written : written.slice(0, first);
    const headerLines = leading.flatMap((line, i) => (line === lines[i] ? [] : i + 1));
    return { head: { text, lines }, headerLines };
  }
}
