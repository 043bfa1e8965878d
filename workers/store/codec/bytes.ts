/** Packed values are read four bytes at a time, so every chunk ends with this much slack. */
const READ_SLACK = 4;

/** A growing little-endian buffer. */
export class ByteWriter {
  bytes = new Uint8Array(1024);
  length = 0;
  view = new DataView(this.bytes.buffer);

  /** Makes room for `count` more bytes; `bytes` and `view` may be new afterwards. */
  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const grown = new Uint8Array(Math.max(this.bytes.length * 2, this.length + count));
    grown.set(this.bytes);
    this.bytes = grown;
    this.view = new DataView(grown.buffer);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  /** A whole number from 0 to 2^53, seven bits a byte. */
  unsigned(value: number): void {
    this.reserve(8);
    while (value >= 128) {
      const rest = Math.floor(value / 128);
      this.bytes[this.length++] = (value - rest * 128) | 128;
      value = rest;
    }
    this.bytes[this.length++] = value;
  }

  /** A whole number within ±2^52, in zigzag order. */
  signed(value: number): void {
    this.unsigned(value < 0 ? -2 * value - 1 : 2 * value);
  }

  float(value: number): void {
    this.reserve(8);
    this.view.setFloat64(this.length, value, true);
    this.length += 8;
  }

  raw(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** Ends a chunk and empties the writer. The view is valid until the next write. */
  finish(): Uint8Array {
    for (let i = 0; i < READ_SLACK; i++) this.byte(0);
    const chunk = this.bytes.subarray(0, this.length);
    this.length = 0;
    return chunk;
  }
}

/** Reads what `ByteWriter` wrote. It trusts the bytes: their checksum has been verified. */
export class ByteReader {
  position = 0;
  readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  byte(): number {
    return this.bytes[this.position++];
  }

  unsigned(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.bytes[this.position++];
      value += (byte & 127) * scale;
      if (!(byte & 128)) return value;
    }
  }

  signed(): number {
    const zigzag = this.unsigned();
    const half = Math.floor(zigzag / 2);
    return zigzag === half * 2 ? half : -half - 1;
  }

  float(): number {
    this.position += 8;
    return this.view.getFloat64(this.position - 8, true);
  }

  /** Reads one thing for each key, in order. */
  each<Key extends string, T>(keys: readonly Key[], read: () => T): Record<Key, T> {
    return Object.fromEntries(keys.map((key) => [key, read()])) as Record<Key, T>;
  }

  /** A view, not a copy. */
  raw(count: number): Uint8Array {
    this.position += count;
    return this.bytes.subarray(this.position - count, this.position);
  }
}
