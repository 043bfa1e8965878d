import { shareOfLines, type FormatReader, type Head } from '../format';
import { LineProtocolReader } from './reader';

const ROW =
  /^\s*(?:> *)?(?:insert +)?(?:\\[ ,]|[^\s{])(?:\\ |[^ ])* +(?:\\[ ,=]|[^\s,=])+=(?:"|[-+.\w]+(?:,|\s+-?\d+\s*$|\s*$))/i;

export const shareOfLineProtocol = (head: Head): number => shareOfLines(head, ROW);

export const readLineProtocol: FormatReader = async (source, reading) => {
  await source.readLines(new LineProtocolReader(reading));
  return 'line-protocol';
};
