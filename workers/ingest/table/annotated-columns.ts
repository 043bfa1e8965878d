import type { DateOrder, ImportOptions } from '../../model/import-report';
import { parseValue } from '../../model/numbers';
import type { FieldType } from '../../model/rows';
import { givenRole } from './layout';
import { readBoolean } from './numbers';

/** A table's annotation rows by name, such as `datatype`, with a cell for each column. */
export type Annotations = Map<string, string[]>;

/** `any` is a field whose type each cell shows by itself. */
export type ValueType = FieldType | 'any';

/** What each column of an annotated table is for. */
export interface Roles {
  result?: number;
  measurement?: number;
  /** Names the field whose value is in `_value`. */
  field?: number;
  time?: number;
  tags: number[];
  /** `format` is what follows the colon of a type such as `double:,.`. */
  values: { column: number; type: ValueType; format?: string }[];
}

const VALUE_TYPES = new Map<string, ValueType>([
  ['double', 'float'],
  ['long', 'integer'],
  ['unsignedLong', 'unsigned'],
  ['boolean', 'boolean'],
  ['string', 'string'],
  ['field', 'any'],
]);

const TYPED_NAME = new RegExp(
  `^[^|]+\\|(?:${[...VALUE_TYPES.keys()].join('|')}|measurement|tag|dateTime|time|ignored?)(?:[:|]|$)`,
);

/** Whether a header's cell is `name|type`, as `influx write` takes it. */
export const isTypedName = (cell: string): boolean => cell.includes('|') && TYPED_NAME.test(cell);

/** These describe the query that made the table, not its rows. */
const OF_THE_QUERY = ['', 'result', 'table', '_start', '_stop'];

/** `sample` is the first row: without annotations, only its cells can tell fields from tags. */
export function rolesOf(
  header: readonly string[],
  annotations: Annotations,
  sample: readonly string[],
  options: ImportOptions,
): Roles {
  const types = header.map((_, i) => annotations.get('datatype')?.[i]?.replace(/:.*/s, '') ?? '');
  const groups = annotations.get('group');
  const given = header.map((name) => givenRole(options, name));
  // The format that `influx write` takes names its tags, and there a string is a field.
  const namesTags = types.includes('tag') || types.includes('measurement');
  const isOfQuery = (name: string) => OF_THE_QUERY.includes(name) && !(namesTags && name);
  const find = (name: string, type?: string) =>
    [header.indexOf(name), types.findIndex((one, i) => one === type && !isOfQuery(header[i]))].find(
      (column) => column >= 0 && !given[column],
    );
  const roles: Roles = {
    result: namesTags ? undefined : find('result'),
    measurement: find('_measurement', 'measurement'),
    field: find('_field'),
    time: given.includes('time')
      ? given.indexOf('time')
      : (find('_time', 'dateTime') ?? find('time', 'time') ?? find('_stop')),
    tags: [],
    values: [],
  };
  const isPivoted = !header.includes('_value');
  const isGrouped = groups?.includes('true') ?? false;

  header.forEach((name, column) => {
    if (given[column] === 'label') roles.tags.push(column);
    if (given[column] === 'metric') roles.values.push({ column, type: 'any' });
    const isTaken = given[column] ?? [roles.measurement, roles.field, roles.time].includes(column);
    if (isTaken || isOfQuery(name) || /^ignored?$/.test(types[column])) return;
    const guessed =
      types[column] === '' && (name === '_value' || (isPivoted && looksLikeValue(sample[column])));
    const type = guessed ? 'any' : VALUE_TYPES.get(types[column]);
    const format = /:(.*)/s.exec(annotations.get('datatype')?.[column] ?? '')?.[1];
    const isKey = groups?.[column] === 'true';
    const isField = type !== 'string' || namesTags || (isPivoted && isGrouped);
    if (type && (name === '_value' || (isField && !isKey)))
      roles.values.push({ column, type, format });
    else roles.tags.push(column);
  });
  return roles;
}

/** The order in a type such as `dateTime:02.01.2006`, which spells a date as Go does. */
export function orderIn(type = ''): DateOrder | undefined {
  if (/^dateTime:0?1\D0?2\D/.test(type)) return 'mdy';
  return /^dateTime:0?2\D0?1\D/.test(type) ? 'dmy' : undefined;
}

/**
 * Obeys the format of a type. That of a number is its decimal mark and then the marks to drop; that of
 * a boolean is the words for true, a colon, and those for false.
 */
export function respelled(cell: string, type: ValueType, format: string): string {
  if (format === '' || type === 'string') return cell;
  if (type === 'boolean') {
    const side = format.split(':').findIndex((words) => words.split(',').includes(cell));
    return ['true', 'false'][side] ?? cell;
  }
  const [mark, ...dropped] = format.replace(/^strict/, '');
  return [...cell].map((one) => (one === mark ? '.' : dropped.includes(one) ? '' : one)).join('');
}

const looksLikeValue = (cell: string): boolean =>
  cell === '' || readTyped(cell, 'any')?.type !== 'string';

/** Undefined when the cell is not of the type. */
export function readTyped(
  cell: string,
  type: ValueType,
): { value: number | string; type: FieldType } | undefined {
  if (type === 'any') {
    const suffixed = /^-?\d+i$/.test(cell) ? readTyped(cell.slice(0, -1), 'integer') : undefined;
    return (
      suffixed ??
      readTyped(cell, 'float') ??
      readTyped(cell, 'boolean') ??
      readTyped(cell, 'string')
    );
  }
  if (type === 'string') return { value: cell, type };
  const value = type === 'boolean' ? readBoolean(cell) : parseValue(cell);
  if (value === undefined) return undefined;
  const [least, most] = type === 'unsigned' ? [0, 2 ** 64] : [-(2 ** 63), 2 ** 63];
  const fits = Number.isInteger(value) && value >= least && value <= most;
  return { value, type: fits ? type : 'float' };
}
