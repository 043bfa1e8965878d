import { ABSENT } from '../batch/byte-table';
import type { MeasurementBuilder } from '../batch/measurement-builder';
import type { TagBuilder } from '../batch/tag-builder';
import { MAX_TAGS, TAG_LIMIT_CAUSE } from '../limits';
import { BACKSLASH, COMMA, EQUALS, isLineEnd, SPACE } from '../text/ascii';
import type { Context } from './context';
import type { Cursor } from './cursor';
import { MEASUREMENT, TAG_SET, type KeyTables } from './key-tables';
import { CAUSES, KEY_ESCAPE, MEASUREMENT_ESCAPE } from './syntax';

/** Finds the first unescaped space, or else the line's end. */
export function findKeyEnd({ bytes, view }: Cursor, start: number): number {
  for (let at = start; ; at++) {
    // Fast path: passes four bytes at once while none is a space or below.
    for (let word = view.getInt32(at, true); !((word - 0x21212121) & ~word & 0x80808080);) {
      word = view.getInt32((at += 4), true);
    }
    while (bytes[at] > SPACE) at++;
    if (bytes[at] === SPACE ? bytes[at - 1] !== BACKSLASH : isLineEnd(bytes[at])) return at;
  }
}

/**
 * Takes apart the measurement and tags of a series that has not been seen. `parse` only checks;
 * `add` follows once the rest of the line has proved good, so that a bad line leaves no series.
 */
export class SeriesKey {
  private start = 0;
  private end = 0;
  private tagCount = 0;
  /** For each tag: its builder's id, and its value's start and end. */
  private readonly spans = new Int32Array(3 * MAX_TAGS);

  constructor(private readonly cursor: Cursor) {}

  /** Returns the measurement's id, or `FAULT`. */
  parse(tables: KeyTables, context: Context, scope: number, start: number, end: number): number {
    const { cursor, spans } = this;
    const { bytes } = cursor;
    let at = start;
    while (at < end && (bytes[at] !== COMMA || bytes[at - 1] === BACKSLASH)) {
      if (bytes[at++] === 0) return cursor.fail(at - 1, CAUSES.zeroByte);
    }
    if (at === start) return cursor.fail(start, CAUSES.noMeasurement);
    const measurement = this.measurementAt(tables, context, scope, start, at);
    const mark = tables.keysParsed++;

    for (this.tagCount = 0; at < end; this.tagCount++) {
      const name = at + 1;
      const equals = this.findSeparator(name, end);
      if (equals === name) {
        return cursor.fail(at, name === end ? CAUSES.spaceAfterComma : CAUSES.noTagName);
      }
      at = equals < end && bytes[equals] === EQUALS ? this.findSeparator(equals + 1, end) : equals;
      if (at <= equals + 1) return cursor.fail(name, CAUSES.noTagValue);
      if (at < end && bytes[at] === EQUALS) return this.failAtEquals(equals, at);
      if (this.tagCount === MAX_TAGS) return cursor.fail(name, TAG_LIMIT_CAUSE);
      const tag = this.tagAt(tables, measurement, name, equals);
      if (tag.mark === mark) return cursor.fail(name, CAUSES.repeatedTag);
      tag.mark = mark;
      spans[3 * this.tagCount] = tag.id;
      spans[3 * this.tagCount + 1] = equals + 1;
      spans[3 * this.tagCount + 2] = at;
    }
    this.start = start;
    this.end = end;
    return measurement.id;
  }

  /** Adds the key last parsed, and returns its entry in `tables.series`. */
  add(tables: KeyTables, scope: number, measurement: MeasurementBuilder): number {
    const { cursor, spans } = this;
    const tagSet = measurement.addTagSet();
    for (let i = 0; i < 3 * this.tagCount; i += 3) {
      const tag = tables.pending.tags[spans[i]];
      const start = spans[i + 1];
      const end = spans[i + 2];
      if (isPlain(cursor.bytes, start, end)) tag.setBytes(tagSet, cursor.view, start, end);
      else tag.setText(tagSet, cursor.text(start, end, KEY_ESCAPE));
    }
    const entry = tables.series.add(scope, cursor.view, this.start, this.end);
    tables.series.data[entry + MEASUREMENT] = measurement.id;
    tables.series.data[entry + TAG_SET] = tagSet;
    return entry;
  }

  private findSeparator(at: number, end: number): number {
    const { bytes } = this.cursor;
    for (; at < end; at++) {
      const byte = bytes[at];
      if ((byte === COMMA || byte === EQUALS) && bytes[at - 1] !== BACKSLASH) break;
    }
    return at;
  }

  /** In `path=D:\ free=5i`, it is the backslash that put an equals sign into the value. */
  private failAtEquals(valueStart: number, equals: number): number {
    const { cursor } = this;
    for (let at = equals - 1; at > valueStart; at--) {
      const byte = cursor.bytes[at];
      if (byte === SPACE || byte === COMMA) return cursor.fail(at - 1, CAUSES.trailingBackslash);
    }
    return cursor.fail(equals, CAUSES.equalsInTag);
  }

  private measurementAt(
    { measurements: table, pending }: KeyTables,
    context: Context,
    scope: number,
    start: number,
    end: number,
  ): MeasurementBuilder {
    const { cursor } = this;
    let entry = table.find(scope, cursor.view, start, end);
    if (entry === ABSENT) {
      const name = cursor.text(start, end, MEASUREMENT_ESCAPE);
      entry = table.add(scope, cursor.view, start, end);
      table.data[entry] = pending.measurement(context.database, name, context.naming).id;
    }
    return pending.measurements[table.data[entry]];
  }

  private tagAt(
    { tags: table, pending }: KeyTables,
    measurement: MeasurementBuilder,
    start: number,
    end: number,
  ): TagBuilder {
    const { cursor } = this;
    let entry = table.find(measurement.id, cursor.view, start, end);
    if (entry === ABSENT) {
      entry = table.add(measurement.id, cursor.view, start, end);
      table.data[entry] = measurement.tag(cursor.text(start, end, KEY_ESCAPE)).id;
    }
    return pending.tags[table.data[entry]];
  }
}

/** Whether the bytes are ASCII with no escape, and so already the value. */
function isPlain(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    if (bytes[at] >= 0x80 || bytes[at] === BACKSLASH) return false;
  }
  return true;
}
