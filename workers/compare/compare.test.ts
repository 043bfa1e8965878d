import { describe, expect, it } from 'vitest';
import { createEngine } from '../engine/engine';
import type { Labels } from '../model/labels';
import { createMemoryStore } from '../persist/memory';
import { readTolerance, readQueryList, type CompareRequest } from './comparison';
import { describeCause, verdict } from './describe';
import { reportJson, reportText } from './report';

const MINUTE = 60_000;
const STEPS = { start: 0, end: 3 * MINUTE, step: MINUTE };
const wording = { names: { left: 'L', right: 'R' }, time: (time: number) => `${time / MINUTE}m` };

type Data = [labels: Labels, valueEachMinute: number[]][];

async function engineWith(left: Data, right: Data) {
  const engine = await createEngine(createMemoryStore());
  for (const [db, data] of Object.entries({ left, right })) {
    const series = data.map(([labels, values]) => ({
      labels: { __name__: 'm', ...labels },
      samples: {
        times: Float64Array.from(values, (_, i) => i * MINUTE),
        values: Float64Array.from(values),
      },
    }));
    await engine.writeSeries({ db, series });
  }
  return engine;
}

const refs = (dialect?: string) =>
  ({
    left: { kind: 'local', db: 'left', dialect },
    right: { kind: 'local', db: 'right' },
  }) as const;

async function compare(
  left: Data,
  right: Data,
  request: Partial<CompareRequest> = {},
  dialect?: string,
) {
  const engine = await engineWith(left, right);
  return engine.compare(refs(dialect), { query: 'm', ...STEPS, ...request });
}

describe('the verdict', () => {
  it('counts each kind, and puts the worst first', async () => {
    const found = await compare(
      [
        [{ i: 'same' }, [NaN, Infinity, 0]],
        [{ i: 'near' }, [100, 100]],
        [{ i: 'far' }, [1, 1, 1]],
        [{ j: 'alone' }, [1]],
      ],
      [
        [{ i: 'same' }, [NaN, Infinity, -0]],
        [{ i: 'near' }, [100, 101]],
        [{ i: 'far' }, [1, 1, 9]],
      ],
    );
    expect(verdict(found, wording)).toBe('1 of 4 series matches; 2 differ from 1m; 1 is only in L');
    expect(found.series.map(({ labels }) => labels.i ?? labels.j)).toEqual([
      'far',
      'near',
      'alone',
      'same',
    ]);
    expect(found.series[0]).toMatchObject({
      first: { time: 2 * MINUTE, left: 1, right: 9 },
      differing: 2,
      points: 4,
    });
  });

  it.each([
    [{}, 'different'],
    [{ absolute: 1 }, 'same'],
    [{ absolute: 0.9 }, 'different'],
    [{ relative: 0.01 }, 'same'],
    [{ relative: 0.009 }, 'different'],
    [{ query: 'absent_metric' }, 'empty'],
  ])('of 100 against 101 under %j is %s', async (request, outcome) => {
    expect((await compare([[{}, [100]]], [[{}, [101]]], request)).outcome).toBe(outcome);
  });

  it('takes no missing point for zero, whatever the tolerance', async () => {
    const found = await compare([[{}, [0, 0]]], [[{}, [0, 5]]], { query: 'm < 1', absolute: 100 });
    expect(found.series[0].first).toEqual({ time: MINUTE, left: 0, right: undefined });
  });

  it('suggests the label that keeps series apart, and then holds every replica to account', async () => {
    const left: Data = [[{ i: 'a' }, [1, 2]]];
    const right: Data = [
      [{ i: 'a', replica: '0' }, [1, 2]],
      [{ i: 'a', replica: '1' }, [1, 3]],
    ];
    expect((await compare(left, right)).suggestions).toEqual(['replica']);
    const { series } = await compare(left, right, { ignore: ['replica'] });
    expect(series.map(({ labels, status }) => [labels.replica, status])).toEqual([
      ['1', 'differs'],
      ['0', 'matches'],
    ]);
  });
});

describe('the cause', () => {
  const rising: Data = [
    [{ i: 'a' }, [10, 11, 14, 19]],
    [{ i: 'b' }, [10, 12, 18, 30]],
  ];
  const altered: Data = [rising[0], [{ i: 'b' }, [10, 12, 18, 31]]];
  const causesOf = async (...args: Parameters<typeof compare>) =>
    (await compare(...args)).causes.map(({ kind, expression }) => `${kind}: ${expression}`);

  it.each([
    'sum(rate(m[3m])) * 2',
    'max_over_time((sum(m) + 1)[2m:1m])',
    'sum(m offset -1m)',
    'sum(m @ end())',
  ])('of %s is a stored sample', async (query) => {
    const { causes } = await compare(rising, altered, { query });
    expect(causes).toHaveLength(1);
    expect(describeCause(causes[0], wording)).toEqual({
      title: 'The stored samples differ',
      detail: expect.stringContaining('`m{i="b"}`: at 3m, L has 30 and R has 31.'),
    });
  });

  it('is the innermost function that gives different values for the same samples', async () => {
    const query = 'sum(count_over_time(m[2m])) + sum(m)';
    expect(await causesOf(rising, rising, { query }, '2.42')).toEqual([
      'computing: count_over_time(m[2m])',
    ]);
  });

  it('may be both at once', async () => {
    expect(await causesOf(rising, altered, { query: 'sum_over_time(m[2m])' }, '2.42')).toEqual([
      'data: m[2m]',
      'computing: sum_over_time(m[2m])',
    ]);
  });

  it.each([
    ['count_over_time(m[2m])', ['Prometheus 2 includes a sample on the window’s left edge.']],
    ['count_over_time(m[2m:1m])', [expect.stringContaining('left edge')]],
    ['stddev(m{i="a"} * Inf)', ['Prometheus 2 gives a lone NaN or Inf a deviation of 0.']],
  ])('of %s between dialects names only the rule at work', async (query, rules) => {
    expect((await compare(rising, rising, { query }, '2.42')).causes).toMatchObject([{ rules }]);
  });

  it('may be the spelling of a bucket’s bound, which is no difference unless it is matched', async () => {
    const [left, right]: Data[] = [[[{ le: '1' }, [1]]], [[{ le: '1.0' }, [1]]]];
    expect(await compare(left, right)).toMatchObject({ outcome: 'same', notes: [{}] });
    expect((await compare(left, right, { query: 'sum(m{le="1.0"})' })).causes).toMatchObject([
      { kind: 'spelling', own: { left: 'le="1"', right: 'le="1.0"' } },
    ]);
  });

  it('may be the lookback, or a label', async () => {
    const late = { query: 'timestamp(m)', end: 6 * MINUTE };
    expect(await causesOf([[{}, [1]]], [[{}, [1]]], late, '2.42')).toEqual(['selection: m']);
    expect(await causesOf([[{}, [1]]], [[{}, [1]]], { end: 6 * MINUTE }, '2.42')).toEqual([
      'selection: m',
    ]);
    expect(await causesOf([[{}, [1]]], [[{ db: 'x' }, [1]]])).toEqual(['labels: m']);
  });
});

describe('a list', () => {
  it('goes on after a failure, and reports every query', async () => {
    const engine = await engineWith([[{}, [1, 2]]], [[{}, [1, 3]]]);
    const queries = readQueryList(
      '\uFEFF# checks\r\ncount(\r\n  m\r\n)\r\n\r\nm +\r\nm\r\nother\r\n',
    );
    const entries = await engine.compareList(refs(), { queries, ...STEPS });
    const report = {
      ...STEPS,
      absolute: 0,
      relative: 0,
      ignore: [],
      entries,
      names: wording.names,
      about: wording.names,
    };
    expect(reportText(report)).toMatch(
      /^1 of 4 queries matches; 1 differs; 1 has nothing to compare; 1 failed\./,
    );
    expect(JSON.parse(reportJson(report)).queries).toMatchObject([
      { query: 'count(\n  m\n)', outcome: 'same' },
      { outcome: 'error', error: expect.stringMatching(/^In (left|right): /) },
      {
        outcome: 'different',
        series: [{ first: { time: '1970-01-01T00:01:00Z', left: '2', right: '3' } }],
      },
      { outcome: 'empty', verdict: 'Nothing to compare: both answers are empty' },
    ]);
  });

  it('reads tolerances as people type them', () => {
    expect(['0', ' 1e-9', '.5', '2 %'].map(readTolerance)).toEqual([0, 1e-9, 0.5, 0.02]);
    expect(['', '%', '-1', 'NaN', '1e999', '0x10'].map(readTolerance)).toEqual(
      Array(6).fill(undefined),
    );
  });
});
