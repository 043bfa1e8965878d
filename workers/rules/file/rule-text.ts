import { LARGEST_RULE_FILE } from '../../ingest/open/documents';
import { readText } from '../../ingest/text/read-text';
import { FerulaError } from '../../model/errors';
import type { InputFile } from '../../model/import-report';

/** A file's text, in whichever encoding it was saved, with plain line ends. */
export async function readRuleText(file: InputFile, onRecoded?: () => void): Promise<string> {
  if (file.size > LARGEST_RULE_FILE) throw tooLarge(file.name);
  return readText(file, { onRecoded });
}

export function tooLarge(name: string): FerulaError {
  const message = `${name} is over ${LARGEST_RULE_FILE / 1e6} MB, which is too large for a rule file. Split it.`;
  return new FerulaError('limit', message);
}
