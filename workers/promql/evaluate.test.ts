import { beforeAll, describe, expect, it } from 'vitest';
import { evaluateInstant, evaluateRange } from './evaluate';
import { readerOf } from './testing/random-series';

const MINUTE = 60_000;
const HOUR = { start: 0, end: 60 * MINUTE, step: MINUTE };

/** Would take days: every one of 86,400 windows holds 86,400 samples, and so at three levels. */
const ENDLESS = 'sum(deriv(deriv(deriv(level[1d:1s])[1d:1s])[1d:1s]))';

let reader;
beforeAll(async () => {
  const times = Float64Array.from({ length: 61 }, (_, i) => i * MINUTE);
  reader = await readerOf(
    Array.from({ length: 20 }, (_, tank) => ({
      labels: { __name__: 'level', tank: `t${tank}`, row: `r${tank % 2}` },
      samples: { times, values: times.map((time) => tank + time / MINUTE) },
    })),
  );
});

const refusal = (kind: string, message: RegExp) => ({
  kind,
  message: expect.stringMatching(message),
});

describe('limits', () => {
  it('counts the samples that are held, not those that stream past', async () => {
    const options = { maxSamples: 300 };
    for (const query of ['sum by (row) (rate(level[5m]))', 'count(topk(1, level))']) {
      const { series } = await evaluateRange(reader, { query, ...HOUR }, options);
      expect(series).not.toEqual([]);
    }
    for (const query of [
      'level',
      'sum(level + level)',
      'quantile(0.5, level)',
      'count(topk(20, level))',
    ]) {
      await expect(evaluateRange(reader, { query, ...HOUR }, options)).rejects.toMatchObject(
        refusal('limit', /over 300\. Select fewer series/),
      );
    }
  });

  it('gives back what a finished operand held', async () => {
    const one = 'level{tank="t1"}';
    const terms = [
      `${one} + ${one}`,
      `${one} or ${one}`,
      `${one} and ${one}`,
      `${one} + fill(0) ${one}`,
    ];
    terms.push(
      `quantile(0.5, ${one})`,
      `topk(1, ${one})`,
      `count_values("v", ${one} * 0)`,
      `info(${one})`,
    );
    terms.push(`histogram_quantile(0.5, label_replace(${one}, "le", "+Inf", "", ""))`);
    for (const term of terms) {
      const query = Array(12).fill(`scalar(${term})`).join(' + ');
      const { series } = await evaluateRange(reader, { query, ...HOUR }, { maxSamples: 300 });
      expect(series[0].values, term).toHaveLength(61);
    }
  });

  it('allows 11,000 steps, and names a step that fits', async () => {
    const request = { query: '1', start: 0, end: 11_000_000, step: 1000 };
    expect((await evaluateRange(reader, request)).series[0].values).toHaveLength(11_001);
    await expect(evaluateRange(reader, { ...request, end: 30_000_000 })).rejects.toMatchObject(
      refusal('limit', /11,000 points per timeseries\. Use a step of 3s or more/),
    );
  });

  it.each([
    ['count_over_time(level[100y:1ms])', /Give it a larger step/],
    [
      'label_join('.repeat(21) + 'level{tank="t1"}' + ', "tank", "", "tank", "tank")'.repeat(21),
      /The label tank would be over 1,048,576 characters/,
    ],
  ])('refuses what could never fit: %.40s', async (query, message) => {
    await expect(evaluateInstant(reader, { query, time: 0 })).rejects.toMatchObject(
      refusal('limit', message),
    );
  });

  it.each([
    { step: 0 },
    { step: NaN },
    { end: -1 },
    { start: NaN },
    { lookback: -1 },
    { timeout: NaN },
  ])('refuses a request with %o', async (change) => {
    const request = { query: 'level', ...HOUR, ...change };
    await expect(evaluateRange(reader, request)).rejects.toMatchObject({ kind: 'input' });
  });

  it('stops an endless query at its timeout', async () => {
    await expect(
      evaluateInstant(reader, { query: ENDLESS, time: 0, timeout: 30 }),
    ).rejects.toMatchObject(refusal('timeout', /after 30ms\. .* longer timeout/));
  });

  it.each([ENDLESS, 'mad_over_time(vector(time())[100d:1s])'])(
    'lets a cancel into %s',
    async (query) => {
      const controller = new AbortController();
      const running = evaluateRange(reader, { query, ...HOUR }, {}, { signal: controller.signal });
      setImmediate(() => controller.abort());
      await expect(running).rejects.toMatchObject({ kind: 'canceled' });
      const { series } = await evaluateInstant(reader, { query: 'count(level)', time: 0 });
      expect([...series[0].values]).toEqual([20]);
    },
  );
});

it('looks back as far as the query says', async () => {
  const count = async (lookback?: number) =>
    (await evaluateInstant(reader, { query: 'level', time: 70 * MINUTE, lookback })).series.length;
  expect([await count(), await count(10 * MINUTE), await count(10 * MINUTE + 1)]).toEqual([
    0, 0, 20,
  ]);
});

it('goes on where it paused, over a subquery that is evaluated in pieces', async () => {
  const query = 'sum_over_time(vector(time())[10h:1s])';
  const request = { query, start: 600 * MINUTE, end: 1200 * MINUTE, step: MINUTE };
  const [{ times, values }] = (await evaluateRange(reader, request)).series;
  expect(times).toHaveLength(601);
  expect(values).toEqual(times.map((time) => 36_000 * (time / 1000) - (36_000 * 35_999) / 2));
});

it.each([
  ['quantile_over_time(0.25, vector(time())[600001s:1s])', (time: number) => time - 450_000],
  ['mad_over_time(vector(time())[600001s:1s])', () => 150_000],
  ['min_over_time(vector(time())[600001s:1s])', (time: number) => time - 600_000],
  ['delta(vector(time())[600001s:1s])', () => expect.closeTo(600_001)],
])('goes on where it paused, within the huge windows of %s', async (query, expected) => {
  const request = { query, start: 0, end: 2 * MINUTE, step: MINUTE };
  const [{ values }] = (await evaluateRange(reader, request)).series;
  expect([...values]).toEqual([0, 60, 120].map(expected));
});

it('tells what each node gave and read', async () => {
  const query = 'sum by (row) (rate(level[5m])) > scalar(min(level))';
  const { stats } = await evaluateRange(reader, { query, ...HOUR, profile: true });
  const nodes = stats.nodes.map(({ span, series, fragmentsRead }) => [
    query.slice(span.from, span.to),
    series,
    fragmentsRead,
  ]);
  expect(nodes).toEqual([
    [query, 0, 2],
    ['sum by (row) (rate(level[5m]))', 2, 1],
    ['rate(level[5m])', 20, 1],
    ['level[5m]', 20, 1],
    ['scalar(min(level))', 1, 1],
    ['min(level)', 1, 1],
    ['level', 20, 1],
  ]);
  expect(stats.samplesRead).toBe(2 * 20 * 61);
});

it('lists ten annotations of a kind, and counts the rest', async () => {
  const query = 'histogram_quantile(time() + 2, level)';
  const { warnings } = await evaluateRange(reader, { query, ...HOUR });
  expect(warnings).toHaveLength(11);
  expect(warnings.at(-1)).toBe('52 more warning annotations omitted');
});
