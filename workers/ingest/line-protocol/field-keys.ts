import { ABSENT } from '../batch/byte-table';
import type { MeasurementBuilder } from '../batch/measurement-builder';
import { BACKSLASH, COMMA, EQUALS, findLineEnd, isLineEnd, SPACE } from '../text/ascii';
import { decodeUtf8 } from '../text/decode';
import type { Cursor } from './cursor';
import { BUILDER, type KeyTables } from './key-tables';
import { CAUSES, KEY_ESCAPE } from './syntax';

/** Returns the entry in `tables.fields` of the key at `start`, adding it if new, or `FAULT`. */
export function lookUpField(
  cursor: Cursor,
  tables: KeyTables,
  measurement: MeasurementBuilder,
  start: number,
): number {
  const { bytes, view } = cursor;
  let end = start;
  for (; ; end++) {
    const byte = bytes[end];
    if (byte > EQUALS) continue;
    if (isLineEnd(byte)) break;
    const isSeparator = byte === EQUALS || byte === COMMA || byte === SPACE;
    if (isSeparator && bytes[end - 1] !== BACKSLASH) break;
  }
  if (bytes[end] !== EQUALS || end === start) return explain(cursor, start, end);

  const { fields, fieldBuilders } = tables;
  let entry = fields.find(measurement.id, view, start, end);
  if (entry === ABSENT) {
    entry = fields.add(measurement.id, view, start, end);
    fields.data[entry + BUILDER] = fieldBuilders.length;
    fieldBuilders.push(measurement.field(cursor.text(start, end, KEY_ESCAPE)));
  }
  return entry;
}

/** The key from `start` to `end` is empty, or no equals sign follows it. */
function explain(cursor: Cursor, start: number, end: number): number {
  const { bytes } = cursor;
  const isFirst = bytes[start - 1] !== COMMA;
  if (end === start) {
    if (isFirst && isLineEnd(bytes[end])) return cursor.fail(start, CAUSES.noFields);
    return cursor.fail(start, bytes[end] === SPACE ? CAUSES.spaceAfterComma : CAUSES.noFieldName);
  }
  const key = bytes.subarray(start, end);
  if (key.includes(EQUALS)) {
    return cursor.fail(start + key.indexOf(EQUALS) - 1, CAUSES.trailingBackslash);
  }
  if (bytes.subarray(end, findLineEnd(bytes, end)).includes(EQUALS)) {
    if (isFirst && bytes[end] === COMMA) return cursor.fail(start - 1, CAUSES.unescapedSpace);
    if (bytes[end] === SPACE) return cursor.fail(end, CAUSES.unescapedSpace);
  }
  if (!/^\d+$/.test(decodeUtf8(key))) return cursor.fail(start, CAUSES.noEquals);
  return cursor.fail(start, isFirst ? CAUSES.noFields : CAUSES.decimalComma);
}
