import { expect, test } from 'vitest';
import { parseDurationParameter, parseTimeParameter } from './time-parameters';

test.each([
  ['1709258312', 1709258312000],
  ['1709258312.0015', 1709258312001],
  ['1709258312.9996', 1709258313000],
  ['-1.5', -1500],
  ['1.7e9', 1.7e12],
  ['2024-03-01T01:58:32Z', 1709258312000],
  ['2024-03-01T03:58:32.123999+02:00', 1709258312123],
  ['-292273086-05-16T16:47:06Z', Number.MIN_SAFE_INTEGER],
  ['2024-02-30T00:00:00Z', undefined],
  ['2024-13-01T00:00:00Z', undefined],
  ['2024-03-01T24:00:00Z', undefined],
  ['2024-03-01T01:58:32', undefined],
  ['2024-03-01', undefined],
  ['1e999', undefined],
  ['NaN', undefined],
  [' 5', undefined],
  ['', undefined],
])('the time %j is %s', (text, time) => {
  expect(parseTimeParameter(text)).toBe(time);
});

test.each([
  ['15', 15_000],
  ['0.25', 250],
  ['1.001', 1000],
  ['1m30s', 90_000],
  ['1001ms', 1001],
  ['1.5s', undefined],
  ['1e30', undefined],
  ['300y', undefined],
  ['', undefined],
])('the duration %j is %s', (text, duration) => {
  expect(parseDurationParameter(text)).toBe(duration);
});
