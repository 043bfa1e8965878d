import type { Precision } from '../../model/import-report';
import { parseValue } from '../../model/numbers';
import type { Reading } from '../format';
import { NumberScanner } from '../scan/number';
import { RepeatedText } from '../scan/repeated-text';
import { OUT_OF_RANGE, TIME_RANGE_CAUSE, TimestampScanner } from '../scan/timestamp';
import {
  afterLineEnd,
  findLineEnd,
  HASH,
  isLineEnd,
  OPEN_BRACE,
  POINT,
  skipBlanks,
  skipIndent,
  SLASH,
  SPACE,
} from '../text/ascii';
import { decodeText, decodeUtf8 } from '../text/decode';
import { LineFault, LineReader } from '../text/line-reader';
import type { TextWindow } from '../text/window';
import { MetadataComments } from './metadata';
import { ScrapeTimes } from './scrape-times';
import { findSeriesEnd, SeriesTable } from './series-table';
import { readSeriesText } from './series-text';

const CAUSES = {
  noValue: 'The line has no value. Write a space and a number after the series.',
  badValue: 'The value is not a number. Write it with a decimal point, or as NaN or +Inf.',
  badTimestamp: 'The timestamp is not a number. Write it as a count since 1970.',
  afterTimestamp: 'Text follows the timestamp. Put each sample on a line of its own.',
};

/** Reads Prometheus's text format, OpenMetrics and `promtool tsdb dump`, which differ little. */
export class ExpositionReader extends LineReader {
  sawEof = false;
  private readonly metadata: MetadataComments;
  private readonly number = new NumberScanner();
  private readonly scrapes: ScrapeTimes;
  private readonly whole: TimestampScanner;
  /** Only OpenMetrics has fractions, and they are of seconds. */
  private readonly fractional: TimestampScanner;
  /** The one of those that read the last timestamp, and that timestamp's text. */
  private stamp: TimestampScanner;
  private readonly stampText = new RepeatedText();

  constructor(
    private readonly reading: Reading,
    precision: Precision | undefined,
  ) {
    super(reading.log);
    this.metadata = new MetadataComments(reading.metadata);
    this.scrapes = new ScrapeTimes(reading);
    this.stamp = this.whole = new TimestampScanner(precision, false);
    this.fractional = new TimestampScanner(reading.options.precision ?? 's', true);
  }

  read(window: TextWindow, end: number): void {
    const { bytes } = window;
    const table = this.reading.batcher.pending.cache(SeriesTable);
    this.stampText.forget();
    while (window.start < end) {
      const first = skipIndent(bytes, window.start);
      // `HTTP/2 200` and `age: 5` would pass for samples.
      const mayBeHeader = bytes[first + 4] === SLASH || this.scrapes.headers.isInBlock;
      if (mayBeHeader && this.readBetween(window, first)) continue;
      try {
        const isSample = bytes[first] !== HASH && !isLineEnd(bytes[first]);
        const at = isSample
          ? this.readSample(window, table, first)
          : this.readComment(window, table, first);
        window.start = afterLineEnd(bytes, findLineEnd(bytes, at));
        this.line++;
      } catch (fault) {
        if (!(fault instanceof LineFault)) throw fault;
        if (this.readBetween(window, first)) continue;
        window.start = this.skipBadLine(bytes, window.start, first + fault.at, fault.cause);
      }
    }
  }

  /** Passes the line, if it is one of those that stand between scrapes. */
  private readBetween(window: TextWindow, start: number): boolean {
    const { bytes } = window;
    const end = findLineEnd(bytes, start);
    if (!this.scrapes.read(decodeText(bytes.subarray(start, end)).trim(), this.line)) return false;
    window.start = afterLineEnd(bytes, end);
    this.line++;
    return true;
  }

  private readComment(window: TextWindow, table: SeriesTable, start: number): number {
    const { bytes } = window;
    const end = findLineEnd(bytes, start);
    if (table.hasComment(window, start, end)) return end;
    const comment = decodeText(bytes.subarray(start, end), this.onRecoded).trimEnd();
    if (comment === '# EOF') this.sawEof = true;
    this.metadata.read(comment);
    if (/^# (?:HELP|TYPE|UNIT) /.test(comment)) table.addComment(window, start, end);
    else this.scrapes.readTime(comment.slice(1).trim());
    return end;
  }

  /** Returns a position in the line, at or near its end. */
  private readSample(window: TextWindow, table: SeriesTable, start: number): number {
    const { bytes } = window;
    const { log, line, reading, number } = this;
    const guessedEnd = table.guessEnd(window, start);
    const seriesEnd = guessedEnd || findSeriesEnd(bytes, start);
    const valueAt = skipBlanks(bytes, seriesEnd);
    if (bytes[valueAt] === OPEN_BRACE) {
      log.notice('native-histogram', line);
      return valueAt;
    }
    let at = number.scan(bytes, valueAt);
    let { value } = number;
    if (at < 0 || bytes[at] > SPACE) {
      at = findWordEnd(bytes, valueAt);
      const cause = at === valueAt ? CAUSES.noValue : CAUSES.badValue;
      value =
        parseValue(decodeUtf8(bytes.subarray(valueAt, at))) ?? fail(bytes, start, valueAt, cause);
    }

    at = skipBlanks(bytes, at);
    const isTimed = !isLineEnd(bytes[at]) && bytes[at] !== HASH;
    if (isTimed) at = this.stampText.match(window.view, at) || this.readTimestamp(bytes, start, at);

    const series = guessedEnd
      ? table.expected
      : table.lookUp(window, start, seriesEnd, reading, this.onRecoded);
    const stamp = isTimed ? this.stamp : this.scrapes.stampFor(line);
    const time = stamp ? stamp.time : reading.now;
    table.add(series, time, stamp ? stamp.nanos : 0, value, line + reading.lineBase);
    log.row(line, stamp);
    if (bytes[at] === HASH) log.notice('exemplar', line);
    return at;
  }

  /** Returns where the line ends, or its exemplar starts. */
  private readTimestamp(bytes: Uint8Array, lineStart: number, start: number): number {
    this.stampText.forget();
    let at = (this.stamp = this.whole).scan(bytes, start);
    if (at === OUT_OF_RANGE) fail(bytes, lineStart, start, TIME_RANGE_CAUSE);
    if (at > 0 && bytes[at] === POINT) at = (this.stamp = this.fractional).scan(bytes, start);
    if (at < 0 || bytes[at] > SPACE) {
      at = findWordEnd(bytes, start);
      const text = decodeUtf8(bytes.subarray(start, at));
      if (!(this.stamp = this.fractional).read(text)) {
        fail(bytes, lineStart, start, Number(text) ? TIME_RANGE_CAUSE : CAUSES.badTimestamp);
      }
    }
    at = skipBlanks(bytes, at);
    if (isLineEnd(bytes[at])) this.stampText.remember(start, at);
    else if (bytes[at] !== HASH) fail(bytes, lineStart, at, CAUSES.afterTimestamp);
    return at;
  }
}

function fail(bytes: Uint8Array, lineStart: number, at: number, cause: string): never {
  // A fault in the series comes first in the line, and explains those after it.
  readSeriesText(decodeText(bytes.subarray(lineStart, findSeriesEnd(bytes, lineStart))));
  throw new LineFault(at - lineStart, cause);
}

function findWordEnd(bytes: Uint8Array, at: number): number {
  while (bytes[at] > SPACE) at++;
  return at;
}
