/** Numbers are written as numbers; anything else is text, and stays text in a spreadsheet. */
export type CsvCell = string | number;

/** A spreadsheet would run a cell that starts like this as a formula. */
const FORMULA = /^(\s*[=+\-@]|[\t\r])/;

function csvCell(cell: CsvCell): string {
  if (typeof cell === 'number' && Math.abs(cell) !== Infinity) return String(cell);
  const text = typeof cell === 'number' ? `${cell < 0 ? '-' : '+'}Inf` : cell;
  const safe = FORMULA.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** One line of RFC 4180 CSV, with its line end. */
export function csvLine(cells: readonly CsvCell[]): string {
  return `${cells.map(csvCell).join(',')}\r\n`;
}
