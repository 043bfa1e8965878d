import type { Cell } from '../../../workers/console/public';
import { formatValue } from '../../../workers/model/numbers';

const CHARACTER_WIDTH = 7.3;
const PADDING = 20;
const MOST_CHARACTERS = 60;
const ROWS_MEASURED = 200;

export function cellText(cell: Cell): string {
  return typeof cell === 'number' ? formatValue(cell) : String(cell ?? '');
}

/** Sizes each column to its title and its first rows, so that widths hold still while scrolling. */
export function fitColumns(titles: readonly string[], rows: readonly (readonly Cell[])[]) {
  const measured = rows.slice(0, ROWS_MEASURED);
  return titles.map((title, at) => {
    const cells = measured.map((row) => row[at]).filter((cell) => cell !== null);
    const longest = Math.max(title.length, ...cells.map((cell) => cellText(cell).length));
    return {
      title,
      width: Math.ceil(Math.min(longest, MOST_CHARACTERS) * CHARACTER_WIDTH) + PADDING,
      number: cells.some((cell) => typeof cell === 'number'),
    };
  });
}
