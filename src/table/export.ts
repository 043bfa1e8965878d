import { toEnvelope } from '../../workers/model/envelope';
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

/** The HTTP API's envelope, a series at a time. */
export function* jsonPieces(result: Result): Generator<string> {
  if (result.type === 'scalar' || result.type === 'string') {
    yield JSON.stringify(toEnvelope(result));
    return;
  }
  const frame = JSON.stringify(toEnvelope({ ...result, series: [] }));
  const opening = frame.indexOf('[') + 1;
  yield frame.slice(0, opening);
  for (const [i, series] of result.series.entries()) {
    const [json] = toEnvelope({ ...result, series: [series] }).data.result;
    yield (i > 0 ? ',\n' : '\n') + JSON.stringify(json);
  }
  yield frame.slice(opening);
}
