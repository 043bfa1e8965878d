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
    const mask = (1 << bits) - 1;
    out.reserve(count * 3 + 4);
    const { view } = out;
    let at = out.length;
    for (let i = 0, word = 0, filled = 0; i < count; i++) {
      word |= (values[i] & mask) << filled;
      view.setInt32(at, word, true);
      filled += bits;
      at += filled >> 3;
      word >>>= filled & ~7;
      filled &= 7;
    }
    out.length += (count * bits + 7) >> 3;
    if (left > DIGIT_BITS)
      for (let i = 0; i < count; i++) values[i] = Math.floor(values[i] / DIGIT);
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
  const { view } = input;
  let left = width;
  let scale = 1;
  do {
    const bits = Math.min(left, DIGIT_BITS);
    const mask = (1 << bits) - 1;
    const start = input.position;
    for (let i = from, bit = 0; i < to; i++, bit += bits) {
      const digit = (view.getInt32(start + (bit >> 3), true) >> (bit & 7)) & mask;
      target[i] = left === width ? base + digit : target[i] + digit * scale;
    }
    input.position += ((to - from) * bits + 7) >> 3;
    left -= DIGIT_BITS;
    scale *= DIGIT;
  } while (left > 0);
}
