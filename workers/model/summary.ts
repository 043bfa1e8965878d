/** `min`, `max` and `mean` are over the finite values, and NaN when there are none. */
export interface Summary {
  min: number;
  max: number;
  mean: number;
  last: number;
}

export function summarize(values: Float64Array): Summary {
  let min = Infinity;
  let max = -Infinity;
  let sum = 0;
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!Number.isFinite(value)) continue;
    if (value < min) min = value;
    if (value > max) max = value;
    sum += value;
    count++;
  }
  const last = values.at(-1) ?? NaN;
  return count > 0
    ? { min, max, mean: sum / count, last }
    : { min: NaN, max: NaN, mean: NaN, last };
}
