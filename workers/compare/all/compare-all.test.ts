import { describe, expect, it } from 'vitest';
import { createEngine } from '../../engine/engine';
import type { Labels } from '../../model/labels';
import type { Task } from '../../model/task';
import { HOUR, MINUTE } from '../../model/time';
import { createMemoryStore } from '../../persist/memory';
import type { AllRequest } from './findings';
import { allReportJson, allReportText, describePattern } from './report';

interface Sample {
  labels: Labels;
  time: number;
  value: number;
}
type Change = (sample: Sample) => Sample | Sample[];

const START = 100 * HOUR;
const RANGE = { start: START, end: START + HOUR };
const names = { left: 'L', right: 'R' };
const wording = { names, time: (time: number) => `${Math.floor((time - START) / MINUTE)}m` };
const REFS = {
  left: { kind: 'local', db: 'left' },
  right: { kind: 'local', db: 'right' },
} as const;

/** An hour of three metrics on three hosts, each host scraped at its own moment of the minute. */
const DUMP = Object.entries({
  hits_total: (i: number, host: number) => i * (i + host),
  load: (i: number, host: number) => 2 + Math.sin(i + host),
  up: () => 1,
}).flatMap(([__name__, valueAt]) =>
  [0, 1, 2].flatMap((host) =>
    Array.from({ length: 60 }, (_, i): Sample => ({
      labels: { __name__, host: `h${host}` },
      time: START + i * MINUTE + host * 7123,
      value: valueAt(i, host),
    })),
  ),
);

async function compare(
  change: Change,
  request: Partial<AllRequest> = {},
  task?: Task,
  left = DUMP,
) {
  const engine = await createEngine(createMemoryStore());
  for (const [db, samples] of Object.entries({ left, right: left.flatMap(change) })) {
    const series = samples.map(({ labels, time, value }) => ({
      labels,
      samples: { times: Float64Array.of(time), values: Float64Array.of(value) },
    }));
    await engine.writeSeries({ db, series });
  }
  return engine.compareAll(REFS, { ...RANGE, ...request }, task);
}

const minuteOf = ({ time }: Sample) => Math.floor((time - START) / MINUTE);
const isAt = (sample: Sample, name: string, minute: number) =>
  sample.labels.__name__ === name && sample.labels.host === 'h1' && minuteOf(sample) === minute;
const relabel = (sample: Sample, labels: Labels) => ({
  ...sample,
  labels: { ...sample.labels, ...labels },
});

const threeFaults: Change = (sample) => {
  if (isAt(sample, 'up', 7)) return [];
  if (isAt(sample, 'load', 9)) return { ...sample, value: sample.value * (1 + 1e-15) };
  return isAt(sample, 'hits_total', 3) ? [sample, relabel(sample, { host: 'new' })] : sample;
};

it('finds a lost sample, an extra series and the smallest change, and sees no pattern', async () => {
  const found = await compare(threeFaults);
  expect(found).toMatchObject({
    outcome: 'different',
    checked: { metrics: 3, series: 10, samples: 541 },
    patterns: [],
    metrics: [
      { name: 'hits_total', onlyLeft: 0, onlyRight: 1, different: 0 },
      { name: 'load', onlyLeft: 0, onlyRight: 0, different: 1 },
      { name: 'up', onlyLeft: 1, onlyRight: 0, different: 0 },
    ],
  });
  const report = { ...found, names, about: names };
  expect(allReportText(report)).toContain(
    '- up: 1 sample only in L\n  - up{host="h1"}: first at 1970-01-05T04:07:07.123Z, L has 1 and R has no sample',
  );
  expect(JSON.parse(allReportJson(report)).metrics[2].examples).toMatchObject([
    { labels: { host: 'h1' }, first: { time: 360_427.123, left: '1', right: null } },
  ]);
});

it.each<[Partial<AllRequest>, string, string[]]>([
  [{ relative: 1e-9 }, 'different', ['hits_total', 'up']],
  [{ match: '{__name__=~"up|load", host="h1"}' }, 'different', ['load', 'up']],
  [{ match: '{host="h0"}' }, 'same', []],
  [{ start: START + 10 * MINUTE }, 'same', []],
  [{ match: 'other' }, 'empty', []],
])('under %j the outcome is %s', async (request, outcome, metrics) => {
  const found = await compare(threeFaults, request);
  expect([found.outcome, found.metrics.map(({ name }) => name)]).toEqual([outcome, metrics]);
});

describe('a pattern', () => {
  it.each<[Change, string, string]>([
    [
      (one) => (minuteOf(one) >= 20 && minuteOf(one) < 30 ? [] : one),
      'A stretch of time is missing from R',
      '90 samples of 9 series from 20m to 29m',
    ],
    [(one) => ({ ...one, time: one.time + 2 * HOUR }), 'The clock is shifted by 2h', '2h later'],
    [(one) => ({ ...one, time: one.time - MINUTE }), 'The clock is shifted by 1m', '1m earlier'],
    [
      (one) => ({ ...one, time: one.time - (one.time % 1000) }),
      'The timestamps are rounded',
      'up to',
    ],
    [
      (one) => relabel(one, { __name__: `${one.labels.__name__}_value`, db: 'x' }),
      '3 metrics are renamed',
      '`load` as `load_value`',
    ],
    [
      (one) => relabel(one, { dc: 'north', replica: '0' }),
      'R has the extra labels `dc`, `replica`',
      '9 series pair',
    ],
    [
      (one) => relabel(one, { host: `${one.labels.host}:9100` }),
      'The two sides differ in the label `host`',
      '9 series pair',
    ],
    [(one) => ({ ...one, value: +one.value.toFixed(3) }), 'Values are rounded', 'of 0.001 covers'],
    [(one) => ({ ...one, value: Math.fround(one.value) }), 'Values are rounded', 'of 1e-7 covers'],
  ])('%# is named', async (change, title, detail) => {
    const { patterns } = await compare(change);
    expect(patterns.map((pattern) => describePattern(pattern, wording))).toEqual([
      { title, detail: expect.stringContaining(detail) },
    ]);
  });

  it.each<Change>([
    (one) => ({ ...one, value: one.value * 1.5 + 1 }),
    (one) => ((one.time * 31 + one.labels.__name__.length * 5) % 23 === 0 ? [] : one),
    (one) => (one.labels.__name__ === 'load' ? [] : one),
  ])('is not seen in other differences, %#', async (change) => {
    expect(await compare(change)).toMatchObject({ outcome: 'different', patterns: [] });
  });
});

it('holds each replica against the dump once its label is ignored', async () => {
  const replicated: Change = (one) => [
    relabel(one, { replica: 'a' }),
    ...(isAt(one, 'up', 5) ? [] : [relabel(one, { replica: 'b' })]),
  ];
  expect((await compare(replicated, { ignore: ['replica'] })).metrics).toMatchObject([
    { name: 'up', onlyLeft: 1, examples: [{ labels: { replica: 'b' } }] },
  ]);
});

it('pairs buckets whose bounds are spelled differently, and says so', async () => {
  const buckets = DUMP.map((one) => relabel(one, { le: '1' }));
  expect(await compare((one) => relabel(one, { le: '1.0' }), {}, {}, buckets)).toMatchObject({
    outcome: 'same',
    notes: [{ text: expect.stringContaining('only in spelling') }],
  });
});

it('stops when canceled', async () => {
  const stop = new AbortController();
  const task = { signal: stop.signal, onProgress: () => stop.abort() };
  await expect(compare((one) => one, {}, task)).rejects.toMatchObject({ kind: 'canceled' });
});
