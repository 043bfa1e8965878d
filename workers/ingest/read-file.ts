import { FerulaError } from '../model/errors';
import { IMPORT_QUESTIONS, type FileReport, type ImportFormat } from '../model/import-report';
import { detect } from './detect';
import { explainText } from './foreign-formats';
import type { Head, Reading } from './format';
import { readHead } from './head';
import { readLineProtocol } from './line-protocol/format';
import type { TextSource } from './text/source';

/**
 * Reads one file into the batcher. A file that gives no row is refused, in its report. A failure
 * after the first row is thrown, because rows cannot be taken back one file at a time.
 */
export async function readFile(
  source: TextSource,
  reading: Omit<Reading, 'head'>,
): Promise<Omit<FileReport, 'bytes'>> {
  const { log, fileName: name } = reading;
  let outcome: { format: ImportFormat } | Pick<FileReport, 'refusal' | 'timeChoices'>;
  try {
    outcome = { format: await readRows(source, reading) };
  } catch (error) {
    if (!(error instanceof FerulaError) || !['input', 'limit'].includes(error.kind)) throw error;
    if (log.rows > 0 || Object.hasOwn(IMPORT_QUESTIONS, error.detail.code ?? '')) {
      throw new FerulaError(error.kind, `${name}: ${error.message}`, error.detail);
    }
    outcome = { refusal: error.message, timeChoices: error.detail.choices };
  }
  if (source.isCutShort) log.notice('cut-short', 0);
  const encoding = log.noticed('recoded') ? 'Windows-1252' : source.encoding;
  const [gzip, zstd] = [source.compression === 'gzip', source.compression === 'zstd' || undefined];
  return { name, ...outcome, encoding, gzip, zstd, ...log.findings() };
}

async function readRows(source: TextSource, reading: Omit<Reading, 'head'>): Promise<ImportFormat> {
  const { head, headerLines } = await readHead(source);
  const reader = await detect(head, reading.options);
  // Scrapes take their times from the headers, so their reader passes over those itself.
  if (headerLines.length > 0 && reader !== (await import('./exposition/format')).readExposition) {
    source.skippedLines = Math.max(...headerLines);
    for (const line of headerLines) reading.log.notice('http-header', line);
  }
  try {
    // What fits no format is tried as line protocol, for its messages.
    const format = await (reader ?? readLineProtocol)(source, { ...reading, head });
    if (reading.log.rows > 0) return format;
  } catch (error) {
    if (!(error instanceof FerulaError && error.detail.code === 'unreadable')) throw error;
  }
  if (source.isCutShort) {
    throw new FerulaError('input', 'It is cut short. Copy or download the file again.');
  }
  const choices = reader ? [] : (await import('./table/layout')).risingColumns(head.lines);
  if (choices.length > 0) {
    const names = choices.map((name) => `"${name}"`).join(' or ');
    const message = `It seems to be a table with no time column. If ${names} counts seconds, it can be the time.`;
    throw new FerulaError('input', message, { choices });
  }
  throw new FerulaError('input', explainNothing(head, reading, reader !== undefined));
}

function explainNothing(head: Head, { log }: Pick<Reading, 'log'>, isKnown: boolean): string {
  const [first] = log.badLines;
  if (!first) return head.text.trim() === '' ? 'It is empty.' : 'It holds no rows of data.';
  const fault = `Line ${first.line}, column ${first.column}: ${first.cause}`;
  const looksLikeRows =
    /^\S+ .*=/.test(first.text) || !/^The line has no fields|^A field has no/.test(first.cause);
  return (
    (isKnown ? undefined : explainText(head.text)) ??
    (looksLikeRows
      ? `No line in it could be read. ${fault}`
      : `It seems to be plain text, not line protocol, Prometheus text, CSV or a saved query answer. ${fault}`)
  );
}
