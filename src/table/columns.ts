import { METRIC_NAME } from '../../workers/model/labels';
import type { Result } from '../../workers/model/result';
import { formatWallClock } from '../ui/format';
import { sortKeyOf, type SortKey } from '../ui/natural-order';
import { zone, zoneName } from '../ui/zone';
import { labelCell, labelNamesOf, valueText, type Row, type Rows } from './rows';

export interface Column {
  /** Appears in URLs: `label:NAME`, `time` or `value`. */
  id: string;
  title: string;
  text(row: Row): string;
  sortKey(row: Row): SortKey;
}

/** More columns than this would be slow to draw and impossible to read. */
const MOST_LABEL_COLUMNS = 40;
const SAMPLED_ROWS = 200;
const WIDEST = 60;

const VALUE: Column = {
  id: 'value',
  title: 'Value',
  text: ({ value }) => valueText(value),
  sortKey: ({ value }) => (typeof value === 'object' ? value.count : value),
};

function labelColumn(name: string): Column {
  const text = (row: Row) => labelCell(row, name);
  return {
    id: `label:${name}`,
    title: name === METRIC_NAME ? 'Metric' : name,
    text,
    sortKey: (row) => sortKeyOf(text(row)),
  };
}

function otherLabelsColumn(names: readonly string[]): Column {
  const others = new Set(names);
  const text = ({ labels }: Row) =>
    Object.entries(labels)
      .filter(([name]) => others.has(name))
      .map(([name, value]) => `${name}=${JSON.stringify(value)}`)
      .join(', ');
  return { id: 'labels', title: 'Other labels', text, sortKey: text };
}

/** A column for each label, one for the time where rows differ in it, and one for the value. */
export function columnsOf(result: Result): Column[] {
  const names = labelNamesOf(result.series);
  const columns = names.slice(0, MOST_LABEL_COLUMNS).map(labelColumn);
  if (names.length > MOST_LABEL_COLUMNS)
    columns.push(otherLabelsColumn(names.slice(MOST_LABEL_COLUMNS)));
  if (result.type !== 'vector' || names.length === 0) {
    const title = zone() === 'utc' ? 'Time (UTC)' : 'Time';
    const text = ({ time }: Row) =>
      formatWallClock(time) + (zone() === 'utc' ? '' : ` ${zoneName(time)}`);
    columns.push({ id: 'time', title, text, sortKey: ({ time }) => time });
  }
  return [...columns, VALUE];
}

/** How many characters of a number stand from its decimal point on. */
export function fractionLength(text: string): number {
  return /^-?\d+(\.\d+)$/.exec(text)?.[1].length ?? 0;
}

/** Each column's width and the values' longest fraction, in characters, judged from rows spread over the result. */
export function measureColumns(columns: readonly Column[], rows: Rows) {
  const count = Math.min(rows.count, SAMPLED_ROWS);
  const sample = Array.from({ length: count }, (_, i) =>
    rows.at(Math.floor((i * rows.count) / count)),
  );
  const fraction = Math.max(0, ...sample.map((row) => fractionLength(VALUE.text(row))));
  const widths = columns.map((column) => {
    const lengths = sample
      .map(column.text)
      .map((text) => text.length + (column === VALUE ? fraction - fractionLength(text) : 0));
    return Math.min(WIDEST, Math.max(column.title.length + 2, ...lengths));
  });
  return { widths, fraction };
}
