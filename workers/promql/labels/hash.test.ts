import { expect, it } from 'vitest';
import { sampleOffset, xxh64 } from './hash';

// The expected values come from the reference library, libxxhash.

it.each([
  [0, 0xef46db3751d8e999n],
  [3, 0x5dcef3c6109ca4cfn],
  [12, 0x606261efda4738an],
  [31, 0xb06ef91b45fba0fbn],
  [32, 0x668702b9c5fbf5ecn],
  [77, 0xaf4f90cc80e684acn],
])('hashes %i bytes', (length, expected) => {
  expect(xxh64(Uint8Array.from({ length }, (_, i) => i * 37 + 200))).toBe(expected);
});

it('hashes labels in name order, with the long form of a length from 255 bytes on', () => {
  expect(sampleOffset({ path: 'é'.repeat(150), __name__: 'up' })).toBe(0.2041305634189353);
});
