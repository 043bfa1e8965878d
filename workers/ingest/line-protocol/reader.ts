import { ABSENT } from '../batch/byte-table';
import { NOT_LOGGED } from '../batch/measurement-builder';
import type { Reading } from '../format';
import { RepeatedText } from '../scan/repeated-text';
import { OUT_OF_RANGE, TIME_RANGE_CAUSE, TimestampScanner } from '../scan/timestamp';
import {
  afterLineEnd,
  EQUALS,
  findLineEnd,
  HASH,
  isLineEnd,
  skipBlanks,
  skipIndent,
  SPACE,
} from '../text/ascii';
import { decodeText } from '../text/decode';
import { LineReader } from '../text/line-reader';
import type { TextWindow } from '../text/window';
import { Context, CHATTER, DEFINITION, SHELL_PREFIX } from './context';
import { Cursor, FAULT, NEEDS_MORE } from './cursor';
import { FieldValues } from './field-values';
import {
  FIRST_FIELD,
  KeyTables,
  LOGGED,
  LOGGED_KIND,
  MEASUREMENT,
  NEXT_SERIES,
  TAG_SET,
} from './key-tables';
import { findKeyEnd, SeriesKey } from './series-key';
import { CAUSES } from './syntax';

/** How much of a line is enough to tell a shell's line. */
const GLANCE_BYTES = 200;

/**
 * Reads line protocol with no string or object for a line. Files repeat their series in a steady
 * order, so each line's series is first guessed from the line before, and only then looked up.
 */
export class LineProtocolReader extends LineReader {
  private readonly cursor = new Cursor(this.onRecoded);
  private readonly key = new SeriesKey(this.cursor);
  private readonly fields = new FieldValues(this.cursor);
  private readonly context: Context;
  private readonly timestamp: TimestampScanner;
  private scope = 0;
  /** Where lines come in no order, guesses only cost time. */
  private wasAsExpected = true;
  /** The text of the timestamp that `timestamp` holds. */
  private readonly timestampText = new RepeatedText();

  /** A write over HTTP names its own database, so there comments are only comments. */
  constructor(
    private readonly reading: Reading,
    private readonly obeysComments = true,
  ) {
    super(reading.log);
    this.context = new Context(reading.database, reading.options, reading.head.lines);
    this.timestamp = new TimestampScanner(this.context.precision, false);
  }

  read(window: TextWindow, end: number, final: boolean): void {
    const { bytes, view } = window;
    Object.assign(this.cursor, { bytes, view, end, final });
    const tables = this.reading.batcher.pending.cache(KeyTables);
    this.enterContext(tables);
    let at = window.start;
    while (at < end) {
      const first = bytes[at] > HASH && bytes[at] < 0x80 ? at : skipIndent(bytes, at);
      let next: number;
      if (bytes[first] === HASH || isLineEnd(bytes[first])) next = this.readComment(tables, first);
      else next = this.readRow(tables, first);
      if (next === FAULT) next = this.recover(tables, at, first);
      if (next === NEEDS_MORE) break;
      at = next;
    }
    window.start = at;
  }

  /** Returns where the next line starts, `FAULT` or `NEEDS_MORE`. */
  private readRow(tables: KeyTables, start: number): number {
    const { cursor, fields, scope, log, timestamp } = this;
    const { bytes, view } = cursor;
    const { series, previous } = tables;

    const expected = previous === 0 ? 0 : series.data[previous + NEXT_SERIES];
    const isWorthTrying = expected !== 0 && this.wasAsExpected;
    let entry = expected;
    let at =
      isWorthTrying && series.isSurelyAt(entry, scope, view, start) ? series.lengthOf(entry) : 0;
    if (at !== 0 && bytes[start + at] === SPACE) at += start;
    else entry = series.find(scope, view, start, (at = findKeyEnd(cursor, start)));
    this.wasAsExpected = entry === expected;
    const id =
      entry === ABSENT
        ? this.key.parse(tables, this.context, scope, start, at)
        : series.data[entry + MEASUREMENT];
    if (id === FAULT) return FAULT;

    const guess = entry === ABSENT ? fields.firstKey : series.data[entry + FIRST_FIELD];
    at = fields.read(tables, id, guess, skipBlanks(bytes, at));
    if (at < 0) return at;
    at = skipBlanks(bytes, at);
    const isTimed = !isLineEnd(bytes[at]);
    if (isTimed && (at = this.readTimestamp(at)) === FAULT) return FAULT;

    if (entry === ABSENT) entry = this.addSeries(tables, id);
    const { data } = series;
    if (previous !== 0) data[previous + NEXT_SERIES] = entry;
    data[entry + FIRST_FIELD] = fields.firstKey;
    tables.previous = entry;

    const { line } = this;
    const time = isTimed ? timestamp.time : this.reading.now;
    const nanos = isTimed ? timestamp.nanos : 0;
    const number = line + this.reading.lineBase;
    const isLogged =
      fields.loneKind === data[entry + LOGGED_KIND] &&
      tables.pending.samples.add(data[entry + LOGGED], time, nanos, fields.firstValue, number);
    if (!isLogged) {
      const measurement = tables.pending.measurements[id];
      const row = measurement.addRow(data[entry + TAG_SET], time, nanos, number);
      fields.addTo(tables, measurement, row, at, log, line);
    }
    log.row(line, isTimed ? timestamp : undefined);
    this.line = line + 1 + fields.lineEnds;
    return afterLineEnd(bytes, at);
  }

  /** Adds the key last parsed, and returns its entry. */
  private addSeries(tables: KeyTables, id: number): number {
    const { fields } = this;
    const measurement = tables.pending.measurements[id];
    const entry = this.key.add(tables, this.scope, measurement);
    const { data } = tables.series;
    const logged =
      fields.loneKind === 0
        ? NOT_LOGGED
        : fields.logSeries(tables, measurement, data[entry + TAG_SET]);
    data[entry + LOGGED] = logged;
    data[entry + LOGGED_KIND] = logged === NOT_LOGGED ? NOT_LOGGED : fields.loneKind;
    return entry;
  }

  /** Returns where the line end stands, or `FAULT`. */
  private readTimestamp(start: number): number {
    return this.timestampText.match(this.cursor.view, start) || this.scanTimestamp(start);
  }

  private scanTimestamp(start: number): number {
    const { cursor } = this;
    const { bytes } = cursor;
    this.timestampText.forget();
    const end = this.timestamp.scan(bytes, start);
    if (end === OUT_OF_RANGE) return cursor.fail(start, TIME_RANGE_CAUSE);
    const lineEnd = end < 0 ? start : skipBlanks(bytes, end);
    if (isLineEnd(bytes[lineEnd])) {
      this.timestampText.remember(start, lineEnd);
      return lineEnd;
    }
    if (end > 0 && lineEnd > end) return cursor.fail(lineEnd, CAUSES.afterTimestamp);
    const isField = end < 0 && bytes.subarray(start, findLineEnd(bytes, start)).includes(EQUALS);
    return cursor.fail(start, isField ? CAUSES.fieldAfterSpace : CAUSES.badTimestamp);
  }

  /** Also passes an empty line. */
  private readComment(tables: KeyTables, start: number): number {
    const { bytes } = this.cursor;
    const end = findLineEnd(bytes, start);
    if (end > start && this.obeysComments) {
      this.context.readComment(decodeText(bytes.subarray(start, end)).trimEnd());
      this.enterContext(tables);
    }
    this.line++;
    return afterLineEnd(bytes, end);
  }

  private enterContext(tables: KeyTables): void {
    const { database, naming, precision } = this.context;
    this.scope = tables.scopeOf(database, naming);
    this.timestamp.setPrecision(precision);
    this.timestampText.forget();
    this.fields.firstKey = 0;
  }

  /** A line that is no row as it stands may be one after a prompt, or be a tool's own line. */
  private recover(tables: KeyTables, lineStart: number, first: number): number {
    const { cursor } = this;
    const { bytes } = cursor;
    const end = findLineEnd(bytes, first);
    const glance = decodeText(bytes.subarray(first, Math.min(end, first + GLANCE_BYTES))).trimEnd();
    const isChatter = CHATTER.some((pattern) => pattern.test(glance));
    if (isChatter || DEFINITION.test(glance)) {
      if (isChatter && !DEFINITION.test(glance)) this.log.notice('non-data-line', this.line);
      this.line++;
      return afterLineEnd(bytes, end);
    }
    const prefix = SHELL_PREFIX.exec(glance)?.[0].length ?? 0;
    const next = prefix > 0 ? this.readRow(tables, first + prefix) : FAULT;
    if (next !== FAULT) return next;
    // A fault past this line's end means that a string ran on, into lines that are not its own.
    if (cursor.faultAt > end) cursor.fail(this.fields.spanningQuote, CAUSES.unclosedString);
    return this.skipBadLine(bytes, lineStart, cursor.faultAt, cursor.cause);
  }
}
