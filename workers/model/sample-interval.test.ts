import { expect, test } from 'vitest';
import { intervalOf } from './sample-interval';

test.each([
  [[], undefined],
  [[5], undefined],
  [[0, 250, 500], 250],
  [[0, 998, 1997, 3000], 1000],
  [[0, 15_003, 29_998, 45_001], 15_000],
  [[0, 15_000, 3_600_000], 15_000],
])('samples at %j come every %s ms', (times, interval) => {
  expect(intervalOf(Float64Array.from(times))).toBe(interval);
});
