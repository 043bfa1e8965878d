import { expect, it } from 'vitest';
import { formatLabels } from '../../model/labels';
import { formatHistogram } from './histogram-literal';
import { LoadBlock } from './load-block';
import { readValues } from './sequence';

function load(header: string, ...lines: string[]) {
  const block = new LoadBlock(header);
  for (const line of lines) block.add(line);
  return block.finish();
}

const histogramsOf = (...lines: [string, ...string[]]) =>
  load(...lines)
    .at(-1)
    ?.samples.histograms?.map((histogram) => histogram && formatHistogram(histogram));

it.each([
  ['1 _ _x2 stale', [1, undefined, undefined, undefined, 'stale']],
  ['0x2 -Inf', [0, 0, 0, -Infinity]],
  ['-1-2x2', [-1, -3, -5]],
  ['1e+2+-1e-0x1', [100, 99]],
  ['0.1+0.1x2', [0.1, 0.2, 0.1 + 0.1 + 0.1]],
])('expands %s', (text, values) => {
  expect(readValues(text)).toEqual(values);
});

it('reads names, and keeps the last line of a series', () => {
  const lines = ['a{b="c",} 1', '{"x.y", "é"=`}`, __proto__=\'p\', e=""} 2', 'a { b = "c" } _ 3'];
  const loaded = load('load 1m', ...lines);
  expect(loaded.map(({ labels }) => formatLabels(labels))).toEqual([
    'a{b="c"}',
    '{"x.y", __proto__="p", "é"="}"}',
  ]);
  expect(loaded[0].samples).toEqual({ times: Float64Array.of(60_000), values: Float64Array.of(3) });
});

it('adds start offsets to the times of the samples', () => {
  const [{ samples }] = load('load 1s', 'a@st _ -1ms-1sx1 0', 'a 1x3');
  expect([...(samples.startTimes ?? [])]).toEqual([0, 999, 999, 3000]);
});

it('gives histograms the hints that storage would', () => {
  const line = 'a {{count:2 offset:-1 buckets:[2]}}+{{count:1 buckets:[0 1]}}x1 {{count:1}}';
  expect(histogramsOf('load 1s', line)).toEqual([
    '{{count:2 offset:-1 buckets:[2]}}',
    '{{count:3 offset:-1 buckets:[2 0 1] counter_reset_hint:not_reset}}',
    '{{count:1}}',
  ]);
});

it('merges classic histograms', () => {
  const lines = ['a_bucket{le="2"} 3', 'a_bucket{le="1"} 1', 'a_bucket{le="x"} 9', 'a_count 7'];
  expect(histogramsOf('load_with_nhcb 1s', ...lines)).toEqual([
    '{{schema:-53 count:7 custom_values:[1 2] buckets:[1 2 4]}}',
  ]);
});

it.each([
  [['a one'], 'expected a number'],
  [['a-b 1'], 'expected a space'],
  [['a{b=c} 1'], 'expected name="value"'],
  [['a{b="c",b="d"} 1'], 'already'],
  [['a 1x99999999999'], 'at most'],
  [['a 1+{{}}x1'], 'cannot be added'],
  [['a {{total:1}}'], 'expected key:value'],
  [['a {{schema:9}}'], '-4 to 8'],
  [['a {{schema:-53 custom_values:[2 1]}}'], 'must ascend'],
  [['a@st -1m'], 'the next line'],
  [['a@st -1m', 'b 1'], 'the next line'],
  [['a@st -1m', 'a 1 2'], '2 positions'],
  [['a_bucket{le="1"} 2', 'a_count 1'], 'must rise'],
])('refuses %j', (lines, message) => {
  expect(() => load('load_with_nhcb 1m', ...lines)).toThrow(message);
});
