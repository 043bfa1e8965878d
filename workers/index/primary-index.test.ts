import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Comparison, Predicate } from '../model/predicate';
import { DEFAULT_SETTINGS } from '../model/schema';
import { keepFragments, type PrimaryIndex } from './primary-index';
import { matchingRows } from './row-filter';
import { batchOf, randomPredicate, randomRows, TEXTS, type Row } from './testing/random-rows';

const is = (column: string, op: Comparison, value: string | number): Predicate => ({
  kind: 'compare',
  column,
  op,
  value,
});
const and = (...operands: Predicate[]): Predicate => ({ kind: 'and', operands });
const or = (...operands: Predicate[]): Predicate => ({ kind: 'or', operands });

describe.each([
  ['numbers', undefined, (n: number) => n],
  ['tags', ['', '1', '2', '3', '4'], String],
])('index rows (1,1) (1,3) (2,1) (2,3) (2,4) as %s', (_, dictionary, of) => {
  const index: PrimaryIndex = {
    fragments: 4,
    fragmentRows: 2,
    keys: [
      { name: 'x', dictionary, marks: Float64Array.of(1, 1, 2, 2, 2) },
      { name: 'y', dictionary, marks: Float64Array.of(1, 3, 1, 3, 4) },
    ],
  };
  const kept = (predicate: Predicate, settings = {}) =>
    keepFragments(index, predicate, { ...DEFAULT_SETTINGS, ...settings });

  test('x > 1 AND y < 3', () => {
    expect(kept(and(is('x', '>', of(1)), is('y', '<', of(3))))).toEqual([[1, 3]]);
  });

  test('x = 1 AND y != 2', () => {
    expect(kept(and(is('x', '=', of(1)), is('y', '!=', of(2))))).toEqual([[0, 2]]);
  });

  test('NOT prunes', () => {
    expect(kept({ kind: 'not', operand: is('x', '=', of(2)) })).toEqual([[0, 2]]);
  });

  test('another column never prunes', () => {
    expect(kept(is('z', '=', of(9)))).toEqual([[0, 4]]);
    expect(kept(or(is('x', '=', of(9)), is('z', '=', of(9))))).toEqual([[0, 4]]);
    expect(kept(and(is('x', '=', of(9)), is('z', '=', of(9))))).toEqual([]);
  });

  test('ranges closer than minRowsForSeek are joined', () => {
    const at = (x: number, y: number) => and(is('x', '=', of(x)), is('y', '=', of(y)));
    const ends = or(at(1, 2), at(2, 4));
    expect(kept(ends, { minRowsForSeek: 4 }).flat()).toEqual([0, 1, 3, 4]);
    expect(kept(ends, { minRowsForSeek: 5 })).toEqual([[0, 4]]);
  });
});

describe('a leading key with many values', () => {
  const dictionary = ['', ...Array.from({ length: 10_001 }, (_, i) => `v${10_000 + i}`)];
  const marks = Float64Array.from({ length: 101 }, (_, i) => 1 + i * 100);
  const index = { fragments: 100, fragmentRows: 100, keys: [{ name: 'k', dictionary, marks }] };

  test('a set skips the fragments between its values', () => {
    const set: Predicate = { kind: 'in', column: 'k', values: ['v19950', 'v10050', 'v15050x'] };
    expect(keepFragments(index, set, DEFAULT_SETTINGS).flat()).toEqual([0, 1, 99, 100]);
  });

  test('a filter sees each value once', () => {
    let calls = 0;
    const filter = { matches: (value: string) => ++calls > 0 && value === 'v12345' };
    for (let i = 0; i < 2; i++) {
      const kept = keepFragments(index, { kind: 'text', column: 'k', filter }, DEFAULT_SETTINGS);
      expect(kept).toEqual([[23, 24]]);
    }
    expect(calls).toBe(dictionary.length);
  });
});

const KEY_OF: Record<string, (row: Row) => number> = {
  a: (row) => TEXTS.indexOf(row.a),
  b: (row) => TEXTS.indexOf(row.b),
  n: ({ n }) => (n === undefined || Number.isNaN(n) ? -Infinity : n),
  time: (row) => row.time,
};

test('no row that a full scan matches is ever pruned', () => {
  const settings = fc.record({
    fragmentRows: fc.integer({ min: 1, max: 5 }),
    coarseIndexFragment: fc.integer({ min: 2, max: 9 }),
    minRowsForSeek: fc.constantFrom(0, 0, 4),
  });
  const keyNames = fc.shuffledSubarray(['a', 'b', 'n']).map((names) => [...names, 'time']);
  let pruned = 0;
  const property = fc.property(randomRows, randomPredicate, keyNames, settings, (...drawn) => {
    const [unsorted, predicate, names, { fragmentRows }] = drawn;
    const rows = unsorted.toSorted((p, q) =>
      names.reduce((order, name) => order || KEY_OF[name](p) - KEY_OF[name](q) || 0, 0),
    );
    const marked = [...rows.filter((_, i) => i % fragmentRows === 0), rows[rows.length - 1]];
    const keys = names.map((name) => ({
      name,
      dictionary: name === 'a' || name === 'b' ? TEXTS : undefined,
      marks: Float64Array.from(marked, KEY_OF[name]),
    }));
    const fragments = marked.length - 1;
    const kept = keepFragments({ keys, fragments, fragmentRows }, predicate, drawn[3]);
    const isKept = (row: number) =>
      kept.some(([from, to]) => row >= from * fragmentRows && row < to * fragmentRows);
    if (!rows.every((_, row) => isKept(row))) pruned++;
    expect(kept.flat()).toEqual([...new Set(kept.flat())].sort((a, b) => a - b));
    return matchingRows(batchOf(rows), predicate).every(isKept);
  });
  fc.assert(property, { seed: 7, numRuns: 2500 });
  expect(pruned).toBeGreaterThan(600);
});
