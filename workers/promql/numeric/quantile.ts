/** Whether Prometheus answers this quantile without a warning. */
export const isValidQuantile = (quantile: number): boolean => quantile >= 0 && quantile <= 1;

/** The answer for a quantile that is not valid. */
export function invalidQuantile(quantile: number): number {
  return quantile < 0 ? -Infinity : quantile * Infinity;
}

/** Blends two neighbours. The upper one counts even with no weight, so an infinite one gives NaN. */
export function blend(lower: number, upper: number, weight: number): number {
  return lower * (1 - weight) + upper * weight;
}

/** Finds quantiles by selection, in linear time. NaN is the smallest value. */
export class QuantileFinder {
  private buffer = new Float64Array(64);

  /** Takes at least one value, and leaves them as they are. */
  find(quantile: number, values: ArrayLike<number>, from: number, to: number): number {
    if (!isValidQuantile(quantile)) return invalidQuantile(quantile);
    const count = to - from;
    if (this.buffer.length < count) this.buffer = new Float64Array(Math.ceil(count * 1.25));
    const { buffer } = this;
    let numbers = 0;
    for (let i = from; i < to; i++) if (!Number.isNaN(values[i])) buffer[numbers++] = values[i];

    const rank = quantile * (count - 1);
    const place = Math.floor(rank) - (count - numbers);
    if (place < 0) return NaN;
    select(buffer, numbers, place);
    let upper = buffer[Math.min(place + 1, numbers - 1)];
    for (let i = place + 2; i < numbers; i++) if (buffer[i] < upper) upper = buffer[i];
    return blend(buffer[place], upper, rank - Math.floor(rank));
  }
}

/** Hoare's selection: puts the value of rank `place` there, and no smaller one after it. */
function select(values: Float64Array, count: number, place: number): void {
  // Scattered pivots keep patterned input, such as a sawtooth, from taking quadratic time.
  let scatter = count;
  for (let low = 0, high = count - 1; low < high;) {
    scatter = (Math.imul(scatter, 1_664_525) + 1_013_904_223) | 0;
    const pivot = values[low + ((scatter >>> 2) % (high - low + 1))];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const moved = values[left];
      values[left++] = values[right];
      values[right--] = moved;
    }
    if (right < place) low = left;
    if (place < left) high = right;
  }
}
