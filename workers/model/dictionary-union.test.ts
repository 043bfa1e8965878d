import { expect, test } from 'vitest';
import { DictionaryUnion } from './dictionary-union';

test.each([1, 2, 100])('merges the same in pieces of %i', (piece) => {
  const union = new DictionaryUnion(['', 'a', 'c'], ['', 'b', 'c', 'd', 'e']);
  let added = 0;
  while (!union.isWhole) added += union.advance(piece);
  expect(added).toBe(6);
  expect(union.values).toEqual(['', 'a', 'b', 'c', 'd', 'e']);
  expect(union.renumbered.map((codes) => [...codes])).toEqual([
    [0, 1, 3],
    [0, 2, 3, 4, 5],
  ]);
});
