import { expect, test } from 'vitest';
import { fragmentCells, type PartFragments } from './fragment-cells';

const parts: PartFragments[] = [
  { fragments: 3, kept: [[1, 2]] },
  { fragments: 2, kept: [[1, 2]] },
];

test('draws a cell for each fragment while they fit', () => {
  const { cells, ...counts } = fragmentCells(parts, 5);
  expect(counts).toEqual({ read: 2, total: 5, perCell: 1 });
  expect(cells.map(({ share }) => share)).toEqual([0, 1, 0, 0, 1]);
  expect(cells.map(({ startsPart }) => startsPart)).toEqual([true, false, false, true, false]);
});

test('shares cells beyond that, the last one too', () => {
  expect(fragmentCells(parts, 3).cells.map(({ share }) => share)).toEqual([0.5, 0, 1]);
});
