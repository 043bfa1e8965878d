import { expect, it } from 'vitest';
import { isKind } from '../model/errors';
import type { SeriesReader } from '../model/scan';
import type { RangeQuery } from '../model/source';
import { dialectOf } from './dialect';
import { evaluateRange } from './evaluate';
import type { EngineOptions } from './options';
import { randomRequest } from './testing/random-requests';
import { randomSeries, readerOf, SPAN, START } from './testing/random-series';

/** Gives each series its own `times`, so that nothing that depends on them can be reused. */
const unshared = (reader: SeriesReader): SeriesReader => ({
  async select(...selection) {
    const set = await reader.select(...selection);
    const samples = (series: number) => {
      const own = set.samples(series);
      return { ...own, times: own.times.slice(), constant: undefined };
    };
    return { ...set, column: (name) => set.column(name), labels: (i) => set.labels(i), samples };
  },
});

/** The series with every digit of their values, or that the query was refused. */
async function outcome(reader: SeriesReader, request: RangeQuery, options: EngineOptions) {
  try {
    const { series } = await evaluateRange(reader, request, options);
    return series.map(
      ({ labels, times, values }) => `${JSON.stringify(labels)} ${times} ${values}`,
    );
  } catch (error) {
    if (isKind(error, 'execution') || isKind(error, 'parse')) return 'refused';
    throw error;
  }
}

async function countAgreements(reader: SeriesReader, requests: RangeQuery[], version: string) {
  const dialect = dialectOf(version);
  let answered = 0;
  for (const request of requests) {
    const fast = await outcome(reader, request, { dialect });
    const plain = await outcome(unshared(reader), request, { dialect, fastPaths: false });
    expect(fast, JSON.stringify(request)).toEqual(plain);
    if (fast !== 'refused' && fast.length > 0) answered++;
  }
  return answered;
}

it.each(['2.42', '3.14'])('gives the plain answer to any query, as %s', async (version) => {
  const requests = Array.from({ length: 500 }, (_, i) =>
    randomRequest(i + 1000 * Number(version[0])),
  );
  const reader = await readerOf(randomSeries(Number(version[0])));
  const ranges = requests.filter(({ step }) => step > 0);
  expect(await countAgreements(reader, ranges, version)).toBeGreaterThan(150);
});

it.each(['2.42', '3.14'])('slides windows of any width by any step, as %s', async (version) => {
  const functions = [
    'rate(',
    'increase(',
    'delta(',
    'irate(',
    'idelta(',
    'min_over_time(',
    'max_over_time(',
  ];
  for (const share of ['0', '0.3', '0.9', '1', 'time() % 7 / 7']) {
    functions.push(`quantile_over_time(${share}, `);
  }
  const requests = functions.flatMap((call) =>
    ['heat[20s]', 'heat[10m]', 'load[4m]', 'requests_total[2m]', 'requests_total[1h]'].flatMap(
      (range) =>
        [7000, 45_000, 400_000].map((step) => ({
          query: `${call}${range})`,
          start: START - 60_000,
          end: START + SPAN + 300_000,
          step,
        })),
    ),
  );
  const reader = await readerOf(randomSeries(10 + Number(version[0])));
  expect(await countAgreements(reader, requests, version)).toBeGreaterThan(140);
});
