import { describe, expect, it } from 'vitest';
import { FerulaError } from '../../workers/model/errors';
import { formatLabels, METRIC_NAME } from '../../workers/model/labels';
import { formatValue } from '../../workers/model/numbers';
import type { Result } from '../../workers/model/result';
import type { RawSeries } from '../../workers/model/scan';
import type { RangeQuery, Source } from '../../workers/model/source';
import { dialectOf } from '../../workers/promql/dialect';
import { evaluateInstant, evaluateRange } from '../../workers/promql/evaluate';
import { randomRequest } from '../../workers/promql/testing/random-requests';
import { randomSeries, readerOf } from '../../workers/promql/testing/random-series';
import { createRemoteSource } from '../../workers/remote/source';
import { startPrometheus } from '../servers';

/**
 * A longer search: `FERULA_DIFFERENTIAL_SEEDS=1,2,3 FERULA_DIFFERENTIAL_CASES=20000`. It can meet
 * faults of Prometheus 2.42 that the dialect does not reproduce. That version reads the wrong time
 * for an `@` inside a subquery whose first step is the query's own start. And when a range's end
 * falls between steps, it evaluates subqueries up to that end, and can fail on data that no step uses.
 */
const SEEDS = (process.env.FERULA_DIFFERENTIAL_SEEDS ?? '1').split(',').map(Number);
const CASES = Number(process.env.FERULA_DIFFERENTIAL_CASES ?? 1000);

const TOLERANCE = 1e-9;

/** Terms that cancel leave this much behind when they are added in another order. */
const NOISE = 1e-12;

function openMetricsOf(all: RawSeries[]): string {
  const lines = all.flatMap(({ labels, samples: { times, values } }) => {
    const { [METRIC_NAME]: name, ...tags } = labels;
    const pairs = Object.entries(tags).map(([key, text]) => `${key}="${text}"`);
    return Array.from(
      times,
      (time, i) => `${name}{${pairs}} ${formatValue(values[i])} ${time / 1000}\n`,
    );
  });
  return `${lines.join('')}# EOF\n`;
}

/** A refusal is an answer too, but a crash is not. */
async function ask(source: Pick<Source, 'query' | 'queryRange'>, request: RangeQuery) {
  const { query, end: time, step } = request;
  try {
    return await (step === 0 ? source.query({ query, time }) : source.queryRange(request));
  } catch (error) {
    if (error instanceof FerulaError) return error;
    throw error;
  }
}

function agree(a: number, b: number): boolean {
  if (!Number.isFinite(a) || !Number.isFinite(b)) return Object.is(a, b);
  return Math.abs(a - b) <= TOLERANCE * Math.abs(b) + NOISE;
}

function firstDifference(ours: Result | Error, theirs: Result | Error): string | undefined {
  if (ours instanceof Error)
    return theirs instanceof Error ? undefined : `only we fail: ${ours.message}`;
  if (theirs instanceof Error) return `only Prometheus fails: ${theirs.message}`;
  const outline = ({ type, series }: Result) =>
    `${type} ${series.map(({ labels }) => formatLabels(labels)).sort()}`;
  if (outline(ours) !== outline(theirs)) return `${outline(ours)} against ${outline(theirs)}`;
  const byName = new Map(ours.series.map((series) => [formatLabels(series.labels), series]));
  for (const { labels, times, values } of theirs.series) {
    const name = formatLabels(labels);
    const own = byName.get(name);
    if (own?.times.join() !== times.join()) return `${name} is at ${own?.times} against ${times}`;
    const at = values.findIndex((value, i) => !agree(own.values[i], value));
    if (at >= 0) return `${name} at ${times[at]} is ${own.values[at]} against ${values[at]}`;
  }
  return undefined;
}

/** Prometheus 3.5 alone refuses a k of NaN only once it meets a series. Dialects leave such slips out. */
function isLateCheck(version: string, ours: Result | Error, theirs: Result | Error): boolean {
  const isRefused = ours instanceof Error && ours.message === 'Scalar value NaN overflows int64';
  return version.startsWith('3.5.') && isRefused && 'series' in theirs && !theirs.series.length;
}

describe.each(SEEDS)('on the data of seed %i', (seed) => {
  it(
    'answers and refuses as Prometheus does',
    { timeout: 60 * CASES },
    async ({ onTestFinished }) => {
      const data = randomSeries(seed);
      const server = await startPrometheus({ openMetrics: openMetricsOf(data) });
      onTestFinished(() => server.stop());
      const { version } = (await (await fetch(`${server.url}/api/v1/status/buildinfo`)).json())
        .data;
      const remote = createRemoteSource({ url: server.url, product: 'prometheus', version });
      const reader = await readerOf(data);
      const options = { dialect: dialectOf(version) };
      const local = {
        query: (request) => evaluateInstant(reader, request, options),
        queryRange: (request) => evaluateRange(reader, request, options),
      };

      const differences = [];
      let answered = 0;
      let refused = 0;
      for (let i = 0; i < CASES; i++) {
        const request = randomRequest(seed * 1e6 + i);
        const [theirs, ours] = await Promise.all([ask(remote, request), ask(local, request)]);
        const difference = firstDifference(ours, theirs);
        if (difference && !isLateCheck(version, ours, theirs))
          differences.push(`${JSON.stringify(request)}: ${difference}`);
        if (ours instanceof Error) refused++;
        else if (ours.series.length > 0) answered++;
      }
      expect(differences).toEqual([]);
      expect(answered).toBeGreaterThan(CASES / 2);
      expect(refused).toBeGreaterThan(CASES / 20);
    },
  );
});
