import { FerulaError } from '../model/errors';
import { explainBinary } from './foreign-formats';
import type { Head } from './format';
import { MAX_LINE_BYTES } from './limits';
import { CR, LF } from './text/ascii';
import { decodeText, decodeUtf8 } from './text/decode';
import { withoutHeaders } from './text/http-headers';
import type { TextSource } from './text/source';

const HEAD_BYTES = 65_536;
/** Titles, a header and a few rows. */
const ENOUGH_LINES = 12;
const MOST_HEAD_BYTES = 4 * MAX_LINE_BYTES;
/** JSON is told by its first bytes, and is often one line. */
const JSON_START = /^[\s[]*\{\s*"[^"\n]*"\s*:/;
/** A metric's type, and then its first sample. */
const SCRAPE_MARK = /^# TYPE (\w+) \w+\r?\n(?:# .*\r?\n)?\1\w*[ {]/m;
const SCRAPE_HEAD_BYTES = 4096;

/** For fast paths: scrapes come by the thousand, and need no long look to tell them from other files. */
export function startsAsScrape(start: Uint8Array): boolean {
  return SCRAPE_MARK.test(decodeUtf8(start.subarray(0, SCRAPE_HEAD_BYTES / 4)));
}

/**
 * Reads the start of a text: more of it where lines are long. HTTP headers are left out of the head,
 * and `headerLines` numbers those that come before all else. Throws if the file is no text.
 */
export async function readHead(source: TextSource): Promise<{ head: Head; headerLines: number[] }> {
  for (let size = HEAD_BYTES; ; size *= 4) {
    const peeked = await source.start(size);
    const wanted = size === HEAD_BYTES && startsAsScrape(peeked) ? SCRAPE_HEAD_BYTES : size;
    const start = peeked.subarray(0, wanted);
    const binary = explainBinary(start);
    if (binary) throw new FerulaError('input', binary);
    const isWholeFile = start.length < wanted;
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
