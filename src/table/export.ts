import { bucketTexts, type Result } from '../../workers/model/result';
import { formatWallClock } from '../ui/format';
import { labelCell, labelNamesOf, Rows, valueText, type Row } from './rows';

/** Numbers are written as numbers; anything else is text, and stays text in a spreadsheet. */
type CsvCell = string | number;

/** A spreadsheet would run a cell that starts like this as a formula. */
const FORMULA = /^(\s*[=+\-@]|[\t\r])/;

function csvCell(cell: CsvCell): string {
  if (typeof cell === 'number' && Math.abs(cell) !== Infinity) return String(cell);
  const text = typeof cell === 'number' ? `${cell < 0 ? '-' : '+'}Inf` : cell;
  const safe = FORMULA.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** One line of RFC 4180 CSV, with its line end. */
function csvLine(cells: readonly CsvCell[]): string {
  return `${cells.map(csvCell).join(',')}\r\n`;
}

/** A line for each sample: its labels, its time in RFC 3339, and its value. */
export function* csvPieces(result: Result): Generator<string> {
  const names = labelNamesOf(result.series);
  const rows = new Rows(result);
  const unused = (title: string): string => (names.includes(title) ? unused(`_${title}`) : title);
  yield csvLine([...names, unused('time'), unused('value')]);
  for (let i = 0; i < rows.count; i++) {
    const row = rows.at(i);
    const time = `${formatWallClock(row.time, 'utc').replace(' ', 'T')}Z`;
    yield csvLine([...names.map((name) => labelCell(row, name)), time, valueCell(row)]);
  }
}

function valueCell({ value }: Row): CsvCell {
  if (typeof value !== 'object') return value;
  const buckets = bucketTexts(value).map(({ interval, count }) => `${interval}: ${count}`);
  return [valueText(value), ...buckets].join(', ');
}
