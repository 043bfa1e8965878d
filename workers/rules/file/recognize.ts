import { readChunks, peek } from '../../ingest/text/chunks';
import { decodeText } from '../../ingest/text/decode';
import { ENCODING_SAMPLE_BYTES, encodingOf, toUtf8 } from '../../ingest/text/encoding';
import { FerulaError } from '../../model/errors';
import type { InputFile } from '../../model/import-report';

/** Several times the largest that Kubernetes lets an object be. */
export const LARGEST_RULE_FILE = 4_000_000;

/** Enough to get past a licence and an object's metadata. */
const RECOGNIZED_WITHIN = 65_536;
const MARKS = [
  /^(?:["']?groups["']?[ \t]*:[ \t]*(?:[[#&].*)?|[ \t-]*kind: ["']?PrometheusRule["']?)\r?$/m,
  /^[ \t]*(?:-[ \t]+)?(?:alert|record):[ \t]+\S/m,
  /^[ \t]+[\w.-]+: ["'](?:.*\\n)?(?:\\")?groups(?:\\")?:/m,
  /^\s*\{(?:[^]*[{,])?\s*"rules"\s*:\s*\[\s*\{[^]*"expr"\s*:/,
];

/** Tells rules from data by the start of a text, without parsing it. */
export function looksLikeRules(text: string): boolean {
  const start = text.slice(0, RECOGNIZED_WITHIN);
  return MARKS.some((mark) => mark.test(start));
}

export async function isRuleFile(file: InputFile): Promise<boolean> {
  return file.size <= LARGEST_RULE_FILE && looksLikeRules(await textOf(file, RECOGNIZED_WITHIN));
}

/** A file's text, in whichever encoding it was saved, with plain line ends. */
export async function readRuleText(file: InputFile): Promise<string> {
  if (file.size > LARGEST_RULE_FILE) throw tooLarge(file.name);
  return textOf(file, Infinity);
}

/** Several files as one text, each a YAML document under its name. */
export function joinRuleTexts(files: readonly { name: string; text: string }[]): string {
  if (files.length === 1) return files[0].text;
  return files.map(({ name, text }) => `--- # ${name}\n${text.replace(/\n?$/, '\n')}`).join('');
}

export function tooLarge(name: string): FerulaError {
  const message = `${name} is over ${LARGEST_RULE_FILE / 1e6} MB, which is too large for a rule file. Split it.`;
  return new FerulaError('limit', message);
}

async function textOf(file: InputFile, enough: number): Promise<string> {
  const [start, chunks] = await peek(readChunks(file), ENCODING_SAMPLE_BYTES);
  const parts: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for await (const chunk of toUtf8(chunks, encodingOf(start))) {
    parts.push(chunk.slice());
    if ((size += chunk.length) >= enough) break;
  }
  const bytes = new Uint8Array(await new Blob(parts).arrayBuffer());
  return decodeText(bytes)
    .replace(/^\uFEFF/, '')
    .replace(/\r+\n?/g, '\n');
}
