import type { Head } from '../format';
import { isClock, readCellDate } from './dates';
import { isMissing, readCellNumber } from './numbers';
import { splitRecord } from './records';

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLED_LINES = 200;

/** A name that can only mean the row's time, perhaps with a unit or a zone after it. */
const TIME_NAME =
  /^[\W_]*(?:(?:unix|epoch|utc|local)[\W_]*)?(?:(?:date[\W_]*)?time(?:[\W_]*stamp)?|date|day|ts|t|epoch|unix|zeit(?:stempel)?|datum|fecha)(?:[\W_]+(?:utc|unix|epoch|[mnuµ]?s|sec(?:onds)?|millis(?:econds)?)|\s*[([].*)?$/i;
const TIMELIKE_NAME = /(?<!up|cpu.?|life|run)time|date|stamp|epoch|_at$/i;
/** From 2001 to 2033, in seconds or any smaller unit. */
const UNIX_TIME = /^1\d{9}(?:\d{3}){0,3}(?:[.,]\d+)?$/;

/** Where a table's header and its times are. */
export interface Layout {
  delimiter: string;
  /** From 1. */
  headerLine: number;
  header: string[];
  timeColumn: number;
  /** Holds the time of day, where the time column has only the date. */
  clockColumn?: number;
}

/** Finds the header, under any titles, and the time column. Undefined when there is no such table. */
export function findLayout({ lines }: Head): Layout | undefined {
  const found = DELIMITERS.flatMap((delimiter) => layoutWith(delimiter, lines) ?? []);
  return found.sort((a, b) => b.header.length - a.header.length).at(0);
}

function layoutWith(delimiter: string, lines: readonly string[]): Layout | undefined {
  const rows = lines.slice(0, SAMPLED_LINES).map((line) => cellsOf(line, delimiter));
  const first = findFirstData(rows);
  const scores = rows.slice(0, first ?? 0).map(scoreAsHeader);
  const index = scores.lastIndexOf(Math.max(0, ...scores));
  if (index < 0) return undefined;
  const header = rows[index].map((name, i) => (i === 0 ? name.replace(/^#\s*/, '') : name));
  const times = findTimes(
    header,
    rows.slice(index + 1).filter((row) => row.some(isValue)),
  );
  return times && { delimiter, headerLine: index + 1, header, ...times };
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

function cellsOf(line: string, delimiter: string): string[] {
  try {
    return splitRecord(line, delimiter) ?? splitRecord(`${line}"`, delimiter) ?? [];
  } catch {
    return [];
  }
}

const isDate = (cell: string): boolean => readCellDate(cell) !== undefined;
const isInstant = (cell: string): boolean => UNIX_TIME.test(cell) || isDate(cell);
const isNumber = (cell: string): boolean => readCellNumber(cell) !== undefined;
const isValue = (cell: string): boolean => isNumber(cell) || isDate(cell);

function isData(row: readonly string[]): boolean {
  if (row.filter(isValue).length < 2 || !row.some(isNumber)) return false;
  return row.some(isInstant) || !row.some((cell) => TIME_NAME.test(cell));
}

/** A title has fewer cells than the header, and a row of units does not name the time. */
function scoreAsHeader(row: readonly string[]): number {
  if (row.length < 2 || row.some(isInstant) || isData(row)) return -1;
  const names = row.filter((cell) => cell !== '').length;
  return names === 0 ? -1 : names + (row.some((cell) => TIME_NAME.test(cell)) ? row.length : 0);
}

function findTimes(header: readonly string[], body: readonly string[][]) {
  const cellsIn = (column: number) =>
    body.map((row) => row[column] ?? '').filter((cell) => !isMissing(cell));
  const mostly = (column: number, test: (cell: string) => boolean): boolean => {
    const cells = cellsIn(column).slice(0, 20);
    return cells.length > 0 && cells.filter(test).length >= cells.length / 2;
  };
  const isNamed = (column: number) => TIME_NAME.test(header[column]);
  const isUnix = (column: number) => mostly(column, (cell) => UNIX_TIME.test(cell));
  const preferences: ((column: number) => boolean)[] = [
    (column) => isNamed(column) && (mostly(column, isDate) || isUnix(column)),
    (column) => mostly(column, isDate),
    (column) => (column === 0 || TIMELIKE_NAME.test(header[column])) && isUnix(column),
    (column) =>
      isNamed(column) &&
      header[column] !== 'T' &&
      !/day/i.test(header[column]) &&
      mostly(column, isValue),
  ];
  const columns = [...header.keys()];
  const timeColumn = preferences.map((test) => columns.find(test)).find((c) => c !== undefined);
  if (timeColumn === undefined) return undefined;
  const lacksClock = mostly(
    timeColumn,
    (cell) => readCellDate(cell)?.hasClock === false || /^\d{8}$/.test(cell),
  );
  const clocks = columns.filter((column) => lacksClock && mostly(column, isClock));
  const clockColumn = clocks.find(isNamed) ?? clocks.find((column) => column === timeColumn + 1);
  return { timeColumn, clockColumn };
}
