import { bitLength, pack, unpack } from './bit-packing';
import type { ByteReader, ByteWriter } from './bytes';

/** Within this, differences of differences are still exact. */
export const MAX_INTEGER = 2 ** 50;

const BLOCK = 128;
const WIDTH_MASK = 63;
const DELTAS = 64;
const HAS_OUTLIERS = 128;
/** About what an outlier costs beyond its own bits: its position, and a varint's padding. */
const OUTLIER_BITS = 16;

const deltas = new Float64Array(BLOCK);
const widths = new Uint8Array(64);
const outliers = new Uint8Array(BLOCK);

/**
 * Writes whole numbers within ±MAX_INTEGER, in blocks of 128. A block holds the values or their
 * deltas, whichever is smaller, as a base and bit-packed offsets. Outliers, such as a counter's
 * reset or the step from one series to the next, are listed apart so that they widen nothing.
 */
export function writeIntegers(out: ByteWriter, values: Float64Array): void {
  let previous = 0;
  for (let from = 0; from < values.length; from += BLOCK) {
    const count = Math.min(BLOCK, values.length - from);
    let low = Infinity;
    let high = -Infinity;
    let least = Infinity;
    let most = -Infinity;
    for (let i = 0; i < count; i++) {
      const value = values[from + i];
      const delta = value - previous;
      deltas[i] = delta;
      previous = value;
      if (value < low) low = value;
      if (value > high) high = value;
      if (delta < least) least = delta;
      if (delta > most) most = delta;
    }
    const frame = mayHaveOutliers(deltas, count, most - least)
      ? bestFrame(deltas, count)
      : { low: least, high: most, bits: bitLength(most - least) * count };
    if (frame.bits < bitLength(high - low) * count) {
      writeBlock(out, deltas, count, frame.low, frame.high, DELTAS);
    } else writeBlock(out, values.subarray(from, from + count), count, low, high, 0);
  }
}

/** Spares most blocks the search: when two samples each span a quarter of the range, it is full. */
function mayHaveOutliers(block: Float64Array, count: number, range: number): boolean {
  const spread = (from: number, to: number) => {
    let low = block[from];
    let high = low;
    for (let i = from + 1; i < to; i++) {
      if (block[i] < low) low = block[i];
      if (block[i] > high) high = block[i];
    }
    return high - low;
  };
  return 4 * Math.min(spread(0, count >> 3), spread(count - 1 - (count >> 3), count)) < range;
}

export function readIntegers(input: ByteReader, values: Float64Array): Float64Array {
  const count = values.length;
  for (let from = 0; from < count; from += BLOCK) {
    const to = Math.min(from + BLOCK, count);
    const head = input.byte();
    unpack(input, values, from, to, head & WIDTH_MASK, input.signed());
    for (let left = head & HAS_OUTLIERS ? input.byte() : 0; left > 0; left--) {
      values[from + input.byte()] = input.signed();
    }
    if (head & DELTAS) {
      let sum = from === 0 ? 0 : values[from - 1];
      for (let i = from; i < to; i++) values[i] = sum += values[i];
    }
  }
  return values;
}

export function writeCodes(out: ByteWriter, codes: ArrayLike<number>): void {
  writeIntegers(out, new Float64Array(codes));
}

export function readCodes(input: ByteReader, count: number): Uint32Array {
  return new Uint32Array(readIntegers(input, new Float64Array(count)));
}

/** By the bytes of an entry. */
const RAW_LISTS = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array } as const;
const PACKED = 0;

/**
 * Codes with their count. A raw list is larger, but is read without a loop, which counts while the
 * engine has compiled nothing yet.
 */
export function writeList(out: ByteWriter, codes: Uint32Array, isRaw = false): void {
  out.unsigned(codes.length);
  const most = isRaw ? codes.reduce((a, b) => Math.max(a, b), 0) : 0;
  const width = most < 2 ** 8 ? 1 : most < 2 ** 16 ? 2 : 4;
  out.byte(isRaw ? width : PACKED);
  if (isRaw) out.raw(new Uint8Array(RAW_LISTS[width].from(codes).buffer));
  else writeCodes(out, codes);
}

export function readList(input: ByteReader): Uint32Array {
  const count = input.unsigned();
  const width = input.byte() as typeof PACKED | keyof typeof RAW_LISTS;
  if (width === PACKED) return readCodes(input, count);
  const { buffer } = new Uint8Array(input.raw(count * width));
  return new Uint32Array(new RAW_LISTS[width](buffer));
}

/** The range of values worth packing, and the block's size in bits with the rest as outliers. */
function bestFrame(block: Float64Array, count: number) {
  const centre = median(block[count >> 2], block[count >> 1], block[count - 1]);
  widths.fill(0);
  let widest = 0;
  for (let i = 0; i < count; i++) {
    const width = bitLength(Math.abs(block[i] - centre));
    widths[width]++;
    if (width > widest) widest = width;
  }
  let best = { reach: widest, bits: Infinity, outlierBits: 0 };
  for (let reach = widest, outlierBits = 0; reach >= 0; reach--) {
    const bits = (reach === 0 ? 0 : reach + 1) * count + outlierBits;
    // The centre is rough, so narrowing by one bit may save nothing: ask for a clear gain.
    if (bits < best.bits - count / 2) best = { reach, bits, outlierBits };
    outlierBits += widths[reach] * (reach + OUTLIER_BITS);
  }
  const limit = 2 ** best.reach;
  let low = centre;
  let high = centre;
  for (let i = 0; i < count; i++) {
    const value = block[i];
    if (value < low && centre - value < limit) low = value;
    if (value > high && value - centre < limit) high = value;
  }
  return { low, high, bits: bitLength(high - low) * count + best.outlierBits };
}

function median(a: number, b: number, c: number): number {
  return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
}

const offsets = new Float64Array(BLOCK);

function writeBlock(
  out: ByteWriter,
  block: Float64Array,
  count: number,
  low: number,
  high: number,
  flags: number,
): void {
  const width = bitLength(high - low);
  const limit = 2 ** width;
  let outlierCount = 0;
  for (let i = 0; i < count; i++) {
    const offset = block[i] - low;
    const fits = offset >= 0 && offset < limit;
    offsets[i] = fits ? offset : 0;
    if (!fits) outliers[outlierCount++] = i;
  }
  out.byte(width | flags | (outlierCount > 0 ? HAS_OUTLIERS : 0));
  out.signed(low);
  pack(out, offsets, count, width);
  if (outlierCount > 0) out.byte(outlierCount);
  for (let i = 0; i < outlierCount; i++) {
    out.byte(outliers[i]);
    out.signed(block[outliers[i]]);
  }
}
