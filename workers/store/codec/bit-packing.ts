import type { ByteReader, ByteWriter } from './bytes';

/** The widest digit that fits a 32-bit word at any bit offset. Wider values take several. */
const DIGIT_BITS = 24;
const DIGIT = 2 ** DIGIT_BITS;

/** How many bits a whole number from 0 to 2^53 needs. */
export function bitLength(value: number): number {
  return value < 2 ** 32 ? 32 - Math.clz32(value) : 64 - Math.clz32(value / 2 ** 32);
}

/** Packs the first `count` values, each below 2^width, lowest digits first. Destroys `values`. */
export function pack(out: ByteWriter, values: Float64Array, count: number, width: number): void {
  for (let left = width; left > 0; left -= DIGIT_BITS) {
    const bits = Math.min(left, DIGIT_BITS);
    out.reserve(count * 3 + 1);
    const { bytes } = out;
    let at = out.length;
    let word = 0;
    let filled = 0;
    for (let i = 0; i < count; i++) {
      let digit = values[i];
      if (left > DIGIT_BITS) {
        values[i] = Math.floor(digit / DIGIT);
        digit -= values[i] * DIGIT;
      }
      word |= digit << filled;
      for (filled += bits; filled >= 8; filled -= 8) {
        bytes[at++] = word;
        word >>>= 8;
      }
    }
    if (filled > 0) bytes[at++] = word;
    out.length = at;
  }
}

/** Sets `target[from…to)` to `base` plus the packed values. */
export function unpack(
  input: ByteReader,
  target: Float64Array,
  from: number,
  to: number,
  width: number,
  base: number,
): void {
  if (width === 0) target.fill(base, from, to);
  const { view } = input;
  for (let left = width, scale = 1; left > 0; left -= DIGIT_BITS, scale *= DIGIT) {
    const bits = Math.min(left, DIGIT_BITS);
    const mask = (1 << bits) - 1;
    const start = input.position;
    for (let i = from, bit = 0; i < to; i++, bit += bits) {
      const digit = (view.getInt32(start + (bit >> 3), true) >> (bit & 7)) & mask;
      target[i] = scale === 1 ? base + digit : target[i] + digit * scale;
    }
    input.position += ((to - from) * bits + 7) >> 3;
  }
}
