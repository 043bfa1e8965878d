import type { ImportOptions } from '../../model/import-report';
import { FIELD_LIMIT_CAUSE, LATE_KEYS_CAUSE, MAX_FIELDS, MAX_LATE_KEYS } from '../limits';
import { findTimes } from '../table/layout';
import type { Table, Tables } from '../table/tables';
import { LineFault } from '../text/line-reader';
import { readDocuments } from './documents';
import { textOf, type JsonObject } from './rows';

const isFlat = (json: JsonObject): boolean =>
  Object.values(json).every((value) => typeof value !== 'object' || value === null);

/** Its messages would each become a series. */
export const isLog = (json: JsonObject): boolean =>
  ('msg' in json || 'message' in json) && ('level' in json || 'severity' in json);

/** Whether it could be a row of a table, with its time. */
export function isRecord(json: JsonObject, options: ImportOptions): boolean {
  const cells = Object.values(json).map(textOf);
  if (isLog(json) && !options.columns) return false;
  return isFlat(json) && findTimes(Object.keys(json), [cells], options) !== undefined;
}

/** Flat records as one table, which has a column for each key that any of them has. */
export function recordTables(byLine: boolean): Tables {
  const table: Table = { header: [], line: 1 };
  const columns = new Map<string, number>();
  let firstWidth: number | undefined;
  function cellsOf(json: JsonObject): string[] {
    if (!isFlat(json)) throw new LineFault(0, 'The record holds a list or an object. Flatten it.');
    const added = Object.keys(json).filter((key) => !columns.has(key));
    if (columns.size + added.length > MAX_FIELDS) throw new LineFault(0, FIELD_LIMIT_CAUSE);
    firstWidth ??= added.length;
    if (columns.size + added.length > firstWidth + MAX_LATE_KEYS)
      throw new LineFault(0, LATE_KEYS_CAUSE);
    for (const key of added) columns.set(key, table.header.push(key) - 1);
    return table.header.map((key) => (Object.hasOwn(json, key) ? textOf(json[key]) : ''));
  }
  return {
    pass: (source, log, visitor) =>
      readDocuments(source, log, byLine, (json, line) => visitor.visit(table, cellsOf(json), line)),
  };
}
