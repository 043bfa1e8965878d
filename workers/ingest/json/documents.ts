import type { FileLog } from '../file-log';
import { decodeText } from '../text/decode';
import { attempt, LineFault } from '../text/line-reader';
import type { TextSource } from '../text/source';
import { objectOf, type JsonObject } from './rows';
import { JsonSplitter } from './splitter';

/** Some VictoriaMetrics versions and Python write these bare, which JSON does not allow. */
const BARE_NON_FINITE = /("(?:[^"\\]|\\.)*"?)|[+-]?(?:NaN|Inf(?:inity)?)/g;

/** Throws a `LineFault`. */
export function parseDocument(text: string): JsonObject {
  const quoted = () => text.replace(BARE_NON_FINITE, (word, string) => string ?? `"${word}"`);
  for (const spell of [() => text, quoted]) {
    try {
      return objectOf(JSON.parse(spell()));
    } catch {
      continue;
    }
  }
  throw new LineFault(0, 'The JSON is damaged or cut short. Save it again.');
}

/** Hands on each object that `JsonSplitter` finds. One that throws a `LineFault` is a bad line. */
export async function readDocuments(
  source: TextSource,
  log: FileLog,
  byLine: boolean,
  onDocument: (json: JsonObject, line: number) => void,
): Promise<void> {
  const splitter = new JsonSplitter(byLine, (bytes, line) => {
    const piece = decodeText(bytes, () => log.notice('recoded', line))
      .trim()
      .replace(/,$/, '');
    if (piece !== '') attempt(log, line, piece, () => onDocument(parseDocument(piece), line));
  });
  for await (const piece of source.pieces()) splitter.push(piece);
  const { line } = splitter;
  if (!splitter.finish()) {
    const cause = 'The JSON stops before its end, so series may be missing. Save it again.';
    log.badLine(() => ({ line, column: 1, text: '', cause }));
  }
  log.lastLine = line;
}
