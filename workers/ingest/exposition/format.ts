import { shareOfLines, type FormatReader, type Head } from '../format';
import { decodeUtf8 } from '../text/decode';
import type { TextSource } from '../text/source';
import { ExpositionReader } from './reader';

const SAMPLE =
  /^\s*(?:[\p{L}_:][^\s{}",=;]*|(?:[^\s{}",=;]+\s*)?\{(?:.*?[",])?\s*\})\s+(?:[-+]?(?:[\d.][\d.e+-]*|nan|inf\w*)|\{.*\})(?:\s+(-?[\d.][\d.e+-]*))?(?:\s+#.*)?\s*$/iu;

/** Below this, the size of a timestamp says nothing: it is test data that starts near 1970. */
const SMALLEST_REAL_TIMESTAMP = 1e9;
const LARGEST_SECONDS = 5e9;
const TAIL_BYTES = 64;

export const shareOfExposition = (head: Head): number => shareOfLines(head, SAMPLE);

/** The rows of a table with tabs or bars can look like samples too. */
export const isSurelyExposition = (head: Head): boolean =>
  shareOfLines(head, { test: (line) => !/^[^{]*[\t|]/.test(line) && SAMPLE.test(line) }, 20) > 0.5;

export const readExposition: FormatReader = async (source, reading) => {
  let { precision } = reading.options;
  if (!precision && hasSmallTimestamps(reading.head)) {
    precision = (await endsWithEof(source)) ? 's' : 'ms';
  }
  const reader = new ExpositionReader(reading, precision);
  await source.readLines(reader);
  return reader.sawEof ? 'openmetrics' : 'prometheus-text';
};

/** A few among real seconds do not count, as where a file is cut short and has lost its `# EOF`. */
function hasSmallTimestamps({ lines }: Head): boolean {
  // Fast path: a line that ends in milliseconds of our age counts for neither.
  const sizes = lines
    .filter((line) => !/ \d{13}$/.test(line))
    .map((line) => Math.abs(Number(SAMPLE.exec(line.slice(0, 4096))?.[1])));
  const countIn = (least: number, most: number) =>
    sizes.filter((size) => size >= least && size < most).length;
  const small = countIn(Number.MIN_VALUE, SMALLEST_REAL_TIMESTAMP);
  return small > 0 && small >= countIn(SMALLEST_REAL_TIMESTAMP, LARGEST_SECONDS);
}

/** OpenMetrics counts seconds and Prometheus text milliseconds, and only the last line tells which. */
async function endsWithEof(source: TextSource): Promise<boolean> {
  let tail = '';
  for await (const piece of source.pieces()) {
    tail = tail.slice(-TAIL_BYTES) + decodeUtf8(piece.subarray(-TAIL_BYTES));
  }
  return /# EOF\s*$/.test(tail);
}
