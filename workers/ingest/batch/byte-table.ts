import { free } from '../../model/free';
import { decodeUtf8 } from '../text/decode';
import type { Memory } from './memory';

export const ABSENT = -1;

/** How many bytes past a key's end its view must allow to be read. */
export const KEY_PADDING = 4;

const START = 0;
const LENGTH = 1;
const SCOPE = 2;
const HEADER = 3;

/** Keeps the bytes of a key's last word that belong to the key. */
const tailMask = (length: number): number => (1 << ((length & 3) << 3)) - 1;

/**
 * A hash table from byte strings to a few integers, in typed arrays alone. Equal bytes in
 * different scopes are different keys. Keys are hashed and compared four bytes at a time.
 */
export class ByteTable {
  /** An entry is a position in this array, and its integers follow from there. */
  data = new Int32Array(64);
  private dataEnd = 0;
  private words = new Int32Array(64);
  private wordsView = new DataView(this.words.buffer);
  private wordsEnd = 0;
  /** Pairs of a hash and an entry; entry 0 marks a free slot. */
  private slots = new Int32Array(32);
  private count = 0;

  constructor(
    private readonly width: number,
    private readonly memory: Memory,
  ) {}

  lengthOf(entry: number): number {
    return this.data[entry - HEADER + LENGTH];
  }

  /** Whether the bytes from `at` begin with the entry's key. Reads no further than a difference. */
  isAt(entry: number, scope: number, view: DataView, at: number): boolean {
    const { data, words } = this;
    if (data[entry - HEADER + SCOPE] !== scope) return false;
    const length = data[entry - HEADER + LENGTH];
    let word = data[entry - HEADER + START];
    for (const last = word + (length >> 2); word < last; word++, at += 4) {
      if (words[word] !== view.getInt32(at, true)) return false;
    }
    return words[word] === (view.getInt32(at, true) & tailMask(length));
  }

  /**
   * As `isAt`, and faster for a long key, but it may miss a rare one. Eight bytes are compared at a
   * time, as a float; two floats that are equal and not 0 have the same bits.
   */
  isSurelyAt(entry: number, scope: number, view: DataView, at: number): boolean {
    const { data, wordsView } = this;
    const last = data[entry - HEADER + LENGTH] - 8;
    if (last < 0) return this.isAt(entry, scope, view, at);
    if (data[entry - HEADER + SCOPE] !== scope) return false;
    const start = 4 * data[entry - HEADER + START];
    for (let i = 0; i < last; i += 8) {
      const own = wordsView.getFloat64(start + i, true);
      if (own !== view.getFloat64(at + i, true) || own === 0) return false;
    }
    const own = wordsView.getFloat64(start + last, true);
    return own === view.getFloat64(at + last, true) && own !== 0;
  }

  find(scope: number, view: DataView, start: number, end: number): number {
    const { slots } = this;
    const hash = hashOf(scope, view, start, end);
    const mask = slots.length - 2;
    for (let slot = hash & mask; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const entry = slots[slot + 1];
      if (this.lengthOf(entry) === end - start && this.isAt(entry, scope, view, start)) {
        return entry;
      }
    }
    return ABSENT;
  }

  /** Adds a key that `find` did not find. Its integers start as 0. This may replace `data`. */
  add(scope: number, view: DataView, start: number, end: number): number {
    const length = end - start;
    const wordCount = (length >> 2) + 1;
    const entry = this.dataEnd + HEADER;
    this.dataEnd = entry + this.width;
    if (this.dataEnd > this.data.length) this.data = this.enlarge(this.data, this.dataEnd);
    if (this.wordsEnd + wordCount > this.words.length) {
      this.words = this.enlarge(this.words, this.wordsEnd + wordCount);
      this.wordsView = new DataView(this.words.buffer);
    }
    const { data, words } = this;
    data[entry - HEADER + START] = this.wordsEnd;
    data[entry - HEADER + LENGTH] = length;
    data[entry - HEADER + SCOPE] = scope;
    for (let i = 0; i < wordCount; i++) words[this.wordsEnd++] = view.getInt32(start + 4 * i, true);
    words[this.wordsEnd - 1] &= tailMask(length);
    this.memory.bytes += 4 * (HEADER + this.width + wordCount);

    if (++this.count * 3 > this.slots.length) this.growSlots();
    place(this.slots, hashOf(scope, view, start, end), entry);
    return entry;
  }

  /** Gives a function from entry to key, for keys in UTF-8. Later additions are not seen. */
  keyReader(): (entry: number) => string {
    const { data } = this;
    const bytes = new Uint8Array(this.words.buffer, 0, 4 * this.wordsEnd);
    const all = decodeUtf8(bytes);
    // Fast path: where all is ASCII, one decoding serves every key.
    const isAscii = all.length === bytes.length;
    return (entry) => {
      const start = 4 * data[entry - HEADER + START];
      const end = start + data[entry - HEADER + LENGTH];
      return isAscii ? all.slice(start, end) : decodeUtf8(bytes.subarray(start, end));
    };
  }

  /** Ends the table, and its key readers. */
  discard(): void {
    [this.data, this.words, this.slots].forEach(free);
  }

  private enlarge(array: Int32Array, needed: number): Int32Array<ArrayBuffer> {
    const larger = new Int32Array(this.memory.roomFor(needed));
    larger.set(array);
    return larger;
  }

  private growSlots(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    this.memory.bytes += old.byteLength;
    for (let slot = 0; slot < old.length; slot += 2) {
      if (old[slot + 1] !== 0) place(this.slots, old[slot], old[slot + 1]);
    }
    free(old);
  }
}

function place(slots: Int32Array, hash: number, entry: number): void {
  const mask = slots.length - 2;
  let slot = hash & mask;
  while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
  slots[slot] = hash;
  slots[slot + 1] = entry;
}

function hashOf(scope: number, view: DataView, start: number, end: number): number {
  let hash = Math.imul(scope + 1, 0x85ebca6b);
  let at = start;
  for (; at + 4 <= end; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash ^ (view.getInt32(at, true) & tailMask(end - start)), 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
