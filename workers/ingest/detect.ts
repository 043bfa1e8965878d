import type { ImportOptions } from '../model/import-report';
import { isSurelyExposition, readExposition, shareOfExposition } from './exposition/format';
import type { Format, FormatReader, Head } from './format';
import { json } from './json/format';
import { readLineProtocol, shareOfLineProtocol } from './line-protocol/format';
import { loadBlocks } from './load-blocks';
import { annotatedTable } from './table/annotated-format';
import { headerlessTable, plainTable } from './table/plain';

/** Those with the surest marks come first. */
const FORMATS: readonly Format[] = [
  json,
  (head) => (shareOfLineProtocol(head) > 0.5 ? readLineProtocol : undefined),
  loadBlocks,
  (head) => (isSurelyExposition(head) ? readExposition : undefined),
  annotatedTable,
  plainTable,
  (head) =>
    shareOfExposition(head) > Math.max(0.2, shareOfLineProtocol(head)) ? readExposition : undefined,
  headerlessTable,
];

/** Tells a format by content alone. */
export function detect(head: Head, options: ImportOptions): FormatReader | undefined {
  for (const format of FORMATS) {
    const reader = format(head, options);
    if (reader) return reader;
  }
  return undefined;
}
