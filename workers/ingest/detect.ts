import type { ImportOptions } from '../model/import-report';
import type { FormatReader, Head } from './format';
import { readLineProtocol, shareOfLineProtocol } from './line-protocol/format';

type Detector = (head: Head, options: ImportOptions) => Promise<FormatReader | undefined>;

const exposition = () => import('./exposition/format');
const tables = () => import('./table/plain');

/** Those with the surest marks come first. Each loads only if a file comes as far as it. */
const FORMATS: readonly Detector[] = [
  async (head, options) =>
    /\{\s*"/.test(head.text) ? (await import('./json/format')).json(head, options) : undefined,
  async (head) => (shareOfLineProtocol(head) > 0.5 ? readLineProtocol : undefined),
  async (head, options) => (await import('./load-blocks')).loadBlocks(head, options),
  async (head) => {
    const { isSurelyExposition, readExposition } = await exposition();
    return isSurelyExposition(head) ? readExposition : undefined;
  },
  async (head, options) => (await import('./table/annotated-format')).annotatedTable(head, options),
  async (head, options) => (await tables()).plainTable(head, options),
  async (head) => {
    const { shareOfExposition, readExposition } = await exposition();
    return shareOfExposition(head) > Math.max(0.2, shareOfLineProtocol(head))
      ? readExposition
      : undefined;
  },
  async (head, options) => (await tables()).headerlessTable(head, options),
];

/** Tells a format by content alone. */
export async function detect(
  head: Head,
  options: ImportOptions,
): Promise<FormatReader | undefined> {
  for (const format of FORMATS) {
    const reader = await format(head, options);
    if (reader) return reader;
  }
  return undefined;
}
