import { expect, test } from 'vitest';
import type { Labels } from '../../workers/model/labels';
import { ColorMemory } from './colors';
import { guessUnit } from './guess-unit';
import { toHeatmap } from './heatmap';
import { stack, toLines, unbrokenRuns } from './lines';
import { timeLabels } from './time-axis';
import { EVERY_SERIES, isolate, selected, toggle } from './selection';
import { commonLabels, seriesName } from './series-names';
import { formatInUnit } from './units';
import { linearAxis, logAxis } from './value-axis';

const GRID = { start: 0, step: 10, count: 6 };

/** A series on the grid; null is a missing step. */
function series(labels: Labels, ...points: (number | null)[]) {
  const present = points.flatMap((value, i) => (value === null ? [] : [[i * 10, value]]));
  return {
    labels,
    times: Float64Array.from(present, ([time]) => time),
    values: Float64Array.from(present, ([, value]) => value),
  };
}
const linesOf = (...all: ReturnType<typeof series>[]) => toLines(all, new ColorMemory());

test.each([
  ['node_memory_MemFree_bytes{job="a/b"} offset 5m', 'bytes'],
  ['sum by (device) (rate(node_network_receive_bytes_total[5m]))', 'bytes_rate'],
  ['rate(http_requests_total[5m])', 'rate'],
  ['histogram_quantile(0.9, sum by (le) (rate(d_seconds_bucket[5m])))', 'seconds'],
  ['rate(d_seconds_sum[5m]) / rate(d_seconds_count[5m])', 'seconds'],
  ['rate(node_cpu_seconds_total[5m])', 'number'],
  ['a_bytes / b_bytes', 'number'],
  ['a_bytes / 1024', 'number'],
  ['count(a_bytes)', 'number'],
  ['process_start_time_seconds', 'number'],
  ['cpu_usage_user', 'percent'],
])('the unit of %s is %s', (query, unit) => {
  expect(guessUnit(query)).toBe(unit);
});

test('values read in the multiple that suits them', () => {
  const texts = [
    formatInUnit(1536, 'bytes'),
    formatInUnit(0.0025, 'seconds'),
    formatInUnit(0.125, 'ratio'),
    formatInUnit(-12_345, 'number'),
    formatInUnit(-Infinity, 'bytes'),
  ];
  expect(texts).toEqual(['1.5 KiB', '2.5 ms', '12.5%', '-12.35k', '-Inf']);
});

test('axes enclose any values in ticks that differ', () => {
  const labels = ({ ticks }: ReturnType<typeof linearAxis>) => ticks.map(({ label }) => label);
  expect(labels(linearAxis(3, 97, 'number', 4))).toEqual(['0', '25', '50', '75', '100']);
  expect(labels(logAxis(0.002, 0.7, 'seconds', 4))).toEqual(['1 ms', '10 ms', '100 ms', '1 s']);
  for (const [low, high] of [
    [0, 0],
    [1, 1],
    [-5, -5],
    [1e9, 1e9 + 1],
    [-1e300, 1e300],
    [1e-300, 2e-300],
  ]) {
    const axis = linearAxis(low, high, 'number', 5);
    expect(new Set(labels(axis)).size).toBe(axis.ticks.length);
    expect(axis.position(low)).toBeGreaterThanOrEqual(-1e-6);
    expect(axis.position(high)).toBeLessThanOrEqual(1 + 1e-6);
  }
  const midnight = Date.parse('2024-03-10T00:00:00Z');
  expect(timeLabels([midnight - 60_000, midnight, midnight + 60_000], 60_000, 'utc')).toEqual([
    '23:59\n2024-03-09 UTC',
    '00:00\n2024-03-10',
    '00:01',
  ]);
});

test('a missing step or a NaN breaks a line, and counts in no summary', () => {
  const [line] = linesOf(series({}, 1, 2, null, 3, NaN, 6));
  expect(unbrokenRuns(line, { step: 10, position: (value) => value })).toEqual([
    [0, 2],
    [2, 3],
    [4, 5],
  ]);
  expect(line).toMatchObject({ min: 1, max: 6, mean: 3, last: 6 });
});

test('stacking passes over gaps and piles negative values downwards', () => {
  const lines = stack(linesOf(series({ a: '1' }, 1, null, -1), series({ a: '2' }, 2, 2, -2)), GRID);
  expect([...lines[1].tops]).toEqual([3, 2, -3]);
});

test('series keep their colours as others come and go, and a few never share one', () => {
  const colors = new ColorMemory();
  const [, b, c] = colors.assign([7, 14, 21]);
  const later = colors.assign([28, 21, 35, 14]);
  expect([later[3], later[1]]).toEqual([b, c]);
  expect(new Set(later).size).toBe(4);
});

test('names leave out what is common, or follow a format', () => {
  const all = ['a', 'b'].map((pod) => ({ labels: { __name__: 'up', job: 'api', pod } }));
  const common = commonLabels(all);
  expect(seriesName(all[0].labels, common)).toBe('pod="a"');
  expect(seriesName(all[1].labels, common, '{{ job }}/{{pod}}{{constructor}}')).toBe('api/b');
});

test('a click isolates, a second restores, and a toggle hides one', () => {
  const ids = (selection: typeof EVERY_SERIES) =>
    selected([{ id: 'a' }, { id: 'b' }], selection)
      .map(({ id }) => id)
      .join('');
  const alone = isolate(EVERY_SERIES, 'a');
  expect(
    [alone, isolate(alone, 'a'), toggle(EVERY_SERIES, 'a'), isolate(alone, 'gone')].map(ids),
  ).toEqual(['a', 'ab', 'b', 'ab']);
});

test('a heatmap takes classic buckets apart, and shares out native ones', async () => {
  const classic = await toHeatmap(
    [
      series({ le: '+Inf' }, 9),
      series({ le: '10' }, 7),
      series({ le: '2' }, 3),
      series({ le: '2.0' }, 1),
    ],
    GRID,
  );
  expect(classic?.bounds).toEqual([0, 2, 10, Infinity]);
  expect(classic?.rows.map((row) => row[0])).toEqual([4, 3, 2]);

  const point = (time: number, lower: number, upper: number) => ({
    time,
    count: 8,
    sum: 0,
    buckets: [{ rule: 0, lower, upper, count: 8 }],
  });
  const native = await toHeatmap(
    [{ ...series({}), histograms: [point(0, 1, 4), point(10, 1, 2)] }],
    GRID,
  );
  expect(native?.rows.map((row) => [row[0], row[1]])).toEqual([
    [4, 8],
    [4, 0],
  ]);
  expect(await toHeatmap([series({ job: 'a' }, 1)], GRID)).toBeUndefined();
});

test('the same labels in two results are two lines, and the first keeps its id', () => {
  const one = { labels: { job: 'api' }, times: Float64Array.of(1), values: Float64Array.of(1) };
  const [first, second] = linesOf({ ...one, result: 0 }, { ...one, result: 1 });
  expect(first.id).toBe(linesOf(one)[0].id);
  expect(second.id).not.toBe(first.id);
  expect(second.color).not.toBe(first.color);
});
