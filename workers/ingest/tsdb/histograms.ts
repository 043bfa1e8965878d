import { CUSTOM_SCHEMA, type Buckets, type Histogram } from '../../model/histogram/histogram';
import { DAMAGE } from './bytes';

/** A run of buckets. Its offset is the gap after the run before it. */
export interface Span {
  offset: number;
  length: number;
}

/** The index of each bucket. `most` is how many the bytes at hand could hold. */
export function indexesOf(spans: readonly Span[], most: number): number[] {
  const indexes: number[] = [];
  let index = 0;
  for (const [i, { offset, length }] of spans.entries()) {
    index += offset;
    const isOutOfOrder = i > 0 && offset < 0;
    if (isOutOfOrder || indexes.length + length > most || Math.abs(index) > 2 ** 30) throw DAMAGE;
    for (let left = length; left > 0; left--) indexes.push(index++);
  }
  return indexes;
}

/** An integer histogram gives each bucket as its difference from the one before. */
export function bucketsOf(indexes: readonly number[], slots: number[], isFloat: boolean): Buckets {
  if (slots.length !== indexes.length) throw DAMAGE;
  if (!isFloat) for (let i = 1; i < slots.length; i++) slots[i] += slots[i - 1];
  return { indexes, counts: slots };
}

export function checked(histogram: Histogram): Histogram {
  const { schema, positive, negative, customValues } = histogram;
  const isSound =
    schema === CUSTOM_SCHEMA
      ? negative.indexes.length === 0 &&
        (positive.indexes.at(0) ?? 0) >= 0 &&
        (positive.indexes.at(-1) ?? 0) <= customValues.length
      : schema >= -4 && schema <= 8;
  if (!isSound) throw DAMAGE;
  return histogram;
}
