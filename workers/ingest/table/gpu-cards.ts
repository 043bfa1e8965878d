// Unless asked for `index`, nvidia-smi writes a row for each card in turn and does not say which.
import { readCellDate } from './dates';

/** A pattern for the whole name of a column that only nvidia-smi writes, with its unit. */
export const GPU_CELL = String.raw`(?:(?:utilization|temperature)\.gpu|memory\.used|power\.draw)\b[^,;\t|]*`;
const GPU_COLUMN = new RegExp(`^${GPU_CELL}`);
const CARD_COLUMN = /^(?:index|minor_number)$|uuid|serial|bus/;
const MOST_CARDS = 16;

export const isOfGpus = (header: readonly string[]) => header.some((name) => GPU_COLUMN.test(name));

/** Without its milliseconds, one card that is read often would look like several. */
const timeOf = (cell = '') => (/[.,]\d{3} *$/.test(cell) && readCellDate(cell.trim())?.ymd) || NaN;

/** What the first rows show. A gap longer than `pause` parts two readings. */
function rhythmOf([written, ...rows]: string[][]) {
  const header = written.map((name) => name.trim());
  const time = header.indexOf('timestamp');
  const times = rows.slice(0, 2 * MOST_CARDS + 1).map((cells) => timeOf(cells[time]));
  const gaps = times
    .slice(1)
    .map((later, i) => later - times[i])
    .filter((gap) => gap >= 0);
  return { header, time, gaps, pause: Math.max(...gaps) / 3 };
}

/** Whether the rows come in readings of one size, with no column that tells their cards apart. */
export function hasUnnumberedCards(head: string[][]): boolean {
  const { header, gaps, pause } = rhythmOf(head);
  if (header.some((name) => CARD_COLUMN.test(name))) return false;
  const cards = gaps.findIndex((gap) => gap > pause) + 1;
  const names = new Set(head.slice(1, 1 + cards).map((cells) => cells[header.indexOf('name')]));
  const repeats = gaps.every((gap, i) => gap > pause === ((i + 1) % cards === 0));
  return repeats && names.size < cards && gaps.length + 1 >= 2 * cards;
}

/** Puts an `index` before each row: its place in its reading. */
export function numberCards(head: string[][]): (cells: string[]) => string[][] {
  const { time, pause } = rhythmOf(head);
  let [card, latest] = [0, NaN];
  return (cells) => {
    if (cells[time]?.trim() === 'timestamp') return [['index', ...cells]];
    if (!cells.some(Boolean)) return [];
    const now = timeOf(cells[time]);
    card = Math.abs(now - latest) <= pause ? card + 1 : 0;
    latest = now;
    return [[String(card), ...cells]];
  };
}
