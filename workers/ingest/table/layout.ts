import { formatCount } from '../../model/counts';
import { FerulaError } from '../../model/errors';
import type { ColumnRole, ImportOptions } from '../../model/import-report';
import { MAX_FIELDS } from '../limits';
import { isClock, readCellDate } from './dates';
import { isMissing, readCellNumber, readPair } from './numbers';
import { splitRecord } from './records';

const DELIMITERS = [',', ';', '\t', '|'];
export const SAMPLED_LINES = 200;

/** A name that can only mean the row's time, perhaps with a unit or a zone after it. */
const TIME_NAME =
  /^[\W_]*(?:(?:unix|epoch|utc|local)[\W_]*)?(?:(?:date[\W_]*)?time(?:[\W_]*stamp)?|date|day|ts|t|epoch|unix|zeit(?:stempel)?|datum|fecha)(?:[\W_]+(?:utc|unix|epoch|[mnuµ]?s|sec(?:onds)?|millis(?:econds)?)|\s*[([].*|__(?::.*)?)?$/i;
const TIMELIKE_NAME = /(?<!up|cpu.?|life|run)time|date|stamp|epoch|_at$/i;
/** From 2001 to 2033, in seconds or any smaller unit. */
const UNIX_TIME = /^1\d{9}(?:\d{3}){0,3}(?:[.,]\d+)?$/;

/** Enough of a wide table to find its header. */
const SAMPLED_CHARACTERS = 200_000;

/** Where a text's first table is. */
export interface Layout {
  delimiter: string;
  /** From 1. The lines before it are titles. */
  firstLine: number;
  /** Absent where the header is yet to be found. One that is not written stands on no line. */
  first?: { header: string[]; timeColumn: number; isWritten: boolean };
}

export interface TimeColumns {
  timeColumn: number;
  /** Holds the time of day, where the time column has only the date. */
  clockColumn?: number;
  /** Those that would have been taken, had the user not named another. */
  displaced?: number[];
}

/** Finds the header, under any titles, and the time column. Undefined when there is no such table. */
export function findLayout(lines: readonly string[], options: ImportOptions): Layout | undefined {
  return widest(lines, (rows) => {
    const named = rows.findIndex((row) => row.length > 1 && namesGivenTime(row, options));
    const scores = named >= 0 ? [] : rows.slice(0, findFirstData(rows) ?? 0).map(scoreAsHeader);
    const index = named >= 0 ? named : scores.lastIndexOf(Math.max(0, ...scores));
    if (index < 0) return undefined;
    const header = withoutHash(rows[index]);
    const times = findTimes(header, rows.slice(index + 1), options);
    return times && { index, header, timeColumn: times.timeColumn, isWritten: true };
  });
}

/** Finds a table whose first row is like the rest. */
export function findHeaderless(lines: readonly string[], options: ImportOptions) {
  return widest(lines, (rows) => {
    const isRow = (row: readonly string[]) => row.filter(Boolean).length > 1 && !/^#/.test(row[0]);
    const index = rows.findIndex(isRow);
    if (index < 0) return undefined;
    const body = rows.filter(isRow);
    const header = distinctNames(rows[index].map(() => ''));
    const alike = body.filter((row) => row.length === header.length);
    const { timeColumn } = findTimes(header, body, options) ?? {};
    const filled = rows.slice(index).filter((row) => row.some(Boolean) && !/^#/.test(row[0]));
    if (timeColumn === undefined || alike.length < 0.75 * filled.length) return undefined;
    const isTimed = isInstant(body[0][timeColumn]) || namesGivenTime(header, options);
    const hasNumbers = body.some((row) =>
      row.some((cell, i) => i !== timeColumn && isAmount(cell)),
    );
    return isTimed && hasNumbers ? { index, header, timeColumn, isWritten: false } : undefined;
  });
}

const OFFERED_COLUMNS = 3;

/** In a table without times, the columns that count up, as steps or elapsed seconds do. */
export function risingColumns(lines: readonly string[]): string[] {
  return DELIMITERS.flatMap((delimiter) => {
    const rows = lines.slice(0, 20).map((line) => cellsOf(line, delimiter));
    const [header = [], ...body] = rows.filter((row) => row.length > 1);
    if (header.some(isValue)) return [];
    return distinctNames(withoutHash(header)).filter((_, column) => {
      const counts = body.map((row) => Number(row[column]?.replace(',', '.')));
      const isOrdered = counts.every((count, i) => count >= (counts[i - 1] ?? 0));
      return isOrdered && counts[0] < counts[counts.length - 1];
    });
  }).slice(0, OFFERED_COLUMNS);
}

/** Tries each delimiter, and takes the one that gives most columns. */
function widest(
  lines: readonly string[],
  find: (rows: string[][]) => (Layout['first'] & { index: number }) | undefined,
): Layout | undefined {
  let characters = 0;
  const sample = lines
    .slice(0, SAMPLED_LINES)
    .filter((line, i) => (characters += line.length) < SAMPLED_CHARACTERS || i < 12);
  const found = DELIMITERS.flatMap((delimiter) => {
    if (!sample.some((line) => line.includes(delimiter))) return [];
    const first = find(sample.map((line) => cellsOf(line, delimiter)));
    return first ? { delimiter, firstLine: first.index + 1, first } : [];
  });
  const [layout] = found.sort((a, b) => b.first.header.length - a.first.header.length);
  if (!layout || layout.first.header.length <= MAX_FIELDS) return layout;
  throw new FerulaError(
    'limit',
    `The table has ${formatCount(layout.first.header.length)} columns, more than the limit of 10,000 cells in a row. Split it into several files.`,
  );
}

export const withoutHash = (header: readonly string[]): string[] =>
  header.map((name, i) => (i === 0 ? name.replace(/^#\s*/, '') : name));

export function givenRole({ columns = {} }: ImportOptions, name: string): ColumnRole | undefined {
  return Object.hasOwn(columns, name) ? columns[name] : undefined;
}

const namesGivenTime = (row: readonly string[], options: ImportOptions): boolean =>
  withoutHash(row).some((name) => givenRole(options, name) === 'time');

/** A column with no name takes its position, and one with an earlier one's name adds it. */
export function distinctNames(header: readonly string[]): string[] {
  const taken = new Set<string>();
  return header.map((written, i) => {
    let name = written || `column_${i + 1}`;
    while (taken.has(name)) name += `_${i + 1}`;
    taken.add(name);
    return name;
  });
}

function findFirstData(rows: readonly string[][]): number | undefined {
  const filled = [...rows.keys()].filter((i) => rows[i].some((cell) => cell !== ''));
  const named = rows.findIndex((row) => scoreAsHeader(row) > row.length);
  // A preamble can hold a date and a number too, but not under a header, or on two lines running.
  const isSure = (i: number, next = i) => (named >= 0 && named < i) || isData(rows[next]);
  return (
    filled.find((i, n) => isData(rows[i]) && isSure(i, filled[n + 1])) ??
    filled.find((i) => isData(rows[i])) ??
    filled.find((i) => rows[i].some(isInstant))
  );
}

export function cellsOf(line: string, delimiter: string): string[] {
  try {
    return splitRecord(line, delimiter) ?? splitRecord(`${line}"`, delimiter) ?? [];
  } catch {
    return [];
  }
}

export const isTimeName = (cell: string): boolean => TIME_NAME.test(cell);
const isDate = (cell: string): boolean => readCellDate(cell) !== undefined;
export const isInstant = (cell: string): boolean => UNIX_TIME.test(cell) || isDate(cell);
/** A header may well be `5s`. */
const isNumber = (cell: string): boolean => readCellNumber(cell)?.isGlued === false;
export const isValue = (cell: string): boolean => isNumber(cell) || isDate(cell);

/** Not `123 INFO`, which is what follows the comma in a log's time. */
const isAmount = (cell: string): boolean =>
  (readPair(cell) ?? [readCellNumber(cell)]).some((one) => one && !/^[A-Z]{4}/.test(one.unit));

function isData(row: readonly string[]): boolean {
  if (row.filter(isValue).length < 2 || !row.some(isNumber)) return false;
  return row.some(isInstant) || !row.some(isTimeName);
}

/** A title has fewer cells than the header, and a row of units does not name the time. */
function scoreAsHeader(row: readonly string[]): number {
  if (row.length < 2 || /^sep=/i.test(row[0]) || row.some(isInstant) || isData(row)) return -1;
  const names = row.filter((cell) => cell !== '').length;
  return names === 0 ? -1 : names + (row.some(isTimeName) ? row.length : 0);
}

/** Finds the time among the first rows of a table, or takes the column that the user named. */
export function findTimes(
  header: readonly string[],
  rows: readonly string[][],
  options: ImportOptions,
): TimeColumns | undefined {
  const body = rows.filter((row) => row.some(isValue));
  const cellsIn = (column: number) =>
    body.map((row) => row[column] ?? '').filter((cell) => !isMissing(cell));
  const mostly = (column: number, test: (cell: string) => boolean): boolean => {
    const cells = cellsIn(column).slice(0, 20);
    return cells.length > 0 && cells.filter(test).length >= cells.length / 2;
  };
  const isNamed = (column: number) => isTimeName(header[column]);
  const isUnix = (column: number) => mostly(column, (cell) => UNIX_TIME.test(cell));
  const isHeaderless = header.every((name, i) => name === `column_${i + 1}`);
  const mayBeUnix = (column: number) =>
    column === 0 || isHeaderless || TIMELIKE_NAME.test(header[column]);
  const preferences: ((column: number) => boolean)[] = [
    (column) => isNamed(column) && (mostly(column, isDate) || isUnix(column)),
    // In Home Assistant's history, a sensor's state may be a date.
    (column) => header[column] !== 'state' && mostly(column, isDate),
    (column) => mayBeUnix(column) && isUnix(column),
    (column) =>
      isNamed(column) &&
      header[column] !== 'T' &&
      !/day/i.test(header[column]) &&
      mostly(column, isValue),
  ];
  const roles = distinctNames(header).map((name) => givenRole(options, name));
  const columns = [...header.keys()].filter((column) => (roles[column] ?? 'time') === 'time');
  const given = columns.filter((column) => roles[column]);
  const withClock = (timeColumn: number | undefined): TimeColumns | undefined => {
    if (timeColumn === undefined) return undefined;
    const lacksClock = mostly(
      timeColumn,
      (cell) => readCellDate(cell)?.hasClock === false || /^\d{8}$/.test(cell),
    );
    const clocks = columns.filter((column) => lacksClock && mostly(column, isClock));
    const clockColumn =
      clocks.find((column) => roles[column]) ??
      clocks.find(isNamed) ??
      clocks.find((column) => column === timeColumn + 1);
    return { timeColumn, clockColumn };
  };

  const preferred = preferences.find((test) => columns.some(test));
  const found = withClock(preferred && columns.find(preferred));
  const chosen = withClock(given.find((column) => !mostly(column, isClock)));
  if (!chosen || !found) return chosen ?? found;
  return { ...chosen, displaced: [found.timeColumn, found.clockColumn ?? -1] };
}
