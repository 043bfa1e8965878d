import { equal } from '../../model/histogram/arithmetic';
import type { FieldColumn, RowBatch } from '../../model/rows';
import type { SampleValues } from '../../model/scan';
import { takeNumbers } from './order';

export interface StoredValues extends SampleValues {
  /**
   * 1 marks a value that PromQL skips. Key fields let rows share their tags and time, and sorting
   * by them loses the order of writing; this keeps the last one written as the sample.
   */
  shadowed?: Uint8Array;
}

export interface StoredField extends FieldColumn, StoredValues {}

export interface StoredBatch extends RowBatch {
  fields: StoredField[];
}

/** Counts the values that a later write of the same nanosecond replaced: with another, or the same. */
export interface Replaced {
  overwritten: number;
  repeated: number;
}

/** Whether nothing is lost when the value at one position replaces that at the other. */
export function isSameValue({ values, stale, histograms }: StoredValues, a: number, b: number) {
  const [first, second] = [histograms?.[a], histograms?.[b]];
  if (first && second) return equal(first, second);
  return first === second && Object.is(values[a], values[b]) && stale?.[a] === stale?.[b];
}

/** The values at the given positions, copied. */
export function takeValues(source: StoredValues, positions: Uint32Array): StoredValues {
  const { stale, shadowed, histograms, startTimes } = source;
  return {
    values: takeNumbers(source.values, positions),
    stale: stale && Uint8Array.from(positions, (i) => stale[i]),
    shadowed: shadowed && Uint8Array.from(positions, (i) => shadowed[i]),
    histograms: histograms && Array.from(positions, (i) => histograms[i]),
    startTimes: startTimes && takeNumbers(startTimes, positions),
  };
}

/** The values in `[from, to)`, as views where the array allows. */
export function sliceValues(source: StoredValues, from: number, to: number): StoredValues {
  return {
    values: source.values.subarray(from, to),
    stale: source.stale?.subarray(from, to),
    shadowed: source.shadowed?.subarray(from, to),
    histograms: source.histograms?.slice(from, to),
    startTimes: source.startTimes?.subarray(from, to),
  };
}

/** Copies `source[from…to)` into `target` at `at`, adding the optional arrays that it needs. */
export function copyValues(
  target: StoredValues,
  at: number,
  source: StoredValues,
  from = 0,
  to = source.values.length,
): void {
  const { length } = target.values;
  copyNumbers(target.values, at, source.values, from, to);
  if (source.stale) (target.stale ??= new Uint8Array(length)).set(source.stale.slice(from, to), at);
  if (source.shadowed) {
    (target.shadowed ??= new Uint8Array(length)).set(source.shadowed.slice(from, to), at);
  }
  if (source.startTimes) {
    copyNumbers((target.startTimes ??= new Float64Array(length)), at, source.startTimes, from, to);
  }
  if (source.histograms) {
    target.histograms ??= Array.from({ length }, () => undefined);
    for (let i = from; i < to; i++) target.histograms[at + i - from] = source.histograms[i];
  }
}

/** A loop wins on short stretches, where making a view costs more than the copy. */
export function copyNumbers(
  target: Float64Array,
  at: number,
  source: Float64Array,
  from: number,
  to: number,
): void {
  if (to - from > 96) target.set(source.subarray(from, to), at);
  else for (let i = from; i < to; i++) target[at++] = source[i];
}
