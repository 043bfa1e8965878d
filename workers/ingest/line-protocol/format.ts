import { shareOfLines, type FormatReader, type Head } from '../format';
import { LineProtocolReader } from './reader';

const NAME = String.raw`(?:\\.|[^\s,=\\])+`;
const SERIES = String.raw`(?!\{)${NAME}(?:,${NAME}=${NAME})*`;
const AFTER_VALUE = String.raw`(?:,\S|\s+-?\d+\s*$|\s*$)`;
const VALUE = String.raw`"(?:\\.|[^"\\])*(?:$|"${AFTER_VALUE})|[-+.\w]+${AFTER_VALUE}`;

/** Strict, so that a label or a cell with ` name=value` in it does not pass for a row. */
const ROW = new RegExp(String.raw`^\s*(?:> *)?(?:insert +)?${SERIES} +${NAME}=(?:${VALUE})`, 'i');

export const shareOfLineProtocol = (head: Head): number => shareOfLines(head, ROW);

export const readLineProtocol: FormatReader = async (source, reading) => {
  await source.readLines(new LineProtocolReader(reading));
  return 'line-protocol';
};
