import { expect, test } from 'vitest';
import { checksum } from './checksum';

const encode = (text: string) => new TextEncoder().encode(text);

test.each([
  ['', 0x02cc5d05],
  ['a', 0x550d7456],
  ['abc', 0x32d153ff],
  ['abcdefghijklmnopqrstuvwxyz', 0x63a14d5f],
])('gives the XXH32 of %j on any alignment', (text, expected) => {
  for (const padding of ['', '.', '..', '...']) {
    expect(checksum(encode(`${padding}${text}.`).subarray(padding.length, -1))).toBe(expected);
  }
});

test('changes with any one bit', () => {
  const bytes = Uint8Array.from({ length: 71 }, (_, i) => i * 37);
  const flipped = Array.from({ length: bytes.length * 8 }, (_, bit) =>
    checksum(bytes.with(bit >> 3, bytes[bit >> 3] ^ (1 << (bit & 7)))),
  );
  expect(flipped).not.toContain(checksum(bytes));
});
