import { refuse } from '../ingest/series-notation/refuse';
import { readDuration, readValues } from '../ingest/series-notation/sequence';
import type { Sequence, Value } from '../ingest/series-notation/sequence';
import { readString, readSeriesName } from '../ingest/series-notation/series-name';
import { labelsKey, type Labels } from '../model/labels';
import { parseValue } from '../model/numbers';
import { compileRegex } from '../model/regex';
import type { Steps } from '../model/time';
import { readLines, type Block } from './script';

/** What a failure, a warning or an info should say. */
export interface Message {
  /** As the script wrote it. */
  description: string;
  matches(message: string): boolean;
}

export type Level = 'fail' | 'warn' | 'info';

/** An `eval` command with all that it expects. */
export interface Evaluation {
  query: string;
  instant: boolean;
  /** The times of the expected values. An instant query runs at `end`. */
  grid: Steps;
  type: 'vector' | 'matrix' | 'scalar' | 'string';
  series: Map<string, { labels: Labels; values: Sequence<Value> }>;
  text?: string;
  ordered: boolean;
  /** An absent level is not checked. An empty one must have no message. */
  messages: Partial<Record<Level, Message[]>>;
}

const INSTANT = /^eval(?:_(fail|warn|info|ordered))?\s+instant\s+(?:at\s+(\S+)\s+)?(.+)$/;
const RANGE =
  /^eval(?:_(fail|warn|info))?\s+range\s+from\s+(\S+)\s+to\s+(\S+)\s+step\s+(\S+)\s+(.+)$/;
const ANY_MESSAGE: Message = { description: 'any message', matches: () => true };

/**
 * Reads an `eval` block. Besides the forms in docs/promql.md, it takes:
 *
 * - `expect string "TEXT"`, for a result that is a string;
 * - `expect range vector from T to T step D`, for an instant query that gives samples at those times;
 * - the older `eval_fail`, `eval_warn`, `eval_info` and `eval_ordered`.
 *
 * With `msg:` or `regex:`, each line must match a message, and each message a line. A query that
 * does not parse fails even under `expect fail`. Values are spelled as in a `load` block, which
 * ingest/series-notation reads: `_x3` is three gaps, and `5x2` is `5 5 5`. There, a line such as
 * `x@st -1m -2m` gives the next line's samples start timestamps, relative to each.
 */
export function readEvaluation({ header, body }: Block): Evaluation {
  const instant = INSTANT.exec(header.text);
  const [, legacy, ...parts] =
    instant ??
    RANGE.exec(header.text) ??
    refuse(
      header.text,
      'expected "eval instant at T query" or "eval range from T to T step D query"',
    );
  const [time = '0'] = parts;
  const evaluation: Evaluation = {
    query: parts[parts.length - 1],
    instant: instant !== null,
    grid: instant ? readGrid([time, time, '1m']) : readGrid(parts),
    type: instant ? 'vector' : 'matrix',
    series: new Map(),
    ordered: legacy === 'ordered',
    messages: {},
  };
  if (legacy && legacy !== 'ordered') evaluation.messages[legacy as Level] = [ANY_MESSAGE];
  readLines(body, (text) => {
    const [pattern, apply] = LINES.find(([pattern]) => pattern.test(text)) ?? [];
    if (pattern && apply) apply(evaluation, pattern.exec(text)?.slice(1) ?? []);
    else expectValues(evaluation, text);
  });

  if (evaluation.ordered && evaluation.type !== 'vector') {
    refuse(header.text, 'only an instant vector has an order to expect');
  }
  return evaluation;
}

function readGrid(parts: string[]): Steps {
  const [start, end, step] = parts.slice(0, 3).map(readDuration);
  if (end < start || step === 0) refuse(parts.join(' '), 'the times must ascend, by more than 0');
  return { start, end, step };
}

type Apply = (evaluation: Evaluation, groups: string[]) => void;

/** The lines of an `eval` block, other than expected values. */
const LINES: readonly (readonly [RegExp, Apply])[] = [
  [
    /^expect\s+(fail|warn|info)(?:\s+(msg|regex):\s*(.*))?$/,
    (evaluation, [level, kind, text]) => expectMessage(evaluation, level as Level, kind, text),
  ],
  [
    /^expected_fail_(message|regexp)\s+(.*)$/,
    (evaluation, [kind, text]) => expectMessage(evaluation, 'fail', kind, text),
  ],
  [
    /^expect\s+no_(warn|info)$/,
    ({ messages }, [level]) => {
      if (messages[level as Level]?.length) refuse(`no_${level}`, `${level} is expected too`);
      messages[level as Level] = [];
    },
  ],
  [/^expect\s+ordered$/, (evaluation) => (evaluation.ordered = true)],
  [
    /^expect\s+string\s+(.+)$/,
    (evaluation, [text]) => Object.assign(evaluation, { type: 'string', text: readString(text) }),
  ],
  [
    /^expect\s+range\s+vector\s+from\s+(\S+)\s+to\s+(\S+)\s+step\s+(\S+)$/,
    (evaluation, parts) => {
      if (!evaluation.instant) refuse('expect range vector', 'it belongs to an instant query');
      Object.assign(evaluation, { type: 'matrix', grid: readGrid(parts) });
    },
  ],
  [
    /^(expect(?:\s.*)?)$/,
    (_, [line]) =>
      refuse(
        line,
        'expect takes fail, warn, info, no_warn, no_info, ordered, string or range vector',
      ),
  ],
];

function expectMessage({ messages }: Evaluation, level: Level, kind?: string, text = ''): void {
  if (messages[level]?.length === 0) refuse(level, `no_${level} is expected too`);
  const { matches } = kind?.startsWith('regex')
    ? compileRegex(text, { anchored: false })
    : { matches: (message: string) => message === text };
  (messages[level] ??= []).push(kind ? { description: `${kind}: ${text}`, matches } : ANY_MESSAGE);
}

/** As in a `load` block, a series that is repeated keeps only its last line. */
function expectValues(evaluation: Evaluation, line: string): void {
  const isScalar = parseValue(line) !== undefined;
  const { labels, rest } = isScalar ? { labels: {}, rest: line } : readSeriesName(line);
  const values = readValues(rest);
  const { series, grid, type } = evaluation;
  if (type === 'scalar' || type === 'string' || (isScalar && series.size > 0)) {
    refuse(line, 'a scalar or a string is the whole result');
  }
  if (values.includes('stale')) refuse(line, 'no result holds a staleness marker');
  const last = values.findLastIndex((value) => value !== undefined);
  if (grid.start + last * grid.step > grid.end) refuse(line, 'it has more values than steps');
  if (isScalar && type === 'vector') evaluation.type = 'scalar';
  series.set(labelsKey(labels), { labels, values });
}
