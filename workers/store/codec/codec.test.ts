import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../model/random';
import { ByteReader, ByteWriter } from './bytes';
import { readCoded, writeCoded } from './entropy';
import { readHistograms, writeHistograms } from './histograms';
import { MAX_INTEGER, readIntegers, readList, writeIntegers, writeList } from './integers';
import { readNumbers, writeNumbers } from './numbers';
import { readSortedTexts, readTexts, writeSortedTexts, writeTexts } from './texts';

const SEEDED = { seed: 8192, numRuns: 300 };
const MARK = 123_456;

/** A mark after the value shows that the reader stops where the writer did. */
function roundTrip(write, read) {
  const out = new ByteWriter();
  write(out);
  const size = out.length;
  out.unsigned(MARK);
  const input = new ByteReader(out.finish().slice());
  const value = read(input);
  expect(input.unsigned()).toBe(MARK);
  return { value, size };
}

function encodedSize(numbers) {
  const values = Float64Array.from(numbers);
  const { value, size } = roundTrip(
    (out) => writeNumbers(out, values),
    (input) => readNumbers(input, values.length),
  );
  expect(Buffer.from(value.buffer).equals(Buffer.from(values.buffer))).toBe(true);
  return size;
}

const many = (arbitrary) => fc.array(arbitrary, { maxLength: 400, size: 'max' });
const walk = (steps) =>
  steps.map(
    (
      (sum) => (step) =>
        (sum += step)
    )(0),
  );

describe('integers', () => {
  test('come back at every width', () => {
    const lists = fc
      .integer({ min: 0, max: 50 })
      .chain((bits) => many(fc.double({ min: -(2 ** bits), max: 2 ** bits, noNaN: true })));
    fc.assert(
      fc.property(lists, fc.constantFrom(0, MAX_INTEGER, -MAX_INTEGER), (list, outlier) => {
        const values = Float64Array.from(list, (v, i) => (i === 7 ? outlier : Math.trunc(v) + 0));
        const { value } = roundTrip(
          (out) => writeIntegers(out, values),
          (input) => readIntegers(input, new Float64Array(values.length)),
        );
        expect(value).toEqual(values);
      }),
      SEEDED,
    );
  });
});

test.each([0, 255, 256, 65_535, 65_536, 2 ** 32 - 1])(
  'lists up to %d come back, raw or packed',
  (most) => {
    for (const list of [Uint32Array.of(), Uint32Array.of(0, most, 0)]) {
      for (const isRaw of [false, true]) {
        expect(roundTrip((out) => writeList(out, list, isRaw), readList).value).toEqual(list);
      }
    }
  },
);

describe('entropy-coded integers', () => {
  test('come back at every width, with zeros and outliers, as values or as deltas', () => {
    const kind = fc.oneof(
      { arbitrary: fc.double({ min: -1, max: 1, noNaN: true }), weight: 30 },
      fc.constantFrom('zero', 'far'),
    );
    const anyKinds = fc.array(fc.noBias(kind), { minLength: 96, maxLength: 700, size: 'max' });
    let coded = 0;
    fc.assert(
      fc.property(anyKinds, fc.nat(30), fc.boolean(), (kinds, bits, isWalk) => {
        const step = (own, i) => Math.round(Math.sin(own * 1e3 + i) ** 9 * 2 ** bits) + 1000;
        const steps = kinds.map((own, i) => ({ zero: 0, far: -(2 ** 39) })[own] ?? step(own, i));
        const values = Float64Array.from(isWalk ? walk(steps) : steps);
        if (!writeCoded(new ByteWriter(), values)) return;
        coded++;
        const read = new Float64Array(values.length);
        roundTrip(
          (out) => writeCoded(out, values),
          (input) => readCoded(input, read),
        );
        expect(read).toEqual(values);
      }),
      { ...SEEDED, numRuns: 150 },
    );
    expect(coded).toBeGreaterThan(80);
  });

  test('take about as many bits as they hold', () => {
    const random = seededRandom(1);
    const bitsEach = (step) => encodedSize(walk(Array.from({ length: 4000 }, step))) / 500;
    expect(bitsEach(() => Math.floor(300 * random()))).toBeLessThan(Math.log2(300) + 0.2);
    expect(bitsEach(() => (random() < 0.5 ? 0 : 5000 + Math.floor(1000 * random())))).toBeLessThan(
      7.5,
    );
  });
});

describe('numbers', () => {
  const odd = fc.constantFrom(NaN, -0, Infinity, -Infinity, 5e-324, 2 ** 53, 1 / 3);
  const decimal = fc.integer().map((n) => n / 100);
  const kinds = {
    'any floats': many(fc.double()),
    'decimals with oddities': many(fc.oneof({ arbitrary: decimal, weight: 20 }, odd)),
    counters: many(fc.nat(2 ** 31 - 1)).map(walk),
    'long runs': fc
      .array(fc.tuple(fc.oneof(odd, decimal), fc.nat(200)))
      .map((runs) => runs.flatMap(([value, length]) => Array(length).fill(value))),
  };
  test.each(Object.keys(kinds))('%s come back bit for bit', (kind) => {
    fc.assert(
      fc.property(kinds[kind], (list) => void encodedSize(list)),
      SEEDED,
    );
  });

  const noise = fc.sample(fc.noBias(fc.integer({ min: -7, max: 8 })), { seed: 1, numRuns: 8192 });
  test.each([
    ['a constant', noise.map(() => Math.PI), 9],
    ['a constant step', noise.map((_, i) => 1.7e12 + 15_000 * i), 24],
    ['a drifting gauge', walk(noise).map((n) => (5000 + n) / 100), 4500],
    ['whole pages', walk(noise).map((n) => (1e6 + n) * 4096), 4500],
    ['a counter that resets', walk(noise.map((n) => n + 1000)).map((n) => n % 3e6), 4600],
  ])('%s takes few bytes', (_, values, most) => {
    expect(encodedSize(values)).toBeLessThanOrEqual(most);
  });
});

test('texts come back, a leading byte-order mark included', () => {
  fc.assert(
    fc.property(many(fc.string({ unit: 'binary', maxLength: 5 })), (list) => {
      const texts = ['\ufeffa', ...list];
      expect(roundTrip((out) => writeTexts(out, texts), readTexts).value).toEqual(texts);
      const sorted = [...texts, ...texts.map((text) => `${text}😀`), '😀', '😁'].sort();
      expect(roundTrip((out) => writeSortedTexts(out, sorted), readSortedTexts).value).toEqual(
        sorted,
      );
    }),
    { ...SEEDED, numRuns: 30 },
  );
});

test('histograms come back, among floats', () => {
  const none = { indexes: [], counts: [] };
  const base = { count: 4.5, sum: NaN, zeroThreshold: 1e-9, zeroCount: 1, negative: none };
  const list = [
    {
      ...base,
      schema: 3,
      positive: { indexes: [-4, 9], counts: [1, 2.5] },
      customValues: [],
      hint: 'gauge',
    },
    undefined,
    { ...base, schema: -53, positive: none, customValues: [0.1, 5], hint: 'unknown' },
  ];
  const read = (input) => readHistograms(input, 3);
  expect(roundTrip((out) => writeHistograms(out, list), read).value).toEqual(list);
});
