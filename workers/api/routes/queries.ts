import { isKind } from '../../model/errors';
import type { Result } from '../../model/result';
import type { QueryOptions } from '../../model/source';
import { dialectOf } from '../../promql/dialect';
import { format } from '../../promql/syntax/format';
import { HttpError } from '../failures';
import { invalidParameter, missingParameter } from '../parameters';
import { resultResponse, success, truncate } from '../responses';
import { GET_OR_POST, type Call, type Route } from '../route';

export const QUERY_ROUTES: Route[] = [
  {
    methods: GET_OR_POST,
    paths: ['/query'],
    answer(call) {
      const { engine, parameters, source, task } = call;
      const time = parameters.time('time') ?? Date.now();
      return evaluate(call, (options) => engine.query(source, { ...options, time }, task));
    },
  },
  {
    methods: GET_OR_POST,
    paths: ['/query_range'],
    answer(call) {
      const { engine, source, task } = call;
      const range = readRange(call);
      return evaluate(call, (options) => engine.queryRange(source, { ...options, ...range }, task));
    },
  },
  {
    methods: GET_OR_POST,
    paths: ['/format_query'],
    answer: ({ parameters, source }) =>
      success(format(parameters.text('query') ?? '', dialectOf(source.dialect))),
  },
];

function readRange({ parameters }: Call) {
  const start = parameters.time('start') ?? missingParameter('start');
  const end = parameters.time('end') ?? missingParameter('end');
  if (end < start) throw invalidParameter('end', 'end timestamp must not be before start time');
  const step = parameters.duration('step') ?? missingParameter('step');
  if (step <= 0) throw invalidParameter('step', 'it must be 1ms or more');
  return { start, end, step };
}

async function evaluate(call: Call, run: (options: QueryOptions) => Promise<Result>) {
  const { parameters, version } = call;
  const limit = version.has('queryLimit') ? parameters.limit() : undefined;
  const result = await run({
    query: parameters.text('query') ?? '',
    timeout: readTimeout(call),
    lookback: readLookback(call),
  }).catch(blameParameters);

  const { items: series, warnings: truncated } = truncate(result.series, limit);
  const { warnings, infos } = annotationsOf(result, call);
  return resultResponse({ ...result, series, warnings: [...warnings, ...truncated], infos });
}

function blameParameters(error: unknown): never {
  if (isKind(error, 'limit') && error.detail.code === 'too-many-points') {
    throw new HttpError(400, error.message);
  }
  throw isKind(error, 'parse') ? invalidParameter('query', error.message) : error;
}

/** To Prometheus, a timeout of zero has already run out. */
function readTimeout({ parameters }: Call): number | undefined {
  const timeout = parameters.duration('timeout');
  if (timeout === undefined || timeout > 0) return timeout;
  throw new HttpError(503, 'query timed out before it began. Give a timeout of 1ms or more.');
}

/** `lookback-delta` is openGemini's spelling. Zero or less means the default, as in Prometheus. */
function readLookback({ parameters, version }: Call): number | undefined {
  const lookback =
    parameters.duration('lookback-delta') ??
    (version.has('lookbackDelta') ? parameters.duration('lookback_delta') : undefined);
  return lookback !== undefined && lookback > 0 ? lookback : undefined;
}

function annotationsOf({ warnings, infos }: Result, { version }: Call) {
  if (version.has('infos')) return { warnings, infos };
  return { warnings: version.has('annotations') ? [...warnings, ...infos] : [], infos: [] };
}
