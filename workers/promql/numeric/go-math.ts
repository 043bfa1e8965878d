// Where Go's arithmetic, and so Prometheus's, differs from JavaScript's.

export function power(base: number, exponent: number): number {
  return base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;
}

/** An infinity wins even over NaN. */
export function least(a: number, b: number): number {
  return a === -Infinity || b === -Infinity ? -Infinity : Math.min(a, b);
}

export function greatest(a: number, b: number): number {
  return a === Infinity || b === Infinity ? Infinity : Math.max(a, b);
}

/** Rounds twice, so that the logarithm of 1000 falls just short of 3. */
export function log10(value: number): number {
  return Math.log(value) * Math.LOG10E;
}

/** Orders the largest first, and NaN last. */
export function descending(a: number, b: number): number {
  if (Number.isNaN(a) || Number.isNaN(b)) return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
  return Number(a < b) - Number(a > b);
}
