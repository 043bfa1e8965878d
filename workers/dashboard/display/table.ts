import { formatCount } from '../../model/counts';
import { compareCells, findField, numberFields, rowCount } from '../frames/frame';
import { clamp } from '../json';
import { fillText } from '../variables/interpolate';
import type { TableColumn, TableDisplay } from './display';
import { styler, type Drawing, type Styled } from './style';

const MOST_TABLES = 100;
const MOST_COLUMNS = 200;
/** Of all a panel's tables together. */
const MOST_CELLS = 100_000;

export function toTable(drawing: Drawing): TableDisplay | undefined {
  const { options, frames, notes } = drawing;
  const style = styler(drawing);
  const [by] = options.list('sortBy');
  const sort = by && { column: by.text('displayName'), descending: by.flag('desc') };
  const shown = frames.slice(0, MOST_TABLES);
  if (frames.length > MOST_TABLES)
    notes.add(`Showing the first ${MOST_TABLES} of ${formatCount(frames.length)} tables.`);

  const tables = shown.map((frame) => {
    const columns = frame.fields
      .map((field) => style(field, frame))
      .filter(({ config }) => !config.flag('custom.hidden') && !config.flag('custom.hideFrom.viz'));
    if (columns.splice(MOST_COLUMNS).length > 0)
      notes.add(`Showing the first ${MOST_COLUMNS} columns.`);
    const rows = Array.from({ length: rowCount(frame) }, (_, row) => row);
    // Sorted before it is cut, so that what is left is the top.
    const key = columns.find(({ name }) => name === sort?.column)?.field.values;
    if (key) rows.sort((a, b) => (sort.descending ? -1 : 1) * compareCells(key[a], key[b]));
    const most = Math.ceil(MOST_CELLS / shown.length / (columns.length || 1));
    if (rows.splice(most).length > 0) notes.add(`Showing the first ${formatCount(most)} rows.`);
    return {
      name: numberFields(frame).at(0)?.title ?? frame.refId,
      columns: columns.map((column) => columnOf(column, rows, drawing)),
    };
  });
  if (!tables.some(({ columns }) => columns.at(0)?.cells.length)) return undefined;
  return { kind: 'table', tables, showsHeader: options.flag('showHeader', true), sort };
}

function columnOf(styled: Styled, rows: number[], drawing: Drawing): TableColumn {
  const { config, field, name } = styled;
  const type = config.text('custom.cellOptions.type') || config.text('custom.displayMode');
  const align = config.text('custom.align');
  const width = config.number('custom.width');
  const link = config
    .list('links')
    .map((one) => one.text('url'))
    .find((url) => /^https?:\/\//i.test(url));
  const looks = { gauge: /gauge|basic/, background: /background/, text: /color-text/ };
  return {
    title: name,
    width: width && clamp(width, 40, 1000),
    align:
      (['left', 'center', 'right'] as const).find((side) => side === align) ??
      (field.type === 'number' ? 'right' : 'left'),
    look:
      (['gauge', 'background', 'text'] as const).find((look) => looks[look].test(type)) ?? 'plain',
    cells: rows.map((row) => ({
      ...styled.show(field.values[row]),
      value: field.values[row],
      url: link && fillLink(link.slice(0, 2000), styled, row, drawing),
    })),
  };
}

/** A data link may name the cell, or others of its row. */
function fillLink(url: string, { field, frame }: Styled, row: number, { scope }: Drawing): string {
  const filled = url.replace(
    /\$\{__(?:value\.\w+|data\.fields(?:\.([^}:]+)|\["?([^\]"]+)"?\]))(?::\w+)?\}/g,
    (_, dotted?: string, indexed?: string) => {
      const name = dotted ?? indexed;
      const cell = (name ? findField(frame, name) : field)?.values[row];
      return new URLSearchParams({ '': String(cell ?? '') }).toString().slice(1);
    },
  );
  return fillText(filled, scope, 'percentencode');
}
