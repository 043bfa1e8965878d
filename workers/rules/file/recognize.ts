import { readText } from '../../ingest/text/read-text';
import { FerulaError } from '../../model/errors';
import type { InputFile } from '../../model/import-report';
import { looksLikeRules, RECOGNIZED_WITHIN } from './marks';

/** Several times the largest that Kubernetes lets an object be. */
export const LARGEST_RULE_FILE = 4_000_000;

export async function isRuleFile(file: InputFile): Promise<boolean> {
  return file.size <= LARGEST_RULE_FILE && looksLikeRules(await textOf(file, RECOGNIZED_WITHIN));
}

/** A file's text, in whichever encoding it was saved, with plain line ends. */
export async function readRuleText(file: InputFile, onRecoded?: () => void): Promise<string> {
  if (file.size > LARGEST_RULE_FILE) throw tooLarge(file.name);
  return textOf(file, Infinity, onRecoded);
}

export function tooLarge(name: string): FerulaError {
  const message = `${name} is over ${LARGEST_RULE_FILE / 1e6} MB, which is too large for a rule file. Split it.`;
  return new FerulaError('limit', message);
}

async function textOf(file: InputFile, enough: number, onRecoded?: () => void): Promise<string> {
  return (await readText(file, { enough, onRecoded })).replace(/\r+\n?/g, '\n');
}
