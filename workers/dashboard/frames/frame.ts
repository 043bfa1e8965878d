import { formatCount } from '../../model/counts';
import { FerulaError } from '../../model/errors';
import type { Labels } from '../../model/labels';

export type Cell = number | string | null;

/** A column. A series' arrays are its result's own, so nothing may write to them. */
export interface Field {
  /** As the query gave it. */
  name: string;
  /** As it is displayed, after the legend and any renaming. */
  title: string;
  type: 'time' | 'number' | 'string';
  values: Float64Array | Cell[];
  labels?: Labels;
  /** Of the query that it came from. */
  refId?: string;
}

/** A small table, whose fields have one length. */
export interface Frame {
  refId: string;
  fields: Field[];
  /** Set when the rows are the steps of a range query. */
  step?: number;
}

const MOST_CELLS = 5_000_000;

export const rowCount = ({ fields }: Frame) => fields.at(0)?.values.length ?? 0;

export const timeField = ({ fields }: Frame) => fields.find(({ type }) => type === 'time');

export const numberFields = ({ fields }: Frame) => fields.filter(({ type }) => type === 'number');

export const isNamed = (field: Field, name: string) => field.title === name || field.name === name;

export function findField({ fields }: Frame, name: string): Field | undefined {
  return fields.find(({ title }) => title === name) ?? fields.find((field) => field.name === name);
}

export const newField = (name: string, type: Field['type'], values: Field['values']): Field => ({
  name,
  title: name,
  type,
  values,
});

/** The frame with only these rows, in this order. */
export function takeRows(frame: Frame, rows: readonly number[]): Frame {
  const fields = frame.fields.map((field) => ({
    ...field,
    values: rows.map((row) => field.values[row]),
  }));
  return { ...frame, fields };
}

/** Call it before making a table. */
export function checkCells(count: number): void {
  if (count <= MOST_CELLS) return;
  throw new FerulaError(
    'limit',
    `The panel's table would have over ${formatCount(MOST_CELLS)} cells. Narrow its variables or the range.`,
  );
}

export function toNumber(cell: Cell | undefined): number {
  if (typeof cell === 'number') return cell;
  return cell?.trim() ? Number(cell.replace(/^([+-]?)Inf$/, '$1Infinity')) : NaN;
}

const NATURAL = new Intl.Collator('en', { numeric: true });

/** Ascending, with what is missing first. */
export function compareCells(a: Cell, b: Cell): number {
  if (typeof a === 'string' && typeof b === 'string') return NATURAL.compare(a, b);
  const [left, right] = [a, b].map((cell) =>
    Number.isNaN(toNumber(cell)) ? -Infinity : toNumber(cell),
  );
  return Number(left > right) - Number(left < right);
}
