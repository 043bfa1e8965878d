import type { Result } from '../../workers/model/result';
import { csvLine, type CsvCell } from '../ui/csv';
import { formatWallClock } from '../ui/format';
import { bucketTexts, labelCell, labelNamesOf, Rows, valueText, type Row } from './rows';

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
