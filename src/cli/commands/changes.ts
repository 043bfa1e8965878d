import { plural } from '../../../workers/model/counts';
import { formatIsoTime } from '../../../workers/model/time';
import { DEFAULT_CHANGES, MOST_CHANGES } from '../../../workers/engine/changes';
import { dialectOf } from '../../../workers/promql/dialect';
import { parseSelector } from '../../../workers/promql/syntax/parse';
import { sentenceOf, type Change, type Ranking } from '../../../workers/rank/public';
import { usageError } from '../arguments';
import { defineCommand } from '../command';
import { loadFiles } from '../load';
import { DIALECT_OPTION, LOAD_OPTIONS, readTime } from '../options';
import { note, print } from '../output';
import { describeSpan } from '../report-text';

export const changes = defineCommand({
  usage: 'changes FILE… --start T --end T [OPTIONS]',
  summary: 'Rank the series that behaved most unusually in a window.',
  details: 'Each series is compared with its own past. What is unusual need not be the cause.',
  options: {
    start: { value: 'T', help: 'The start of the window: Unix seconds or RFC 3339.' },
    end: { value: 'T', help: 'The end of the window.' },
    match: { value: 'SELECTOR', help: 'Rank only these series.' },
    limit: { value: 'N', help: `List this many, however weak (default: ${DEFAULT_CHANGES}).` },
    json: { help: 'Print JSON, with times in Unix seconds.' },
    ...DIALECT_OPTION,
    ...LOAD_OPTIONS,
  },
  examples: [
    'ferula changes incident.lp --start 2024-03-01T14:05:00Z --end 2024-03-01T14:15:00Z',
    `ferula changes dumps/ --start 1709301900 --end 1709302500 --match '{job="api"}' --json`,
  ],

  async run(paths, values) {
    if (paths.length === 0 || values.start === undefined || values.end === undefined) {
      throw usageError('Give at least one file, and the window with --start and --end.');
    }
    const window = { start: readTime('start', values.start), end: readTime('end', values.end) };
    if (window.end < window.start) throw usageError('--end is before --start. Swap them.');
    const limit = readLimit(values.limit);
    // A mistake in the selector is not worth the wait for a large file.
    if (values.match !== undefined) parseSelector(values.match, dialectOf(values.dialect));

    const { engine, source } = await loadFiles(paths, values);
    const ranking = await engine.changes(source, { ...window, match: values.match, limit });
    const span = await engine.timeSpan(source);
    if (ranking.changes.length === 0) {
      note(
        `No series to rank in this window.${span ? ` The data runs ${describeSpan(span)}.` : ''}`,
      );
    }
    if (values.json) await print(JSON.stringify(ranking, inSeconds));
    else for (const line of rankingLines(ranking)) await print(line.replace(/\p{Cc}/gu, '\uFFFD'));
    return 0;
  },
});

function readLimit(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_CHANGES) return Number(text);
  throw usageError(`--limit "${text}" is not a whole number from 1 to ${MOST_CHANGES}.`);
}

/** A label of one of these names has text for its value, and stays as it is. */
function inSeconds(key: string, value: unknown): unknown {
  const isTime = typeof value === 'number' && /^(time|length|start|end|interval)$/.test(key);
  return isTime ? value / 1000 : value;
}

function* rankingLines({ changes, shared, against }: Ranking): Generator<string> {
  if (changes.length === 0) return;
  const [standing, weak] = [true, false].map((is) => changes.filter((one) => one.standsOut === is));
  if (against && against.kind !== 'past') {
    yield `The window has too little past, so it is compared with the data ${describeSpan(against)}.`;
  }
  if (standing.length === 0) yield 'Nothing stands out.';
  for (const { name, value, count } of shared) {
    yield `${count} of ${standing.length} have ${name}=${JSON.stringify(value)}.`;
  }
  yield* standing.flatMap(changeLines);
  if (weak.length > 0) yield 'Weak, or repeating one above:';
  yield* weak.flatMap(changeLines);
}

function changeLines(change: Change): string[] {
  const suffix = /^(rate|slope|observations)$/.test(change.reading) ? '/s' : '';
  const sentence = sentenceOf(change, {
    value: (value, digits) => `${Number(value.toPrecision(digits))}${suffix}`,
    time: (time) => formatIsoTime(Math.floor(time / 1000) * 1000),
  });
  const alike =
    change.alike > 0 ? ` (and ${plural(change.alike, 'more series', 'more series')})` : '';
  return [`${change.score.toFixed(1).padStart(5)}  ${change.query}`, `       ${sentence}${alike}`];
}
