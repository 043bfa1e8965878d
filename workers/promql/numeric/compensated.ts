/**
 * One step of Kahan and Neumaier's summation: the new correction once `value` was added to `sum`
 * and gave `total`. It takes and returns plain numbers, so that it is inlined into hot loops.
 */
export function compensate(correction: number, sum: number, value: number, total: number): number {
  if (Math.abs(total) === Infinity) return 0;
  return (
    correction + (Math.abs(sum) >= Math.abs(value) ? sum - total + value : value - total + sum)
  );
}

/** A running compensated sum. */
export class CompensatedSum {
  sum = 0;
  correction = 0;

  add(value: number): void {
    const total = this.sum + value;
    this.correction = compensate(this.correction, this.sum, value, total);
    this.sum = total;
  }

  get total(): number {
    return this.sum + this.correction;
  }
}
