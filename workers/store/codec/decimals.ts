import type { ByteReader, ByteWriter } from './bytes';
import { readCoded, writeCoded } from './entropy';
import { MAX_INTEGER, readCodes, readIntegers, writeCodes, writeIntegers } from './integers';

/** Up to 10^22 a power of ten is exact, so dividing by it rounds as parsing the decimal does. */
const POWERS = Array.from({ length: 23 }, (_, digits) => Number(`1e${digits}`));
const SAMPLE = 48;
const EXCEPTION_BITS = 72;
const BITS_PER_DIGIT = Math.log2(10);
/** Added to the number of places where the whole numbers are entropy coded, and not in blocks. */
const CODED = 128;

let scratch = new Float64Array(0);

/** Whether `whole / power` gives back exactly `value`; never for -0, NaN or the infinities. */
function restores(whole: number, power: number, value: number): boolean {
  if (value === 0) return 1 / value > 0;
  return (power === 1 ? whole : whole / power) === value && Math.abs(whole) <= MAX_INTEGER;
}

/** The number of decimal places that suits a sample of the values, if any beats raw floats. */
export function decimalPlaces(values: Float64Array): number | undefined {
  // An odd stride keeps the sample from falling into step with the series' lengths.
  const stride = Math.floor(values.length / SAMPLE) | 1;
  const sampled = Math.ceil(values.length / stride);
  let best: number | undefined;
  let bestBits = sampled * 56;
  for (let places = 0; places < POWERS.length; places++) {
    let exceptions = 0;
    for (let i = 0; i < values.length; i += stride) {
      if (!restores(Math.round(values[i] * POWERS[places]), POWERS[places], values[i]))
        exceptions++;
    }
    const bits = exceptions * EXCEPTION_BITS + sampled * places * BITS_PER_DIGIT;
    if (bits < bestBits) [best, bestBits] = [places, bits];
    if (exceptions === 0) break;
  }
  return best;
}

/**
 * Writes values as whole multiples of `unit / 10^places`, where the unit is their greatest common
 * divisor (4096 for memory pages, 1000 for whole seconds). The others follow as raw exceptions.
 */
export function writeDecimals(out: ByteWriter, values: Float64Array, places: number): void {
  const power = POWERS[places];
  if (scratch.length < values.length) scratch = new Float64Array(values.length);
  const wholes = scratch.subarray(0, values.length);
  const exceptions: number[] = [];
  let last = 0;
  let unit = 0;
  for (let i = 0; i < values.length; i++) {
    const whole = Math.floor(values[i] * power + 0.5);
    if (restores(whole, power, values[i])) last = whole;
    else exceptions.push(i);
    wholes[i] = last;
    if (unit !== 1 && !Number.isInteger(last / unit)) unit = commonDivisor(Math.abs(last), unit);
  }
  if (unit > 1) for (let i = 0; i < wholes.length; i++) wholes[i] /= unit;
  const placesAt = out.length;
  out.byte(places);
  out.unsigned(unit);
  if (writeCoded(out, wholes)) out.bytes[placesAt] += CODED;
  else writeIntegers(out, wholes);
  out.unsigned(exceptions.length);
  writeCodes(out, exceptions);
  for (const i of exceptions) out.float(values[i]);
}

export function readDecimals(input: ByteReader, values: Float64Array): void {
  const count = values.length;
  const places = input.byte();
  const power = POWERS[places % CODED];
  const unit = input.unsigned();
  if (places >= CODED) readCoded(input, values);
  else readIntegers(input, values);
  if (unit > 1 || power > 1) for (let i = 0; i < count; i++) values[i] = (values[i] * unit) / power;
  for (const i of readCodes(input, input.unsigned())) values[i] = input.float();
}

function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}
