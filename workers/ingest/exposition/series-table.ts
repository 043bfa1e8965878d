import { VALUE_FIELD } from '../../model/rows';
import { ABSENT, ByteTable } from '../batch/byte-table';
import { NOT_LOGGED } from '../batch/measurement-builder';
import type { Pending } from '../batch/pending';
import type { Reading } from '../format';
import {
  BACKSLASH,
  CLOSE_BRACE,
  isLineEnd,
  OPEN_BRACE,
  QUOTE,
  skipBlanks,
  SPACE,
} from '../text/ascii';
import { decodeText } from '../text/decode';
import type { TextWindow } from '../text/window';
import { readSeriesText } from './series-text';

/** The integers of an entry. */
const NEXT = 0;
const MEASUREMENT = 1;
const TAG_SET = 2;
const LOGGED = 3;

/** The scope of comments in the table. That of series is 0. */
const COMMENTS = 1;

/**
 * From the bytes of a series, as written, to where its samples go. Only a new series becomes a
 * string. A scrape lists its series as the last did, so each is first guessed from the line before.
 */
export class SeriesTable {
  private readonly table: ByteTable;
  /** The series of the sample before; 0 is none. */
  private previous = 0;

  constructor(private readonly pending: Pending) {
    this.table = new ByteTable(4, pending.memory);
  }

  discard(): void {
    this.table.discard();
  }

  /** Where the series ends, if it is the one that came after the last time; otherwise 0. */
  guessEnd({ bytes, view }: TextWindow, start: number): number {
    const { table, expected } = this;
    if (expected === 0 || !table.isSurelyAt(expected, 0, view, start)) return 0;
    const end = start + table.lengthOf(expected);
    const isEnd = bytes[end] === SPACE && bytes[end + 1] > SPACE && bytes[end + 1] !== OPEN_BRACE;
    return isEnd ? end : 0;
  }

  get expected(): number {
    return this.previous === 0 ? 0 : this.table.data[this.previous + NEXT];
  }

  /** The series must then get a sample. Throws a `LineFault`, counted from `start`. */
  lookUp(window: TextWindow, start: number, end: number, reading: Reading, onRecoded: () => void) {
    const { table } = this;
    let entry = table.find(0, window.view, start, end);
    if (entry === ABSENT) {
      const labels = readSeriesText(decodeText(window.bytes.subarray(start, end), onRecoded));
      const { measurement, tags } = reading.batcher.placeSeries(reading.database, labels);
      const tagSet = measurement.tagSet(tags);
      entry = table.add(0, window.view, start, end);
      const logged = measurement.logSeries(tagSet, measurement.field(VALUE_FIELD), 'float');
      table.data[entry + MEASUREMENT] = measurement.id;
      table.data[entry + TAG_SET] = tagSet;
      table.data[entry + LOGGED] = logged;
    }
    if (this.previous !== 0) table.data[this.previous + NEXT] = entry;
    return entry;
  }

  /** Fast path: half of each scrape is the metadata that the last one had. */
  hasComment({ view }: TextWindow, start: number, end: number): boolean {
    return this.table.find(COMMENTS, view, start, end) !== ABSENT;
  }

  addComment({ view }: TextWindow, start: number, end: number): void {
    this.table.add(COMMENTS, view, start, end);
  }

  add(entry: number, time: number, nanos: number, value: number, line: number): void {
    const { data } = this.table;
    const logged = data[entry + LOGGED];
    this.previous = entry;
    if (logged !== NOT_LOGGED && this.pending.samples.add(logged, time, nanos, value, line)) return;
    const measurement = this.pending.measurements[data[entry + MEASUREMENT]];
    const row = measurement.addRow(data[entry + TAG_SET], time, nanos, line);
    measurement.field(VALUE_FIELD).add(row, value, 'float');
  }
}

/** Finds the end of a line's metric name and labels, or of the line where they are never closed. */
export function findSeriesEnd(bytes: Uint8Array, start: number): number {
  let at = start;
  while (bytes[at] > SPACE && bytes[at] !== OPEN_BRACE) at++;
  const brace = skipBlanks(bytes, at);
  if (bytes[brace] !== OPEN_BRACE) return at;
  let isQuoted = false;
  for (at = brace; !isLineEnd(bytes[at]); at++) {
    const byte = bytes[at];
    if (byte === QUOTE) isQuoted = !isQuoted;
    else if (byte === BACKSLASH && !isLineEnd(bytes[at + 1])) at++;
    else if (byte === CLOSE_BRACE && !isQuoted) return at + 1;
  }
  return at;
}
