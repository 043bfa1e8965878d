import fc from 'fast-check';
import { expect, it } from 'vitest';
import { pacedQuantile } from './paced-quantile';
import { QuantileFinder } from './quantile';

it('finds what the plain selection finds', () => {
  const value = fc.oneof(
    fc.integer({ min: -3, max: 3 }),
    fc.constantFrom(NaN, Infinity, -Infinity),
  );
  const values = fc.array(fc.oneof(value, fc.integer()), { minLength: 1, maxLength: 40 });
  const quantile = fc.integer({ min: -1, max: 21 }).map((twentieths) => twentieths / 20);
  fc.assert(
    fc.property(values, quantile, (values, quantile) => {
      const search = pacedQuantile(quantile, Float64Array.from(values));
      let state = search.next();
      while (!state.done) state = search.next();
      expect(state.value).toBe(new QuantileFinder().find(quantile, values, 0, values.length));
    }),
    { seed: 1, numRuns: 2000 },
  );
});
