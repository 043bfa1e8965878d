import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sequence } from './order';
import { orderByTime } from './time-order';

const time = fc.oneof(
  fc.integer({ min: 0, max: 3 }),
  fc.integer({ min: -5000, max: 5000 }),
  fc.integer({ min: 0, max: 52 }).map((power) => 2 ** power),
);
const instants = fc.array(fc.tuple(time, fc.nat(2)), { maxLength: 300, size: 'max' });

test('orders a range of rows as a stable sort does, and leaves the others', () => {
  fc.assert(
    fc.property(instants, fc.nat(5), fc.boolean(), (rows, skipped, hasNanos) => {
      const times = Float64Array.from(rows, ([ms]) => ms);
      const nanos = Uint32Array.from(rows, ([, ns]) => (hasNanos ? ns : 0));
      const order = sequence(rows.length);
      const from = Math.min(skipped, rows.length);
      const rest = [...order]
        .slice(from)
        .sort((a, b) => times[a] - times[b] || nanos[a] - nanos[b]);
      const expected = [...order.slice(0, from), ...rest];
      orderByTime(order, from, rows.length, times, hasNanos ? nanos : undefined);
      expect([...order]).toEqual(expected);
    }),
    { seed: 1, numRuns: 300 },
  );
});
