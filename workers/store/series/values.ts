import { sliceValues, type StoredValues } from '../batch/values';

/** A series' values, or the one value of a series that never moves. */
export type SeriesValues = StoredValues | number;

const SLAB_VALUES = 8192;
const POOL_BYTES = 32 * 2 ** 20;
/** What a view and its entry in a map weigh. */
const VIEW_BYTES = 160;

/** Cuts small arrays from larger ones, as making a buffer costs far more than making a view. */
export class Slab {
  private values = new Float64Array(0);
  private used = 0;

  take(length: number): Float64Array {
    if (length > SLAB_VALUES / 8) return new Float64Array(length);
    if (this.used + length > this.values.length) {
      this.values = new Float64Array(SLAB_VALUES);
      this.used = 0;
    }
    return this.values.subarray(this.used, (this.used += length));
  }
}

export function hasExtras({ stale, histograms, startTimes }: StoredValues): boolean {
  return Boolean(stale?.includes(1) || histograms?.some(Boolean) || startTimes?.some(Boolean));
}

/** False for NaN and -0, whose bits would not outlast being a key in a map. */
export function isConstant(values: Float64Array): boolean {
  const first = values[0];
  for (let i = 0; i < values.length; i++) if (values[i] !== first) return false;
  if (first === 0) for (let i = 0; i < values.length; i++) if (1 / values[i] < 0) return false;
  return true;
}

const pool = { byLength: new Map<number, Map<number, Float64Array>>(), bytes: 0, slab: new Slab() };

/** An array of one value, shared by all who ask for the same. It must not be written. */
export function repeated(value: number, length: number): Float64Array {
  const known = pool.byLength.get(length)?.get(value);
  if (known) return known;
  if (pool.bytes > POOL_BYTES) {
    pool.byLength.clear();
    pool.bytes = 0;
  }
  pool.bytes += 8 * length + VIEW_BYTES;
  const values = pool.slab.take(length).fill(value);
  const byValue = pool.byLength.get(length) ?? new Map<number, Float64Array>();
  pool.byLength.set(length, byValue.set(value, values));
  return values;
}

/** Those from `from` up to `to`, as views that must not be written. */
export function spelledOut(all: SeriesValues, from: number, to: number): StoredValues {
  if (typeof all === 'number') return { values: repeated(all, to - from) };
  return to - from === all.values.length ? all : sliceValues(all, from, to);
}
