import type { MeasurementBuilder } from '../batch/measurement-builder';
import type { FileLog } from '../file-log';
import { FIELD_LIMIT_CAUSE, MAX_FIELDS, MAX_LINE_BYTES } from '../limits';
import { NumberScanner } from '../scan/number';
import { BACKSLASH, COMMA, CR, EQUALS, LF, QUOTE, SPACE } from '../text/ascii';
import { FAULT, NEEDS_MORE, type Cursor } from './cursor';
import { lookUpField } from './field-keys';
import { BUILDER, NEXT_FIELD, type KeyTables } from './key-tables';
import { CAUSES, STRING_ESCAPE } from './syntax';

const TYPES = ['float', 'integer', 'unsigned', 'boolean'] as const;
const FLOAT = 0;
const INTEGER = 1;
const UNSIGNED = 2;
const BOOLEAN = 3;
const STRING = 4;

const LOWER_I = 0x69;
const LOWER_U = 0x75;
const LONGEST_WORD = 9;
const BOOLEANS = new Map(Object.entries({ t: 1, true: 1, f: 0, false: 0 }));
const NON_FINITE = /^[+-]?(?:nan|inf|infinity)$/;

/** QuestDB's timestamps and integers of 256 bits. */
const QUESTDB_VALUE = /^(?:-?\d{1,19}t|\d{16,19}n|0x[\da-fA-F]{1,64}i)$/;
const LONGEST_QUESTDB_VALUE = 67;

const endsValue = (byte: number): boolean => byte === COMMA || byte <= SPACE;

/** The fields of one line. They are held back until all of the line has proved good. */
export class FieldValues {
  /** The entry of the first field's key: the guess for the next row of this series. */
  firstKey = 0;
  /** Line ends inside strings. */
  lineEnds = 0;
  /** Where the first string with a line end opens. */
  spanningQuote = 0;
  private count = 0;
  private rounded = 0;
  private readonly builders = new Int32Array(MAX_FIELDS);
  private readonly types = new Uint8Array(MAX_FIELDS);
  /** For a string, where it starts. */
  private readonly values = new Float64Array(MAX_FIELDS);
  private readonly stringEnds = new Int32Array(MAX_FIELDS);
  private readonly number = new NumberScanner();

  constructor(private readonly cursor: Cursor) {}

  /** Returns where the fields end, `FAULT` or `NEEDS_MORE`. `guess` is the likely first key. */
  read(tables: KeyTables, measurement: number, guess: number, at: number): number {
    const { cursor } = this;
    const { bytes, view } = cursor;
    const { fields } = tables;
    this.rounded = this.lineEnds = 0;
    for (let count = 0, previous = 0; ; at++) {
      let key = guess;
      const isGuessed =
        key !== 0 &&
        fields.isSurelyAt(key, measurement, view, at) &&
        bytes[at + fields.lengthOf(key)] === EQUALS;
      if (!isGuessed) {
        key = lookUpField(cursor, tables, tables.pending.measurements[measurement], at);
        if (key === FAULT) return FAULT;
        if (previous !== 0) fields.data[previous + NEXT_FIELD] = key;
      }
      if (count === 0) this.firstKey = key;
      else if (count === MAX_FIELDS) return cursor.fail(at, FIELD_LIMIT_CAUSE);
      this.builders[count] = fields.data[key + BUILDER];
      at = this.readValue(count++, at + fields.lengthOf(key) + 1);
      if (at < 0 || bytes[at] !== COMMA) {
        this.count = count;
        return at;
      }
      guess = fields.data[key + NEXT_FIELD];
      previous = key;
    }
  }

  /** For a row of one number with nothing to report: a code for its key and type. Otherwise 0. */
  get loneKind(): number {
    const isLone = this.count === 1 && this.types[0] !== STRING && this.rounded === 0;
    return isLone ? TYPES.length * this.firstKey + this.types[0] : 0;
  }

  get firstValue(): number {
    return this.values[0];
  }

  /** For a row that has a `loneKind`: the series in the log that takes such rows, or `NOT_LOGGED`. */
  logSeries({ fieldBuilders }: KeyTables, measurement: MeasurementBuilder, tagSet: number): number {
    return measurement.logSeries(tagSet, fieldBuilders[this.builders[0]], TYPES[this.types[0]]);
  }

  /** `lineEnd` is where the row's own line end stands. */
  addTo(
    { fieldBuilders }: KeyTables,
    measurement: MeasurementBuilder,
    row: number,
    lineEnd: number,
    log: FileLog,
    line: number,
  ): void {
    for (let i = 0; i < this.count; i++) {
      const builder = fieldBuilders[this.builders[i]];
      const type = this.types[i];
      const isNew =
        type === STRING
          ? measurement.textField(builder.name).addText(row, this.stringAt(i, lineEnd))
          : builder.add(row, this.values[i], TYPES[type]);
      if (!isNew) log.notice('repeated-field', line);
    }
    if (this.rounded > 0) log.notice('rounded', line, this.rounded);
  }

  private readValue(index: number, start: number): number {
    const { cursor, number } = this;
    const { bytes } = cursor;
    let end = number.scan(bytes, start);
    if (end < 0) {
      return bytes[start] === QUOTE ? this.readString(index, start) : this.readWord(index, start);
    }
    const { value } = number;
    const suffix = bytes[end];
    let type = FLOAT;
    if (suffix === LOWER_I || suffix === LOWER_U) {
      type = suffix === LOWER_I ? INTEGER : UNSIGNED;
      if (!number.isWhole) return cursor.fail(start, CAUSES.badInteger);
      const fits = type === INTEGER ? Math.abs(value) <= 2 ** 63 : value >= 0 && value <= 2 ** 64;
      if (!fits) return cursor.fail(start, CAUSES.integerRange);
      if (number.isRounded) this.rounded++;
      end++;
    }
    this.types[index] = type;
    this.values[index] = value;
    return endsValue(bytes[end]) ? end : this.readAsText(index, start);
  }

  private readAsText(index: number, start: number): number {
    const { cursor } = this;
    let end = start;
    while (!endsValue(cursor.bytes[end]) && end - start <= LONGEST_QUESTDB_VALUE) end++;
    const text = String.fromCharCode(...cursor.bytes.subarray(start, end));
    if (!QUESTDB_VALUE.test(text)) return cursor.fail(start, CAUSES.badValue);
    this.types[index] = STRING;
    this.values[index] = start;
    this.stringEnds[index] = end;
    return end;
  }

  private readWord(index: number, start: number): number {
    const { cursor } = this;
    const { bytes } = cursor;
    let word = '';
    let end = start;
    for (; !endsValue(bytes[end]) && word.length <= LONGEST_WORD; end++) {
      word += String.fromCharCode(bytes[end]).toLowerCase();
    }
    const boolean = BOOLEANS.get(word);
    if (boolean === undefined && !NON_FINITE.test(word)) {
      return cursor.fail(start, word === '' ? CAUSES.noValue : CAUSES.badValue);
    }
    const infinity = word.startsWith('-') ? -Infinity : Infinity;
    this.types[index] = boolean === undefined ? FLOAT : BOOLEAN;
    this.values[index] = boolean ?? (word.endsWith('nan') ? NaN : infinity);
    return end;
  }

  private readString(index: number, quote: number): number {
    const { cursor } = this;
    const { bytes } = cursor;
    const limit = Math.min(cursor.end, quote + MAX_LINE_BYTES);
    let at = quote + 1;
    for (; at < limit && bytes[at] !== QUOTE; at++) {
      const byte = bytes[at];
      if (byte === BACKSLASH && (bytes[at + 1] === QUOTE || bytes[at + 1] === BACKSLASH)) at++;
      else if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) {
        if (this.lineEnds++ === 0) this.spanningQuote = quote;
      }
    }
    if (at >= limit) {
      const mayClose = !cursor.final && limit < quote + MAX_LINE_BYTES;
      return mayClose ? NEEDS_MORE : cursor.fail(quote, CAUSES.unclosedString);
    }
    this.types[index] = STRING;
    this.values[index] = quote + 1;
    this.stringEnds[index] = at;
    return endsValue(bytes[at + 1]) ? at + 1 : cursor.fail(at + 1, CAUSES.afterString);
  }

  /** In a file with CRLF or CR line ends, those inside a string are the file's, not the string's. */
  private stringAt(index: number, lineEnd: number): string {
    const text = this.cursor.text(this.values[index], this.stringEnds[index], STRING_ESCAPE);
    return this.cursor.bytes[lineEnd] === CR ? text.replace(/\r\n?/g, '\n') : text;
  }
}
