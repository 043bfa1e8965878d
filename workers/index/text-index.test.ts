import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Predicate } from '../model/predicate';
import { textFilterOf, type Leaf } from './leaves';
import { matchingRows } from './row-filter';
import { batchOf, randomPredicate, randomRows } from './testing/random-rows';
import { buildBloom, mayMatch } from './text-index';

const search = (kind: 'match' | 'phrase' | 'like', pattern: string): Leaf => ({
  kind,
  column: 'a',
  pattern,
});

test.each([
  ['match', 'disk', 'the disk/0 is full', true],
  ['match', 'dis', 'the disk is full', false],
  ['match', 'Disk', 'the disk is full', false],
  ['match', 'memory full', 'the disk is full', true],
  ['match', 'größe', '„größe“ fehlt', true],
  ['phrase', 'is full', 'the disk is: full', true],
  ['phrase', 'disk full', 'the disk is full', false],
  ['phrase', '磁盘', '主磁盘已满', true],
  ['phrase', '', '', false],
  ['like', '%dis_ is%', 'the disk is full', true],
  ['like', 'disk', 'the disk', false],
  ['like', '100\\%', '100%', true],
  ['like', '100\\%', '1000', false],
  ['like', 'a_b', 'a😀b', true],
  ['like', `${'%a'.repeat(20)}b`, 'a'.repeat(200), false],
] as const)('%s %j on %j', (kind, pattern, text, expected) => {
  expect(textFilterOf(search(kind, pattern))?.matches(text)).toBe(expected);
  if (expected) expect(mayMatch(search(kind, pattern), () => buildBloom([text]))).toBe(true);
});

test('absent words rule a fragment out, with few false positives', () => {
  const bloom = buildBloom(Array.from({ length: 2000 }, (_, i) => `request ${i} done`));
  const may = (predicate: Predicate) => mayMatch(predicate, () => bloom);
  const absent = Array.from({ length: 5000 }, (_, i) => search('match', `${2000 + i}`));
  expect(absent.filter(may).length).toBeLessThan(50);
  expect(may(search('phrase', 'request failed'))).toBe(false);
  expect(may(search('like', '% failed %'))).toBe(false);
  expect(may(search('like', '%quest%'))).toBe(true);
});

test('a fragment with a matching row is never ruled out', () => {
  const property = fc.property(randomRows, randomPredicate, (all, predicate) => {
    const rows = all.slice(0, 2);
    const bloom = buildBloom(rows.map((row) => row.a));
    const may = mayMatch(predicate, (column) => (column === 'a' ? bloom : undefined));
    return may || matchingRows(batchOf(rows), predicate).length === 0;
  });
  fc.assert(property, { seed: 7, numRuns: 1500 });
});
