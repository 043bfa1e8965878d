const SMALLEST_NORMAL = 2 ** -1022;

/** Prometheus's test of two numbers. The tolerance is relative, so 0 is as good as exact. */
export function almostEqual(a: number, b: number, tolerance: number): boolean {
  if (a === b || (Number.isNaN(a) && Number.isNaN(b))) return true;
  const size = Math.abs(a) + Math.abs(b);
  const difference = Math.abs(a - b);
  if (a === 0 || b === 0 || size < SMALLEST_NORMAL) return difference < tolerance * SMALLEST_NORMAL;
  return difference / (size < Number.MAX_VALUE ? size : Number.MAX_VALUE) < tolerance;
}
