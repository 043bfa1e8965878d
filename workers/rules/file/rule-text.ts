import { LARGEST_RULE_FILE } from '../../ingest/open/documents';
import { readText } from '../../ingest/text/read-text';
import { FerulaError } from '../../model/errors';
import type { InputFile } from '../../model/import-report';

/** A file's text, in whichever encoding it was saved, with plain line ends. */
export async function readRuleText(file: InputFile, onRecoded?: () => void): Promise<string> {
  checkLength(file.size, file.name);
  return readText(file, { onRecoded });
}

export function checkLength(length: number, name: string): void {
  if (length <= LARGEST_RULE_FILE) return;
  const message = `${name} is over ${LARGEST_RULE_FILE / 1e6} MB, which is the most for rules or their routes. Split it, or save only the objects that hold them.`;
  throw new FerulaError('limit', message);
}
