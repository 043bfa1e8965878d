// Whole numbers near a typical one, in about as few bits as their spread allows. The high bits of
// each are a symbol of a tabled asymmetric numeral system (tANS), and the low bits follow as they are.
import { bitLength } from './bit-packing';
import type { ByteReader, ByteWriter } from './bytes';

/** With fewer values than this, the table costs more than it saves. */
const FEWEST = 96;
const SAMPLE = 31;
const STATE_BITS = 8;
const STATES = 1 << STATE_BITS;
/** Odd, so that it visits every state. It spreads each symbol's states evenly. */
const SPREAD = 163;
/** Low bits are read from one 32-bit word at any bit offset. */
const MOST_LOW_BITS = 24;

/** The symbols: equal bins around the centre, then exactly 0, then a number that is spelled out. */
const BINS = 32;
const ZERO = BINS;
const ESCAPE = BINS + 1;
const SYMBOLS = BINS + 2;

const counts = new Int32Array(SYMBOLS);
/** How many of the states each symbol has. */
const shares = new Int32Array(SYMBOLS);
const symbolAt = new Uint8Array(STATES);
const table = new Int32Array(STATES);
const next = new Int32Array(SYMBOLS);
const floors = new Float64Array(SYMBOLS);
const sample = new Float64Array(SAMPLE);
let scratch = { symbols: new Uint8Array(0), lows: new Int32Array(0), moves: new Int32Array(0) };

/** What is coded: the values or their deltas, in bins of `2 ** lowBits` from `floor` on. */
interface Model {
  isDelta: boolean;
  floor: number;
  lowBits: number;
}

/** Writes whole numbers within ±MAX_INTEGER, or writes nothing and returns false if blocks would be smaller. */
export function writeCoded(out: ByteWriter, values: Float64Array): boolean {
  if (values.length < FEWEST) return false;
  const model = modelOf(values);
  if (model.lowBits > MOST_LOW_BITS) return false;
  if (scratch.symbols.length < values.length) {
    const [lows, moves] = [new Int32Array(values.length), new Int32Array(values.length)];
    scratch = { symbols: new Uint8Array(values.length), lows, moves };
  }
  const escapes: number[] = [];
  const packedBits = classify(values, model, escapes);
  share(values.length - 1);
  let bits = escapes.reduce((sum, value) => sum + 8 + 1.15 * bitLength(Math.abs(value)), 160);
  counts.forEach((count, symbol) => {
    const lowBits = symbol < BINS ? model.lowBits : 0;
    if (count > 0) bits += count * (STATE_BITS - Math.log2(shares[symbol]) + lowBits);
  });
  if (bits >= packedBits) return false;

  out.byte(2 * model.lowBits + Number(model.isDelta));
  out.signed(model.floor);
  out.signed(values[0]);
  const bins = shares.subarray(0, BINS);
  const to = bins.findLastIndex(Boolean) + 1;
  const from = Math.max(0, bins.findIndex(Boolean));
  out.byte(from);
  out.byte(to);
  for (const own of [...bins.subarray(from, to), shares[ZERO]]) out.unsigned(own);
  out.unsigned(escapes.length);
  for (const value of escapes) out.signed(value);
  writeBits(out, values.length, model.lowBits);
  return true;
}

export function readCoded(input: ByteReader, values: Float64Array): void {
  const head = input.byte();
  const [isDelta, lowBits, floor] = [(head & 1) === 1, head >> 1, input.signed()];
  values[0] = input.signed();
  shares.fill(0);
  for (let bin = input.byte(), to = input.byte(); bin < to; bin++) shares[bin] = input.unsigned();
  shares[ZERO] = input.unsigned();
  shares[ESCAPE] = shares.reduce((left, own) => left - own, STATES);
  // Escapes wait at the end of `values`, where each is read before its place is written.
  const firstEscape = values.length - input.unsigned();
  for (let i = firstEscape; i < values.length; i++) values[i] = input.signed();

  spread();
  next.set(shares);
  for (let bin = 0; bin < BINS; bin++) floors[bin] = floor + bin * (1 << lowBits);
  for (let state = 0; state < STATES; state++) {
    const symbol = symbolAt[state];
    const reduced = next[symbol]++;
    const bits = Math.clz32(reduced) - Math.clz32(STATES);
    const low = symbol < BINS ? lowBits : 0;
    table[state] = ((reduced << bits) - STATES) | (bits << 8) | (low << 12) | (symbol << 17);
  }
  readBits(input, values, firstEscape, lowBits > 16);
  if (isDelta)
    for (let i = 1, sum = values[0]; i < values.length; i++) values[i] = sum += values[i];
}

/** Unless `isWide`, a move and the low bits after it lie in one word. */
function readBits(input: ByteReader, values: Float64Array, escape: number, isWide: boolean): void {
  const { view } = input;
  let state = input.byte();
  const start = input.position;
  let bit = 0;
  for (let i = 1; i < values.length; i++) {
    const entry = table[state];
    const bits = (entry >> 8) & 15;
    const low = (entry >> 12) & 31;
    const word = view.getInt32(start + (bit >> 3), true) >> (bit & 7);
    state = (entry & 255) + (word & ((1 << bits) - 1));
    bit = (bit + bits) | 0;
    const rest = isWide ? view.getInt32(start + (bit >> 3), true) >> (bit & 7) : word >> bits;
    bit = (bit + low) | 0;
    const symbol = entry >> 17;
    values[i] = symbol === ESCAPE ? values[escape++] : floors[symbol] + (rest & ((1 << low) - 1));
  }
  input.position += (bit + 7) >> 3;
}

/** Nine in ten of a sample lie within four to eight bins of the centre. */
function modelOf(values: Float64Array): Model {
  const stride = Math.floor((values.length - 1) / SAMPLE);
  const measure = (isDelta: boolean) => {
    for (let i = 0, at = 1; i < SAMPLE; i++, at += stride) {
      sample[i] = isDelta ? values[at] - values[at - 1] : values[at];
    }
    const centre = sample.sort()[SAMPLE >> 1];
    return { isDelta, centre, reach: Math.max(centre - sample[1], sample[SAMPLE - 2] - centre) };
  };
  const [deltas, plain] = [measure(true), measure(false)];
  const { isDelta, centre, reach } = deltas.reach <= plain.reach ? deltas : plain;
  const lowBits = Math.max(0, bitLength(reach) - 3);
  return { isDelta, lowBits, floor: centre - (BINS / 2) * 2 ** lowBits };
}

/** Fills `scratch` and `counts` for all values but the first. Returns about how many bits blocks would take. */
function classify(
  values: Float64Array,
  { isDelta, floor, lowBits }: Model,
  escapes: number[],
): number {
  const { symbols, lows } = scratch;
  const span = BINS << lowBits;
  const mask = (1 << lowBits) - 1;
  let packedBits = 0;
  counts.fill(0);
  for (let from = 1; from < values.length; from += 128) {
    const to = Math.min(from + 128, values.length);
    let least = span;
    let most = 0;
    for (let i = from; i < to; i++) {
      const value = isDelta ? values[i] - values[i - 1] : values[i];
      const offset = value - floor;
      let symbol = ESCAPE;
      if (offset >= 0 && offset < span) {
        const whole = offset | 0;
        symbol = whole >> lowBits;
        lows[i] = whole & mask;
        if (whole < least) least = whole;
        if (whole > most) most = whole;
      }
      if (value === 0) symbol = ZERO;
      else if (symbol === ESCAPE) escapes.push(value);
      counts[(symbols[i] = symbol)]++;
    }
    packedBits += 24 + (to - from) * bitLength(Math.max(0, most - least));
  }
  // Blocks list outliers too, but not where there are many.
  if (escapes.length > values.length / 8) return 0;
  return escapes.reduce((sum, value) => sum + 16 + bitLength(Math.abs(value)), packedBits + 48);
}

/** Deals the states out to the symbols by their counts, at least one to each that is used. */
function share(total: number): void {
  let left = STATES;
  counts.forEach((count, symbol) => {
    left -= shares[symbol] = count === 0 ? 0 : Math.max(1, Math.round((count * STATES) / total));
  });
  // What rounding leaves over or short matters least to the largest.
  for (; left !== 0; left -= Math.sign(left)) {
    let largest = 0;
    for (let symbol = 1; symbol < SYMBOLS; symbol++)
      if (shares[symbol] > shares[largest]) largest = symbol;
    shares[largest] += Math.sign(left);
  }
}

function spread(): void {
  for (let symbol = 0, state = 0; symbol < SYMBOLS; symbol++) {
    for (let i = 0; i < shares[symbol]; i++, state = (state + SPREAD) % STATES)
      symbolAt[state] = symbol;
  }
}

/** The states are found from the last symbol back, and their moves then written first to last. */
function writeBits(out: ByteWriter, count: number, lowBits: number): void {
  const { symbols, lows, moves } = scratch;
  spread();
  for (let symbol = 0, first = 0; symbol < SYMBOLS; first += shares[symbol++]) next[symbol] = first;
  // `table` lists each symbol's states in order, up to `next[symbol]`.
  for (let state = 0; state < STATES; state++) table[next[symbolAt[state]]++] = STATES + state;
  let state = STATES;
  for (let i = count - 1; i > 0; i--) {
    const own = shares[symbols[i]];
    const most = Math.clz32(own) - Math.clz32(STATES);
    const bits = most + ((state - (own << most)) >> 31);
    moves[i] = ((state & ((1 << bits) - 1)) << 4) | bits;
    state = table[next[symbols[i]] - 2 * own + (state >> bits)];
  }
  out.byte(state - STATES);

  out.reserve(4 * count + 4);
  const { view } = out;
  let at = out.length;
  let word = 0;
  let filled = 0;
  for (let i = 1; i < count; i++) {
    word |= (moves[i] >> 4) << filled;
    filled += moves[i] & 15;
    view.setInt32(at, word, true);
    at += filled >> 3;
    word >>= filled & ~7;
    filled &= 7;
    if (symbols[i] >= BINS) continue;
    word |= lows[i] << filled;
    filled += lowBits;
    view.setInt32(at, word, true);
    at += filled >> 3;
    word >>= filled & ~7;
    filled &= 7;
  }
  out.length = at + (filled > 0 ? 1 : 0);
}
