import { blend, invalidQuantile, isValidQuantile } from './quantile';

/** A computation that yields wherever it may be paused. */
export type Paced<T> = Generator<void, T, void>;

/** Items handled between two chances to pause. */
const CHUNK = 1 << 16;

export function* inChunks(count: number, body: (from: number, to: number) => void): Paced<void> {
  for (let from = 0; from < count; from += CHUNK) yield body(from, Math.min(count, from + CHUNK));
}

/** What `QuantileFinder` finds, for so many values that it would hold up a cancel. */
export function* pacedQuantile(quantile: number, values: Float64Array): Paced<number> {
  if (!isValidQuantile(quantile)) return invalidQuantile(quantile);
  const numbers = new Float64Array(values.length);
  let count = 0;
  yield* inChunks(values.length, (from, to) => {
    for (let i = from; i < to; i++) if (!Number.isNaN(values[i])) numbers[count++] = values[i];
  });
  const rank = quantile * (values.length - 1);
  const place = Math.floor(rank) - (values.length - count);
  if (place < 0) return NaN;

  let rest = numbers.subarray(0, count);
  /** How many values below `rest` were dropped, and the least of those dropped above it. */
  let [below, above] = [0, Infinity];
  for (;;) {
    // A chance pivot keeps patterned input from taking quadratic time. The answer is the same.
    const pivot = rest[Math.floor(Math.random() * rest.length)];
    const { less, more } = yield* partition(rest, pivot);
    if (place - below < less) {
      rest = rest.subarray(0, less);
      above = pivot;
    } else if (place - below >= more) {
      rest = rest.subarray(more);
      below += more;
    } else {
      const isRepeated = place - below + 1 < more || place + 1 === count;
      const upper = isRepeated ? pivot : yield* least(rest.subarray(more), above);
      return blend(pivot, upper, rank - Math.floor(rank));
    }
  }
}

/** Moves the values under the pivot to before `less`, and those over it to `more` and after. */
function* partition(values: Float64Array, pivot: number): Paced<{ less: number; more: number }> {
  let [less, next, more] = [0, 0, values.length];
  // Each turn settles one value.
  yield* inChunks(values.length, (from, to) => {
    for (let turn = from; turn < to; turn++) {
      const value = values[next];
      if (value > pivot) {
        values[next] = values[--more];
        values[more] = value;
      } else if (value < pivot) {
        values[next++] = values[less];
        values[less++] = value;
      } else next++;
    }
  });
  return { less, more };
}

function* least(values: Float64Array, ceiling: number): Paced<number> {
  yield* inChunks(values.length, (from, to) => {
    for (let i = from; i < to; i++) if (values[i] < ceiling) ceiling = values[i];
  });
  return ceiling;
}
