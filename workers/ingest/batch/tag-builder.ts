import type { TagColumn } from '../../model/rows';
import { ABSENT, KEY_PADDING, type ByteTable } from './byte-table';
import { IntegerColumn } from './column';
import type { Memory } from './memory';

const encoder = new TextEncoder();
let scratch = new Uint8Array(256);
let scratchView = new DataView(scratch.buffer);

/** One tag of one measurement. Its values stay bytes, in a table that all tags share. */
export class TagBuilder {
  /** For readers, to notice a tag that one line names twice. */
  mark = -1;
  private valueCount = 0;
  private readonly entries: IntegerColumn;
  private readonly codes: IntegerColumn;

  constructor(
    readonly name: string,
    /** Its place in `pending.tags`. */
    readonly id: number,
    private readonly table: ByteTable,
    memory: Memory,
  ) {
    this.entries = new IntegerColumn(memory);
    this.codes = new IntegerColumn(memory);
  }

  get used(): boolean {
    return this.valueCount > 0;
  }

  /** The bytes are valid UTF-8, and not empty. */
  setBytes(tagSet: number, view: DataView, start: number, end: number): void {
    const { table } = this;
    let entry = table.find(this.id, view, start, end);
    if (entry === ABSENT) {
      entry = table.add(this.id, view, start, end);
      this.entries.set(this.valueCount, entry);
      table.data[entry] = ++this.valueCount;
    }
    this.codes.set(tagSet, table.data[entry]);
  }

  setText(tagSet: number, value: string): void {
    if (value === '') return;
    if (scratch.length < 3 * value.length + KEY_PADDING) {
      scratch = new Uint8Array(6 * value.length + KEY_PADDING);
      scratchView = new DataView(scratch.buffer);
    }
    this.setBytes(tagSet, scratchView, 0, encoder.encodeInto(value, scratch).written);
  }

  codeOf(tagSet: number): number {
    const { array } = this.codes;
    return tagSet < array.length ? array[tagSet] : 0;
  }

  finish(tagSetCount: number, keyOf: (entry: number) => string): TagColumn {
    const values = [''];
    for (const entry of this.entries.take(this.valueCount)) values.push(keyOf(entry));
    return { name: this.name, values, codes: this.codes.take(tagSetCount) };
  }
}
