import { expect, it } from 'vitest';
import { EMPTY_HISTOGRAM } from '../../model/histogram/buckets';
import { checkArrival } from './verify';

const point = { times: Float64Array.of(1), values: Float64Array.of(3) };
const native = {
  labels: { __name__: 'wait' },
  samples: { ...point, histograms: [{ ...EMPTY_HISTOGRAM, count: 3 }] },
};
const all = () => () => true;

it('finds a native histogram that the server converted', () => {
  const stored = [{ labels: { __name__: 'wait_count' }, ...point }];
  expect(checkArrival([native], stored, all)).toMatchObject({ found: 1, converted: 1, changed: 0 });
});

it('tells what sets the lost samples apart', () => {
  const labels = Object.fromEntries(Array.from({ length: 41 }, (_, i) => [`l${i}`, 'x']));
  const sent = [native, { labels, samples: point }, { labels: { a: 'b' }, samples: point }];
  expect(checkArrival(sent, [], all).losses).toEqual(['histogram', 'labels', 'other']);
});
