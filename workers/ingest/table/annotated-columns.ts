import { parseValue } from '../../model/numbers';
import type { FieldType } from '../../model/rows';
import { readBoolean } from './numbers';

/** A table's annotation rows by name, such as `datatype`, with a cell for each column. */
export type Annotations = Map<string, string[]>;

/** `any` is a field whose type each cell shows by itself. */
export type ValueType = FieldType | 'any';

/** What each column of an annotated table is for. */
export interface Roles {
  measurement?: number;
  /** Names the field whose value is in `_value`. */
  field?: number;
  time?: number;
  tags: number[];
  values: { column: number; type: ValueType }[];
}

const VALUE_TYPES = new Map<string, ValueType>([
  ['double', 'float'],
  ['long', 'integer'],
  ['unsignedLong', 'unsigned'],
  ['boolean', 'boolean'],
  ['string', 'string'],
  ['field', 'any'],
]);

/** These describe the query that made the table, not its rows. */
const OF_THE_QUERY = ['', 'result', 'table', '_start', '_stop'];

/** `sample` is the first row: without annotations, only its cells can tell fields from tags. */
export function rolesOf(
  header: readonly string[],
  annotations: Annotations,
  sample: readonly string[],
): Roles {
  const types = header.map((_, i) => annotations.get('datatype')?.[i]?.replace(/:.*/s, '') ?? '');
  const groups = annotations.get('group');
  const find = (name: string, type?: string) =>
    [
      header.indexOf(name),
      types.findIndex((one, i) => one === type && !OF_THE_QUERY.includes(header[i])),
    ].find((column) => column >= 0);
  const roles: Roles = {
    measurement: find('_measurement', 'measurement'),
    field: find('_field'),
    time: find('_time', 'dateTime') ?? find('time', 'time') ?? find('_stop'),
    tags: [],
    values: [],
  };
  const isPivoted = !header.includes('_value');
  // The format that `influx write` takes names its tags, and there a string is a field.
  const namesTags = types.includes('tag') || types.includes('measurement');
  const isGrouped = groups?.includes('true') ?? false;

  header.forEach((name, column) => {
    const isTaken = [roles.measurement, roles.field, roles.time].includes(column);
    if (isTaken || OF_THE_QUERY.includes(name) || /^ignored?$/.test(types[column])) return;
    const guessed =
      types[column] === '' && (name === '_value' || (isPivoted && looksLikeValue(sample[column])));
    const type = guessed ? 'any' : VALUE_TYPES.get(types[column]);
    const isKey = groups?.[column] === 'true';
    const isField = type !== 'string' || namesTags || (isPivoted && isGrouped);
    if (type && (name === '_value' || (isField && !isKey))) roles.values.push({ column, type });
    else roles.tags.push(column);
  });
  return roles;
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
