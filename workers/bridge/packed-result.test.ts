import { expect, test } from 'vitest';
import { Pacer } from '../model/task';
import { buffersOf, packResult, unpackResult } from './packed-result';

test('a result crosses whole: shared buffers are moved, and shared times stay shared', async () => {
  const shared = Float64Array.of(1, 2, 3, 4, NaN);
  const times = Float64Array.of(10, 20);
  const series = [
    { labels: { a: 'x' }, times, values: shared.subarray(0, 2) },
    { labels: { a: 'y', b: 'x' }, times, values: shared.subarray(3) },
    { labels: {}, times: new Float64Array(0), values: new Float64Array(0) },
    { labels: { b: 'a' }, times: Float64Array.of(30), values: Float64Array.of(-0) },
  ];
  const result = { type: 'matrix', series, warnings: ['slow'], stats: { samplesRead: 5 } };
  const expected = structuredClone(result);

  const packed = packResult(result);
  const sent = structuredClone(packed, { transfer: buffersOf(packed) });
  const arrived = await unpackResult(sent, new Pacer());
  expect(arrived).toEqual(expected);
  expect(arrived.series[1].times).toBe(arrived.series[0].times);
  expect(shared.length).toBe(0);
});
