import { formatCount } from '../model/counts';
import { FerulaError } from '../model/errors';
import type { Result } from '../model/result';
import type { SeriesReader } from '../model/scan';
import type { InstantQuery, QueryOptions, RangeQuery } from '../model/source';
import { throwIfCanceled, type Task } from '../model/task';
import { formatDuration } from '../model/time';
import { settingsOf, type EngineOptions, type Settings } from './options';
import { textOf } from './plan/arguments';
import { findBucketless } from './plan/bucketless';
import { createScope } from './plan/dispatch';
import { collectMatrix, collectVector, sortByLabels } from './plan/results';
import { Annotations } from './runtime/annotations';
import { Meter } from './runtime/meter';
import { Profile } from './runtime/profile';
import type { Query, Scope } from './runtime/scope';
import { scalarAsVector } from './runtime/vector';
import { unwrap, type Expr } from './syntax/ast';
import { parse } from './syntax/parse';
import { TYPE_NAMES } from './syntax/types';

type Answer = Pick<Result, 'type' | 'series' | 'text'>;

/** Evaluates an expression at one time. The result's arrays are the caller's. */
export async function evaluateInstant(
  reader: SeriesReader,
  request: InstantQuery,
  options: EngineOptions = {},
  task?: Task,
): Promise<Result> {
  const time = wholeTime('time', request.time);
  const times = { start: time, end: time, step: 0 };
  return run(reader, request, times, settingsOf(options, request), task, async (scope, expr) => {
    const { type } = expr;
    if (type === 'string') return { type, series: [], text: { time, value: textOf(expr) } };
    if (type === 'matrix') return { type, series: await collectMatrix(scope, unwrap(expr)) };
    return { type, series: await collectVector(scope, await asVector(scope, expr)) };
  });
}

/** Evaluates an expression at every step. Series come in label order, and may share `times`. */
export async function evaluateRange(
  reader: SeriesReader,
  request: RangeQuery,
  options: EngineOptions = {},
  task?: Task,
): Promise<Result> {
  const settings = settingsOf(options, request);
  return run(reader, request, stepsOf(request, settings), settings, task, async (scope, expr) => {
    if (expr.type === 'matrix' || expr.type === 'string') {
      throw new FerulaError(
        'parse',
        `invalid expression type "${TYPE_NAMES[expr.type]}" for range query, must be Scalar or instant Vector`,
        { span: expr.span, code: 'not-graphable' },
      );
    }
    const vector = await sortByLabels(scope, await asVector(scope, expr));
    return { type: 'matrix', series: await collectVector(scope, vector) };
  });
}

async function run(
  reader: SeriesReader,
  { query: text, profile: profiles }: QueryOptions,
  request: Query['request'],
  settings: Settings,
  task: Task | undefined,
  answer: (scope: Scope, expr: Expr) => Promise<Answer>,
): Promise<Result> {
  throwIfCanceled(task?.signal);
  const began = performance.now();
  const meter = new Meter(settings, task?.signal);
  const expr = parse(text, settings.dialect);
  const root = unwrap(expr);
  const totals = { fragmentsRead: 0, fragmentsTotal: 0, samplesRead: 0 };
  const query: Query = {
    ...settings,
    reader,
    request,
    meter,
    totals,
    annotations: new Annotations(),
    profile: profiles ? new Profile(totals) : undefined,
    bucketless: findBucketless(root),
    outermost: root.kind === 'subquery' ? unwrap(root.operand) : root,
  };
  const { start, end, step } = request;
  const count = step === 0 ? 1 : Math.floor((end - start) / step) + 1;
  const found = await answer(createScope(query, { start, step, count }), expr);
  meter.checkDeadline();
  return {
    ...found,
    ...query.annotations.render(text, settings.maxAnnotations),
    stats: {
      ...totals,
      milliseconds: performance.now() - began,
      ...(query.profile && { nodes: query.profile.nodes }),
    },
  };
}

async function asVector(scope: Scope, expr: Expr) {
  if (expr.type === 'vector') return scope.vector(expr);
  return scalarAsVector(scope, await scope.scalar(expr));
}

function stepsOf(request: RangeQuery, { maxPoints }: Settings): Query['request'] {
  const start = wholeTime('start', request.start);
  const end = wholeTime('end', request.end);
  const step = Math.floor(request.step);
  if (end < start) throw new FerulaError('input', 'end timestamp must not be before start time');
  if (!(step > 0 && step < Infinity)) {
    throw new FerulaError('input', `The step is ${request.step}. Give one of 1 ms or more.`);
  }
  if (Math.floor((end - start) / step) > maxPoints) {
    const enough = formatDuration(Math.ceil((end - start) / maxPoints / 1000) * 1000);
    throw new FerulaError(
      'limit',
      `exceeded maximum resolution of ${formatCount(maxPoints)} points per timeseries. Use a step of ${enough} or more, or shorten the range.`,
      { code: 'too-many-points' },
    );
  }
  return { start, end, step };
}

function wholeTime(name: string, time: number): number {
  if (Number.isFinite(time) && Math.abs(time) <= Number.MAX_SAFE_INTEGER) return Math.floor(time);
  throw new FerulaError('input', `The ${name} is ${time}. Give it in milliseconds since 1970.`);
}
