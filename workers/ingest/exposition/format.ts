import { shareOfLines, type FormatReader, type Head } from '../format';
import { decodeUtf8 } from '../text/decode';
import type { TextSource } from '../text/source';
import { ExpositionReader } from './reader';

const SAMPLE =
  /^\s*(?:[\p{L}_:][^\s{}",=;]*|(?:[^\s{}",=;]+\s*)?\{(?:.*?[",])?\s*\})\s+(?:[-+]?(?:[\d.][\d.e+-]*|nan|inf\w*)|\{.*\})(?:\s+(-?[\d.][\d.e+-]*))?(?:\s+#.*)?\s*$/iu;

/** Below this, the size of a timestamp says nothing: it is test data that starts near 1970. */
const SMALLEST_REAL_TIMESTAMP = 1e9;
const TAIL_BYTES = 64;

export const shareOfExposition = (head: Head): number => shareOfLines(head, SAMPLE);

export const readExposition: FormatReader = async (source, reading) => {
  let { precision } = reading.options;
  if (!precision && hasSmallTimestamps(reading.head)) {
    precision = (await endsWithEof(source)) ? 's' : 'ms';
  }
  const reader = new ExpositionReader(reading, precision);
  await source.readLines(reader);
  if (reading.log.rows > 0) reading.describe([...reader.metadata.entries.values()]);
  return reader.sawEof ? 'openmetrics' : 'prometheus-text';
};

function hasSmallTimestamps({ lines }: Head): boolean {
  return lines.some((line) => {
    const size = Math.abs(Number(SAMPLE.exec(line.slice(0, 4096))?.[1]));
    return size > 0 && size < SMALLEST_REAL_TIMESTAMP;
  });
}

/** OpenMetrics counts seconds and Prometheus text milliseconds, and only the last line tells which. */
async function endsWithEof(source: TextSource): Promise<boolean> {
  let tail = '';
  for await (const piece of source.pieces()) {
    tail = tail.slice(-TAIL_BYTES) + decodeUtf8(piece.subarray(-TAIL_BYTES));
  }
  return /# EOF\s*$/.test(tail);
}
