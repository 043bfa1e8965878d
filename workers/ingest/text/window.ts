/** Lets readers look at whole words past the last byte. */
const PADDING = 16;

/** The bytes that have arrived and are not yet read: `start` to `end`. */
export class TextWindow {
  bytes = new Uint8Array(1024);
  view = new DataView(this.bytes.buffer);
  start = 0;
  end = 0;

  /** Moves the unread bytes to the front, and returns how far they moved. */
  append(piece: Uint8Array): number {
    const { start } = this;
    const kept = this.end - start;
    this.end = kept + piece.length;
    if (this.end + PADDING > this.bytes.length) {
      const larger = new Uint8Array(this.end + kept + PADDING);
      larger.set(this.bytes.subarray(start, start + kept));
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    } else if (start > 0) this.bytes.copyWithin(0, start, start + kept);
    this.bytes.set(piece, kept);
    this.bytes[this.end] = 0;
    this.start = 0;
    return start;
  }
}
