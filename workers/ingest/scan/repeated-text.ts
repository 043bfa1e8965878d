/** Fast path for timestamps: remembers where the last one stands, as the next is mostly the same. */
export class RepeatedText {
  private at = 0;
  private length = 0;

  /** The text runs from `start` to the line end at `end`. */
  remember(start: number, end: number): void {
    this.at = start;
    this.length = end - start;
  }

  /** Call it when the bytes move, or their meaning changes. */
  forget(): void {
    this.length = 0;
  }

  /** Where the line end stands if the same bytes start here, line end included; otherwise 0. */
  match(view: DataView, start: number): number {
    const { at, length } = this;
    if (length < 4) return 0;
    const last = length - 3;
    let i = 0;
    while (i < last && view.getInt32(start + i, true) === view.getInt32(at + i, true)) i += 4;
    const isSame =
      i >= last && view.getInt32(start + last, true) === view.getInt32(at + last, true);
    return isSame ? start + length : 0;
  }
}
