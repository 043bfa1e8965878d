/** The powers of ten that a float holds exactly. */
export const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));

/** Within this, no step below overflows or loses bits to underflow. */
const MAX_EXPONENT = 250;
/** Well above the error of the arithmetic below, and far below the gap between two floats. */
const TOLERANCE = 2 ** -95;
const SPLITTER = 2 ** 27 + 1;

/** Each power of ten as the sum of two floats, worked out on first use. */
const powers = new Float64Array(2 * (2 * MAX_EXPONENT + 1));

function fillPower(exponent: number, index: number): void {
  const high = Number(`1e${exponent}`);
  // Both as whole numbers, scaled by a power of two that gives them about 160 bits.
  const shift = Math.max(0, 160 - Math.floor(Math.log2(high)));
  const power = 10n ** BigInt(Math.abs(exponent));
  const exact = exponent < 0 ? (1n << BigInt(shift)) / power : power << BigInt(shift);
  const scale = Number(1n << BigInt(shift));
  powers[index] = high;
  powers[index + 1] = Number(exact - BigInt(high * scale)) / scale;
}

/** What rounding took from `a * b`, exactly (Dekker's product). */
function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** Rounds a long decimal correctly, by working in pairs of floats: about 105 bits. */
export class ScaledNumber {
  value = 0.5;
  /** Meaningful when the exponent was 0. */
  isRounded = false;

  /**
   * Takes `(head × 10^tailDigits + tail) × 10^exponent`, where head and tail have at most fifteen
   * digits. Returns false, very rarely, where it cannot be sure of the nearest float.
   */
  set(head: number, tail: number, tailDigits: number, exponent: number): boolean {
    if (exponent > MAX_EXPONENT || exponent < -MAX_EXPONENT) return false;
    const shift = EXACT_POWERS[tailDigits];
    const shifted = head * shift;
    const rest = productError(head, shift, shifted) + tail;
    const high = shifted + rest;
    const low = rest - (high - shifted);
    if (exponent === 0) {
      this.value = high;
      this.isRounded = low !== 0;
      return true;
    }

    const index = 2 * (exponent + MAX_EXPONENT);
    if (powers[index] === 0) fillPower(exponent, index);
    const power = powers[index];
    const product = high * power;
    const error = productError(high, power, product) + (high * powers[index + 1] + low * power);
    const doubt = product * TOLERANCE;
    this.value = product + (error + doubt);
    return this.value === product + (error - doubt);
  }
}
