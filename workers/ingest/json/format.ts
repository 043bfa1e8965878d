import { PRECISIONS } from '../../model/import-report';
import type { Format, Reading } from '../format';
import { MAX_TAGS, TAG_LIMIT_CAUSE } from '../limits';
import { withName } from '../naming/file-names';
import { MAX_TIME, TIME_RANGE_CAUSE } from '../scan/timestamp';
import { decodeText } from '../text/decode';
import { attempt, LineFault } from '../text/line-reader';
import { readJsonSeries } from './series';
import { JsonSplitter } from './splitter';

/** A comment, a code fence or the headers that `curl -i` prints may come first. */
const JSON_START =
  /^(?:HTTP\/[\d.]+ \d{3}[^{]*|\s*(?:(?:#|\/\/|```)[^\r\n{[]*[\r\n]\s*){0,20}(?:\[\s*)?)\{\s*"[^"\n]*"\s*:/;
const SERIES_ON_A_LINE = /^\s*\{\s*"(?:metric|values|timestamps)"[^\r\n]*\}[ \t]*[\r\n]/;

/** Reads saved answers of the query API, and VictoriaMetrics' export of one series a line. */
export const json: Format = ({ text }) => {
  if (!JSON_START.test(text)) return undefined;
  return async (source, reading) => {
    const { log } = reading;
    let isExport = false;
    const splitter = new JsonSplitter(SERIES_ON_A_LINE.test(text), (bytes, line) => {
      const piece = decodeText(bytes, () => log.notice('recoded', line))
        .trim()
        .replace(/,$/, '');
      if (piece === '') return;
      const unit = attempt(log, line, piece, () => addSeries(piece, line, reading));
      isExport ||= unit === 'ms';
    });
    for await (const piece of source.pieces()) splitter.push(piece);
    const { line } = splitter;
    if (!splitter.finish()) {
      const cause = 'The JSON stops before its end, so series may be missing. Save it again.';
      log.badLine(() => ({ line, column: 1, text: '', cause }));
    }
    log.lastLine = line;
    return isExport ? 'json-lines' : 'query-json';
  };
};

/** Returns the unit of its times. */
function addSeries(text: string, line: number, reading: Reading): 's' | 'ms' {
  const { batcher, database, log, lineBase } = reading;
  const { labels, lists, unit, empty } = readJsonSeries(text);
  if (Object.keys(labels).length > MAX_TAGS) throw new LineFault(0, TAG_LIMIT_CAUSE);
  if (!lists.every(({ times }) => times.every((time) => Math.abs(time) <= MAX_TIME))) {
    throw new LineFault(0, TIME_RANGE_CAUSE);
  }
  const named = withName(labels, reading, line);
  const stamp = { time: 0, unit: PRECISIONS.indexOf(unit) };
  for (const samples of lists) {
    batcher.addSeries(database, named, samples, line + lineBase);
    for (stamp.time of samples.times) log.row(line, stamp);
  }
  if (empty > 0) log.notice('empty-value', line, empty);
  return unit;
}
