import { MINUS, PLUS, POINT, ZERO } from '../text/ascii';
import { decodeUtf8 } from '../text/decode';
import { EXACT_POWERS, ScaledNumber } from './scaled-number';

const NOT_A_NUMBER = -1;

const LOWER_E = 0x65;
const CASE_BIT = 0x20;
/** Fifteen digits always fit a float exactly. */
const EXACT_DIGITS = 15;
const FULL_HEAD = 1e14;

/** Reads decimal numbers from bytes, to the very value that `Number()` gives. */
export class NumberScanner {
  /** The number last read. A field, because a returned float would be allocated. */
  value = 0.5;
  /** Whether it had neither a point nor an exponent. */
  isWhole = false;
  /** For a whole number: whether no float holds it exactly. */
  isRounded = false;
  private readonly scaled = new ScaledNumber();

  /** Returns where the number ends, or `NOT_A_NUMBER`. Some other byte must follow it. */
  scan(bytes: Uint8Array, start: number): number {
    // Fast path: no sign, no exponent, and few enough digits to be exact. Small, so it is inlined.
    let at = start;
    let digits = 0;
    let digit = bytes[at] - ZERO;
    for (; digit >>> 0 <= 9; digit = bytes[++at] - ZERO) digits = digits * 10 + digit;
    const point = at;
    if (digit === POINT - ZERO) {
      for (digit = bytes[++at] - ZERO; digit >>> 0 <= 9; digit = bytes[++at] - ZERO) {
        digits = digits * 10 + digit;
      }
    }
    if (point === start || at - start > EXACT_DIGITS || (bytes[at] | CASE_BIT) === LOWER_E) {
      return this.scanAny(bytes, start);
    }
    this.isWhole = at === point;
    this.isRounded = false;
    this.value = at === point ? digits : digits / EXACT_POWERS[at - point - 1];
    return at;
  }

  private scanAny(bytes: Uint8Array, start: number): number {
    const sign = bytes[start];
    const first = sign === MINUS || sign === PLUS ? start + 1 : start;
    let at = first;
    // The first fifteen digits that count make `head`; the rest make `tail`.
    let head = 0;
    let tail = 0;
    let tailDigits = 0;
    let point = -1;
    for (; ; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 > 9) {
        if (digit !== POINT - ZERO || point >= 0) break;
        point = at;
      } else if (head < FULL_HEAD) head = head * 10 + digit;
      else {
        tail = tail * 10 + digit;
        tailDigits++;
      }
    }
    if (at - first === (point < 0 ? 0 : 1)) return NOT_A_NUMBER;

    let exponent = point < 0 ? 0 : point + 1 - at;
    this.isWhole = point < 0;
    this.isRounded = false;
    if ((bytes[at] | CASE_BIT) === LOWER_E) {
      const exponentSign = bytes[++at];
      if (exponentSign === MINUS || exponentSign === PLUS) at++;
      const digits = at;
      let size = 0;
      for (; (bytes[at] - ZERO) >>> 0 <= 9; at++)
        size = Math.min(size * 10 + bytes[at] - ZERO, 1e8);
      if (at === digits) return NOT_A_NUMBER;
      exponent += exponentSign === MINUS ? -size : size;
      this.isWhole = false;
    }

    let size: number;
    if (tailDigits === 0 && exponent <= 0 && exponent > -EXACT_POWERS.length) {
      // Fast path: both operands are exact, so the one rounding is the right one.
      size = exponent === 0 ? head : head / EXACT_POWERS[-exponent];
    } else if (tailDigits <= EXACT_DIGITS && this.scaled.set(head, tail, tailDigits, exponent)) {
      size = this.scaled.value;
      this.isRounded = this.scaled.isRounded;
    } else {
      size = Number(decodeUtf8(bytes.subarray(first, at)));
      this.isRounded = true;
    }
    this.value = sign === MINUS ? -size : size;
    return at;
  }
}
