import type { ImportFormat } from '../../model/import-report';
import { FileLog } from '../file-log';
import type { Format, Head } from '../format';
import { readTables } from '../table/plain';
import { attempt } from '../text/line-reader';
import { explainJson, JSON_DIALECTS } from './dialects';
import { parseDocument, readDocuments } from './documents';
import { isRecord, recordTables } from './records';
import { isObject, JsonRows, type JsonObject } from './rows';
import { JsonSplitter } from './splitter';

/** A comment or a code fence may come first. */
const JSON_START = /^\s*(?:(?:#|\/\/|```)[^\r\n{[]*[\r\n]\s*){0,20}(?:\[\s*)?\{\s*"[^"\n]*"\s*:/;
/** A query's answer is cut into series instead, however it is laid out. */
const WHOLE_ON_A_LINE = /^\s*\{(?!.*"result"\s*:\s*\[).*\}\s*$/;

/** Reads the JSON of the programs in `JSON_DIALECTS`, and flat records: one document, or many. */
export const json: Format = (head, options) => {
  if (!JSON_START.test(head.text)) return undefined;
  const lines = head.lines.filter((line) => line.trim() !== '');
  const byLine = WHOLE_ON_A_LINE.test(lines[0]) && /^\s*\{\s*"/.test(lines[1] ?? '');
  const first = firstDocument(head);
  if (first && !dialectOf(first) && isRecord(first, options)) {
    return async (source, reading) => {
      await readTables(recordTables(byLine), source, reading);
      return 'json-records';
    };
  }
  return async (source, reading) => {
    const rows = new JsonRows(reading);
    let format: ImportFormat = 'query-json';
    await readDocuments(source, reading.log, byLine, (document, line) => {
      // Grafana's inspector saves a request with its response.
      const json = isObject(document.response) ? document.response : document;
      const dialect = dialectOf(json);
      if (!dialect) throw explainJson(json);
      [rows.line, format] = [line, dialect.format];
      dialect.read(json, rows);
    });
    return format;
  };
};

const dialectOf = (json: JsonObject) => JSON_DIALECTS.find((dialect) => dialect.fits(json));

/** Undefined where it is damaged, or longer than the head. */
function firstDocument({ text }: Head): JsonObject | undefined {
  let first: string | undefined;
  const splitter = new JsonSplitter(false, (bytes) => (first ??= new TextDecoder().decode(bytes)));
  splitter.push(new TextEncoder().encode(text));
  return attempt(new FileLog(), 0, '', () => parseDocument(first ?? ''));
}
