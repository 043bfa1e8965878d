import { crc32c } from '../open/crc32';
import { decodeUtf8 } from '../text/decode';

/**
 * Thrown for bytes that are not what their format says; whoever catches it reports what was lost.
 * There is only one, because making an error is slow and a damaged file may need millions.
 */
export const DAMAGE = new Error('The bytes do not follow their format.');

export function rethrowUnlessDamage(error: unknown): void {
  if (error !== DAMAGE) throw error;
}

export const int32At = (bytes: Uint8Array, at: number): number =>
  (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];

/** Whether the bytes from `start` to `end` are followed by their checksum. */
export function isChecked(bytes: Uint8Array, start: number, end: number): boolean {
  return end + 4 <= bytes.length && crc32c(bytes, 0, start, end) === int32At(bytes, end);
}

/** A double as its two halves, low first. Only so are the bits of a NaN sure to survive. */
export const HALVES = new Int32Array(2);
const DOUBLE = new Float64Array(HALVES.buffer);

export const isStaleMarker = (low: number, high: number): boolean =>
  low === 2 && high === 0x7ff00000;

/** Prometheus's numbers, on top of any source of bytes. Integers above 2^53 are rounded. */
abstract class NumberReader {
  abstract byte(): number;
  abstract int32(): number;

  uvarint(): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 70; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw DAMAGE;
  }

  varint(): number {
    const first = this.byte();
    const size = ((first & 0x7f) >> 1) + (first < 0x80 ? 0 : 64 * this.uvarint());
    return first & 1 ? -size - 1 : size;
  }

  int64(): number {
    return this.int32() * 2 ** 32 + (this.int32() >>> 0);
  }

  /** Leaves the bits in `HALVES` too. */
  float(): number {
    HALVES[1] = this.int32();
    HALVES[0] = this.int32();
    return DOUBLE[0];
  }
}

/** Throws `DAMAGE` past the end. */
export class ByteReader extends NumberReader {
  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
    private readonly end = bytes.length,
  ) {
    super();
  }

  get left(): number {
    return this.end - this.at;
  }

  byte(): number {
    if (this.at >= this.end) throw DAMAGE;
    return this.bytes[this.at++];
  }

  int32(): number {
    return int32At(this.bytes, this.skip(4));
  }

  /** Returns where it stood. */
  skip(length: number): number {
    if (length > this.left) throw DAMAGE;
    return (this.at += length) - length;
  }

  text(): string {
    const start = this.skip(this.uvarint());
    return decodeUtf8(this.bytes.subarray(start, this.at));
  }

  /** That many items, each of a byte or more. */
  list<T>(item: () => T): T[] {
    const count = this.uvarint();
    if (count > this.left) throw DAMAGE;
    const items: T[] = [];
    while (items.length < count) items.push(item());
    return items;
  }
}

const VARBIT_WIDTHS = [0, 3, 6, 9, 12, 18, 25, 56, 64];

/** Reads a chunk, high bit first. Past the end it gives zeros, so ask `check` now and then. */
export class BitReader extends NumberReader {
  /** In bits. */
  at: number;
  private readonly end: number;

  constructor(
    private readonly bytes: Uint8Array,
    start: number,
    end: number,
  ) {
    super();
    this.at = 8 * start;
    this.end = 8 * end;
  }

  get left(): number {
    return this.end - this.at;
  }

  check(): void {
    if (this.at > this.end) throw DAMAGE;
  }

  /** The next 32 bits. */
  peek(): number {
    const { bytes, at } = this;
    return (int32At(bytes, at >>> 3) << (at & 7)) | (bytes[(at >>> 3) + 4] >>> (8 - (at & 7)));
  }

  /** From 1 to 32 bits. All 32 may come out negative. */
  bits(width: number): number {
    const value = (this.peek() >>> (32 - width)) | 0;
    this.at += width;
    return value;
  }

  byte(): number {
    return this.bits(8);
  }

  int32(): number {
    return this.bits(32);
  }

  /** Counts ones, up to a zero or to `most` of them. */
  prefix(most: number): number {
    const ones = Math.min(Math.clz32(~this.peek()), most);
    this.at += ones < most ? ones + 1 : ones;
    return ones;
  }

  /** Unlike in two's complement, a one followed by zeros is positive. */
  signed(width: number): number {
    if (width === 0) return 0;
    if (width === 64) return this.int64();
    if (width < 31) {
      const value = this.bits(width);
      return value > 1 << (width - 1) ? value - (1 << width) : value;
    }
    const [high, low, half] = [this.bits(width - 32), this.int32() >>> 0, 2 ** (width - 33)];
    return (high > half || (high === half && low > 0) ? high - 2 * half : high) * 2 ** 32 + low;
  }

  varbitSigned(): number {
    return this.signed(VARBIT_WIDTHS[this.prefix(8)]);
  }

  varbitUnsigned(): number {
    const width = VARBIT_WIDTHS[this.prefix(8)];
    if (width < 32) return width && this.bits(width);
    return (this.bits(width - 32) >>> 0) * 2 ** 32 + (this.int32() >>> 0);
  }
}
