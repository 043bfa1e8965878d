import { readExposition, shareOfExposition } from './exposition/format';
import type { Format, FormatReader, Head } from './format';
import { json } from './json/format';
import { readLineProtocol, shareOfLineProtocol } from './line-protocol/format';
import { loadBlocks } from './load-blocks';
import { annotatedTable } from './table/annotated';
import { plainTable } from './table/plain';
import { decodeText } from './text/decode';

export const HEAD_BYTES = 65_536;

export function headOf(start: Uint8Array): Head {
  const isWholeFile = start.length < HEAD_BYTES;
  const lastLineEnd = Math.max(start.lastIndexOf(0x0a), start.lastIndexOf(0x0d));
  const whole = isWholeFile || lastLineEnd < 0 ? start : start.subarray(0, lastLineEnd);
  const text = decodeText(whole).replace(/^\ufeff+/, '');
  return { text, lines: text.split(/\r\n?|\n/) };
}

/** Those with the surest marks come first. */
const FORMATS: readonly Format[] = [
  json,
  (head) => (shareOfLineProtocol(head) > 0.5 ? readLineProtocol : undefined),
  loadBlocks,
  annotatedTable,
  plainTable,
  (head) =>
    shareOfExposition(head) > Math.max(0.2, shareOfLineProtocol(head)) ? readExposition : undefined,
];

/** Tells a format by content alone. */
export function detect(head: Head): FormatReader | undefined {
  for (const format of FORMATS) {
    const reader = format(head);
    if (reader) return reader;
  }
  return undefined;
}
