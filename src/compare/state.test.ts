import { expect, it } from 'vitest';
import { decodeCompare, encodeCompare, stepsFor, type CompareState } from './state';

it('keeps the state in the URL, beside the other screens’', () => {
  const state: CompareState = {
    left: { source: 'db:a/b', dialect: '2.42' },
    right: { source: 'http://localhost:9090 (blue)' },
    mode: 'all',
    match: '{job="a"}',
    query: 'up{a="&"}',
    window: { duration: 90_000, end: 1_709_294_400_001 },
    step: 1001,
    absolute: 0.5,
    relative: 0,
    ignore: ['replica', 'a,b'],
  };
  const params = new URLSearchParams('g0.expr=up&compare.ignore=old');
  encodeCompare(state, params);
  expect(decodeCompare(new URLSearchParams(String(params)))).toEqual(state);
  expect(params.get('g0.expr')).toBe('up');
});

it('takes what it cannot read as absent', () => {
  const garbled =
    'compare.step_input=0&compare.relative=-1&compare.left_dialect=9&compare.range_input=x';
  expect(decodeCompare(new URLSearchParams(garbled))).toEqual(decodeCompare(new URLSearchParams()));
});

it('puts automatic steps on multiples of the step, inside the range', () => {
  const window = { duration: 3_600_000, end: 3_607_000 };
  expect(stepsFor(window)).toEqual({ start: 15_000, end: 3_600_000, step: 15_000 });
  expect(stepsFor(window, 1000)).toEqual({ start: 7000, end: 3_607_000, step: 1000 });
});
