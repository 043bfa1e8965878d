import { formatCount } from '../../model/counts';
import { FerulaError, isKind } from '../../model/errors';
import type { Source } from '../../model/source';
import type { Task } from '../../model/task';
import { formatDuration, type TimeRange } from '../../model/time';
import { dependsOnRange } from '../../promql/syntax/range-dependence';
import type { Definition, Rule } from '../rule';
import type { Piece, Steps } from './runner';

export type Querier = Pick<Source, 'query' | 'queryRange'>;

const STEPS_PER_QUERY = 10_000;
const MOST_STEPS = 1_100_000;

/** The evaluations in the range. They are counted from `origin`, and held back by the group's offset. */
export function stepsOf(
  { interval, queryOffset }: Definition,
  range: TimeRange,
  origin: number,
): Steps {
  const first = origin - queryOffset;
  const start = first + Math.ceil((range.start - first) / interval) * interval;
  const count = Math.max(0, Math.floor((range.end - start) / interval) + 1);
  if (count > MOST_STEPS) {
    const enough = formatDuration(Math.ceil((range.end - start) / MOST_STEPS / 1000) * 1000);
    throw new FerulaError(
      'limit',
      `That is ${formatCount(count)} evaluations, and the limit is ${formatCount(MOST_STEPS)}. Give the group an interval of ${enough} or more.`,
    );
  }
  return { start, step: interval, count };
}

/** One instant query, or one range query. An expression that fails on this data gives a failed piece. */
export async function ask(
  source: Querier,
  query: string,
  steps: Steps,
  task: Task,
): Promise<Piece> {
  const { start, step, count } = steps;
  try {
    const { series } = await (count === 1
      ? source.query({ query, time: start }, task)
      : source.queryRange({ query, start, end: start + (count - 1) * step, step }, task));
    return { ...steps, series };
  } catch (error) {
    if (!isKind(error, 'execution') && !isKind(error, 'limit')) throw error;
    return { ...steps, series: [], failure: error.message };
  }
}

/**
 * What an instant query at each step would give, in as few range queries as can tell. A range
 * fails whole where a rule fails only at some steps, so it is halved until those are found; more
 * than `retries` such queries, and the rule is given up.
 */
export async function* askInPieces(
  source: Querier,
  rule: Rule,
  steps: Steps,
  retries: number,
  task: Task,
) {
  const { query } = rule.definition;
  const { step } = steps;

  async function* narrow(start: number, count: number): AsyncGenerator<Piece> {
    const piece = await ask(source, query, { start, step, count }, task);
    if (piece.failure === undefined || count === 1) return yield piece;
    if (retries-- <= 0) throw new FerulaError('execution', piece.failure);
    const half = count >> 1;
    yield* narrow(start, half);
    yield* narrow(start + half * step, count - half);
  }

  const isInstantOnly = rule.expr && (dependsOnRange(rule.expr) || /\bstep\s*\(/.test(query));
  const size = isInstantOnly ? 1 : STEPS_PER_QUERY;
  for (let done = 0; done < steps.count; done += size) {
    yield* narrow(steps.start + done * step, Math.min(size, steps.count - done));
  }
}
