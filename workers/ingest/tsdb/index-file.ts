import { FerulaError } from '../../model/errors';
import { FileWindow, readRange, type Seekable } from '../open/seekable';
import { ByteReader, DAMAGE, int32At, isChecked, rethrowUnlessDamage } from './bytes';

const MAGIC = 0xbaaad700 | 0;
const HEADER_BYTES = 5;
const CONTENTS_BYTES = 52;
const ALIGNMENT = 16;
/** Room for half a million chunks. */
const MAX_SERIES_BYTES = 2 ** 22;
const MAX_SYMBOL_BYTES = 2 ** 30;
/** After this many slots in a row that hold no series, the reader gives its caller a turn. */
const SLOTS_IN_A_TURN = 4096;

export interface IndexedSeries {
  id: number;
  /** Names and values in turn, sorted by name. */
  labels: string[];
  /** The first time, the last time and the reference of each chunk in turn. */
  chunks: number[];
}

/** Makes each symbol a string when it is first asked for. */
function symbolsIn(bytes: Uint8Array, length: number): (symbol: number) => string {
  const reader = new ByteReader(bytes, 0, length);
  const count = reader.int32() >>> 0;
  if (count > reader.left) throw DAMAGE;
  const starts = new Uint32Array(count);
  for (let i = 0; i < count; i++) {
    starts[i] = reader.at;
    reader.skip(reader.uvarint());
  }
  const texts = new Map<number, string>();
  return (symbol) => {
    let text = texts.get(symbol);
    if (text !== undefined) return text;
    if (symbol >= count) throw DAMAGE;
    reader.at = starts[symbol];
    texts.set(symbol, (text = reader.text()));
    return text;
  };
}

/**
 * A block's series, in label order. It walks the series themselves and not the postings, so that it
 * needs only the front of a file that is cut off, and finds its way again after damage.
 */
export class IndexFile {
  /** Whether some bytes among the series were not one. */
  isDamaged = false;
  private readonly window: FileWindow;
  /** How many more bytes may be spent on what turns out to be no series. */
  private patience: number;

  private constructor(
    file: Seekable,
    private readonly symbol: (symbol: number) => string,
    public at: number,
    private readonly end: number,
    /** Without it, the walk runs on into the postings, and damage cannot be told from them. */
    readonly hasContents: boolean,
  ) {
    this.window = new FileWindow(file);
    this.patience = 16 * file.size;
  }

  /** Throws an `input` error where no series can be read. */
  static async open(file: Seekable): Promise<IndexFile> {
    const header = await readRange(file, 0, HEADER_BYTES + 4);
    if (int32At(header, 0) !== MAGIC || header.length < HEADER_BYTES + 4) {
      throw new FerulaError('input', 'Its index is damaged from the start.');
    }
    if (header[4] !== 2 && header[4] !== 3) {
      throw new FerulaError('input', `Its index has version ${header[4]}, which is not read.`);
    }
    const start = HEADER_BYTES + 4;
    const length = Math.min(int32At(header, HEADER_BYTES) >>> 0, MAX_SYMBOL_BYTES);
    const body = await readRange(file, start, start + length + 4);
    const first = Math.ceil((start + length + 4) / ALIGNMENT) * ALIGNMENT;
    const end = await endOfSeries(file);
    try {
      if (!isChecked(body, 0, length)) throw DAMAGE;
      return new IndexFile(file, symbolsIn(body, length), first, end ?? file.size, !!end);
    } catch (error) {
      rethrowUnlessDamage(error);
      throw new FerulaError('input', 'The labels in its index are damaged or cut off.');
    }
  }

  /** `yieldTurn` is awaited during a long search for the next sound series. */
  async next(yieldTurn: () => Promise<void>): Promise<IndexedSeries | undefined> {
    const { window } = this;
    for (let slots = 1; this.at < this.end && this.patience > 0; slots++, this.at += ALIGNMENT) {
      if (slots % SLOTS_IN_A_TURN === 0) await yieldTurn();
      const { at } = this;
      const prefix = new ByteReader(window.held(at, 10) ?? (await window.read(at, 10)));
      let reader = prefix;
      try {
        const length = prefix.uvarint();
        const end = prefix.at + length;
        if (length > MAX_SERIES_BYTES || at + end + 4 > this.end) throw DAMAGE;
        const bytes = window.held(at, end + 4) ?? (await window.read(at, end + 4));
        reader = new ByteReader(bytes, prefix.at, end);
        const series = this.parse(reader);
        if (!isChecked(bytes, prefix.at, end)) throw DAMAGE;
        this.at += Math.ceil((end + 4) / ALIGNMENT) * ALIGNMENT;
        return series;
      } catch (error) {
        rethrowUnlessDamage(error);
        this.patience -= reader.at;
        this.isDamaged ||= at + ALIGNMENT <= this.end;
      }
    }
    return undefined;
  }

  private parse(reader: ByteReader): IndexedSeries {
    const labels: string[] = [];
    for (let left = reader.uvarint(), before = -1; left > 0; left--) {
      const name = reader.uvarint();
      if (name <= before) throw DAMAGE;
      labels.push(this.symbol((before = name)), this.symbol(reader.uvarint()));
    }
    const chunks: number[] = [];
    let [time, reference] = [0, 0];
    for (let i = 0, count = reader.uvarint(); i < count; i++) {
      const first = (time += i === 0 ? reader.varint() : reader.uvarint());
      time += reader.uvarint();
      reference += i === 0 ? reader.uvarint() : reader.varint();
      chunks.push(first, time, reference);
    }
    if (reader.left !== 0) throw DAMAGE;
    return { id: this.at / ALIGNMENT, labels, chunks };
  }
}

/** Where the part after the series begins, if the table of contents is sound. */
async function endOfSeries(file: Seekable): Promise<number | undefined> {
  const bytes = await readRange(file, Math.max(0, file.size - CONTENTS_BYTES), file.size);
  if (!isChecked(bytes, 0, CONTENTS_BYTES - 4)) return undefined;
  const reader = new ByteReader(bytes);
  const [, series, ...later] = Array.from({ length: 6 }, () => reader.int64());
  return Math.min(file.size, ...later.filter((offset) => offset >= series));
}
