import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  formatDecimal,
  formatGeneral,
  formatOpenMetrics,
  formatValue,
  parseValue,
} from './numbers';

const FORMATS = [formatDecimal, formatValue, formatGeneral, formatOpenMetrics];

it.each([
  [1, '1', '1', '1', '1.0'],
  [-0, '-0', '-0', '-0', '0.0'],
  [0.00005, '0.00005', '0.00005', '5e-05', '5e-05'],
  [-1.5e-7, '-0.00000015', '-1.5e-07', '-1.5e-07', '-1.5e-07'],
  [1234567, '1234567', '1234567', '1.234567e+06', '1.234567e+06'],
  [1.2e21, '1200000000000000000000', '1.2e+21', '1.2e+21', '1.2e+21'],
  [Infinity, '+Inf', '+Inf', '+Inf', '+Inf'],
  [NaN, 'NaN', 'NaN', 'NaN', 'NaN'],
])('spells %d', (value, ...spellings) => {
  expect(FORMATS.map((format) => format(value))).toEqual(spellings);
});

it('reads back what it spells', () => {
  const formats = fc.constantFrom(formatDecimal, formatValue, formatGeneral);
  fc.assert(
    fc.property(fc.double(), formats, (x, format) => Object.is(parseValue(format(x)), x)),
    { seed: 1, numRuns: 1000 },
  );
});

it('reads the other spellings that Go does, and no more', () => {
  const valid = ['.5', '2.', '-infinity', '0x1.8p1'];
  expect(valid.map(parseValue)).toEqual([0.5, 2, -Infinity, 3]);
  for (const text of ['', ' 1', '1e999', '0x10', '1_0', '-NaN', '1e', '.']) {
    expect(parseValue(text), text).toBeUndefined();
  }
});
