import { FerulaError } from '../model/errors';
import type { Result } from '../model/result';
import type { Source } from '../model/source';
import { formatDuration, MINUTE } from '../model/time';
import type { Dialect } from '../promql/dialect';
import { parse } from '../promql/syntax/parse';
import { compareMessages, compareResult } from './compare';
import type { Evaluation } from './evaluation';
import { pinTime } from './pin-time';

type Querier = Pick<Source, 'query' | 'queryRange'>;

const KNOWS_RANGE = /\b(start|end|range|step)\(\)/i;

/** One way to ask for the expected result. */
interface Attempt {
  /** How it differs from the query as written. */
  title?: string;
  expected: Evaluation;
  run(): Promise<Result>;
}

/** Runs an evaluation and its repeats, and returns the diff of the first that goes wrong. */
export async function check(
  evaluation: Evaluation,
  querier: Querier,
  dialect: Dialect,
): Promise<string[]> {
  for (const { title, expected, run } of attemptsAt(evaluation, querier, dialect)) {
    const diff = await run().then(
      (result) => [
        ...compareMessages('fail', expected.messages.fail, []),
        ...compareResult(expected, result),
        ...compareMessages('warn', expected.messages.warn, result.warnings),
        ...compareMessages('info', expected.messages.info, result.infos),
      ],
      (error) => {
        // A crash is never the failure that a script expects.
        if (!(error instanceof FerulaError)) throw error;
        return compareMessages('fail', expected.messages.fail ?? [], [error.message]);
      },
    );
    if (diff.length > 0) return title ? [`${title}:`, ...diff] : diff;
  }
  return [];
}

function* attemptsAt(written: Evaluation, querier: Querier, dialect: Dialect): Generator<Attempt> {
  const { query, grid } = written;
  // Parsed first, because a query that does not parse is a mistake even where failure is expected.
  const expr = parse(query, dialect);
  // An empty range vector has no times to name, so it needs no `expect range vector`.
  const isEmptyRange = expr.type === 'matrix' && written.type === 'vector' && !written.series.size;
  const expected: Evaluation = isEmptyRange ? { ...written, type: 'matrix' } : written;
  if (!expected.instant) {
    yield { expected, run: () => querier.queryRange({ query, ...grid }) };
    return;
  }
  const { end: time } = grid;
  yield { expected, run: () => querier.query({ query, time }) };
  yield* asRange(expected, querier);

  const pinned = pinTime(query, expr, time);
  if (!pinned) return;
  const times = time === 0 ? [-1000, 0, 1000] : [-10, 0, 0.2, 1, 10].map((factor) => factor * time);
  for (const other of times.map(Math.trunc)) {
    const moved = {
      ...expected,
      query: pinned.query,
      grid: expected.type === 'matrix' ? grid : { ...grid, start: other, end: other },
    };
    const run = async () => {
      const result = await querier.query({ query: pinned.query, time: other });
      const [warnings, infos] = [result.warnings, result.infos].map((messages) =>
        messages.map((message) => pinned.restore(message, other)),
      );
      return { ...result, warnings, infos };
    };
    yield { title: `as ${pinned.query} at ${formatDuration(other)}`, expected: moved, run };
    yield* asRange(moved, querier);
  }
}

/** An instant query must agree with the middle step of a range query around it. */
function* asRange(instant: Evaluation, querier: Querier): Generator<Attempt> {
  const { query, type, ordered, messages, grid } = instant;
  if (messages.fail || type === 'string' || type === 'matrix' || KNOWS_RANGE.test(query)) return;
  const range = { start: grid.end - MINUTE, end: grid.end + MINUTE, step: MINUTE };
  const expected: Evaluation = { ...instant, type: 'matrix', ordered: false, messages: {} };
  yield {
    title: `as a range query of ${query} around ${formatDuration(grid.end)}`,
    // Where an order is expected, which series come out may depend on it, so only success counts.
    expected: ordered ? { ...expected, series: new Map() } : expected,
    async run() {
      const result = await querier.queryRange({ query, ...range });
      return ordered ? { ...result, series: [] } : onlyAt(result, grid.end);
    },
  };
}

function onlyAt(result: Result, time: number): Result {
  const series = result.series.map(({ labels, times, values, histograms = [] }) => ({
    labels,
    times: times.filter((at) => at === time),
    values: values.filter((_, i) => times[i] === time),
    histograms: histograms.filter((point) => point.time === time),
  }));
  return {
    ...result,
    series: series.filter((one) => one.times.length + one.histograms.length > 0),
  };
}
