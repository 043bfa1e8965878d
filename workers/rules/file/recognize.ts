import { readChunks, peek } from '../../ingest/text/chunks';
import { decodeText } from '../../ingest/text/decode';
import { ENCODING_SAMPLE_BYTES, encodingOf, toUtf8 } from '../../ingest/text/encoding';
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
  const [start, chunks] = await peek(readChunks(file), ENCODING_SAMPLE_BYTES);
  const parts: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  const encoding = encodingOf(start);
  for await (const chunk of encoding === 'UTF-8' ? chunks : toUtf8(chunks, encoding)) {
    parts.push(chunk.slice());
    if ((size += chunk.length) >= enough) break;
  }
  const bytes = new Uint8Array(await new Blob(parts).arrayBuffer());
  return decodeText(bytes, onRecoded)
    .replace(/^\uFEFF/, '')
    .replace(/\r+\n?/g, '\n');
}
