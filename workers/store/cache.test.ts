import { expect, test } from 'vitest';
import { Cache, Slot } from './cache';

const MB = 2 ** 20;

function flood(cache: Cache, megabytes: number) {
  return Array.from({ length: megabytes }, (_, i) => {
    const slot = new Slot<number>();
    cache.fill(slot, i, MB);
    slot.get();
    return slot;
  });
}

test('keeps the latest values, within its budget', () => {
  const kept = flood(new Cache(10 * MB), 100).flatMap(({ value }) => value ?? []);
  expect(kept.length).toBeLessThan(10);
  expect(kept.slice(-4)).toEqual([96, 97, 98, 99]);
});

test('a value of more worth outlives a flood that takes a plain one, but not every flood', () => {
  const cache = new Cache(10 * MB);
  const [plain, dear] = [new Slot<string>(), new Slot<string>(8)];
  cache.fill(plain, 'plain', MB);
  cache.fill(dear, 'dear', MB);
  flood(cache, 25);
  expect([plain.value, dear.value]).toEqual([undefined, 'dear']);
  flood(cache, 100);
  expect(dear.value).toBeUndefined();
});
