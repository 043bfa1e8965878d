import type { FormatReader, Head } from './format';
import { readLineProtocol } from './line-protocol/format';
import { decodeText } from './text/decode';

export const HEAD_BYTES = 65_536;

export function headOf(start: Uint8Array): Head {
  const isWholeFile = start.length < HEAD_BYTES;
  const lastLineEnd = Math.max(start.lastIndexOf(0x0a), start.lastIndexOf(0x0d));
  const whole = isWholeFile || lastLineEnd < 0 ? start : start.subarray(0, lastLineEnd);
  const text = decodeText(whole).replace(/^(?:\ufeff|ï»¿)+/, '');
  return { text, lines: text.split(/\r\n?|\n/), isWholeFile };
}

export function detect(_head: Head): FormatReader {
  return readLineProtocol;
}
