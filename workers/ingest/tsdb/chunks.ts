import { CUSTOM_SCHEMA } from '../../model/histogram/histogram';
import { BitReader, DAMAGE, isStaleMarker } from './bytes';
import { bucketsOf, checked, indexesOf, type Span } from './histograms';
import { checkTime, type SampleBuffer } from './sample-buffer';

/** Appends a chunk's samples. After `DAMAGE`, what it appended must be dropped. */
type Decoder = (bits: BitReader, count: number, out: SampleBuffer) => void;

/** By the encoding's byte. */
const DECODERS = new Map<number, Decoder>([
  [1, readFloats],
  [2, (bits, count, out) => readHistograms(bits, count, out, false)],
  [3, (bits, count, out) => readHistograms(bits, count, out, true)],
]);

const UNREAD = new Map([
  [4, 'XOR2'],
  [5, 'histograms with start times'],
  [6, 'float histograms with start times'],
  [255, "Thanos's downsampled aggregates"],
]);

export const encodingName = (encoding: number): string =>
  `encoding ${encoding} (${UNREAD.get(encoding) ?? 'unknown'})`;

/** Decodes the data from `start` to `end`. False for an encoding that is not read. */
export function readChunk(
  encoding: number,
  bytes: Uint8Array,
  start: number,
  end: number,
  out: SampleBuffer,
): boolean {
  const decode = DECODERS.get(encoding);
  if (!decode) return false;
  const bits = new BitReader(bytes, start, end);
  const count = bits.bits(16);
  if (2 * count > bits.left) throw DAMAGE;
  if (count > 0) decode(bits, count, out);
  bits.check();
  return true;
}

/** Each float of a chunk has four integers of state: its halves, and the window of bits that last changed. */
const [LOW, HIGH, LEADING, WIDTH, STATE_SIZE] = [0, 1, 2, 3, 4];

function startFloat(bits: BitReader, state: Int32Array, at: number): void {
  state[at + HIGH] = bits.int32();
  state[at + LOW] = bits.int32();
  state[at + LEADING] = 0;
  state[at + WIDTH] = 64;
}

function changeFloat(bits: BitReader, state: Int32Array, at: number): void {
  const next = bits.peek();
  if (next >= 0) return void bits.at++;
  if (next & 0x40000000) {
    state[at + LEADING] = (next >>> 25) & 31;
    state[at + WIDTH] = (next >>> 19) & 63 || 64;
    bits.at += 13;
  } else bits.at += 2;
  const leading = state[at + LEADING];
  const width = state[at + WIDTH];
  const trailing = 64 - leading - width;
  if (trailing < 0) throw DAMAGE;
  const inHigh = Math.min(width, 32 - leading);
  state[at + HIGH] ^= bits.bits(inHigh) << (32 - leading - inHigh);
  if (width > inHigh) state[at + LOW] ^= bits.bits(width - inHigh) << trailing;
}

const STEP_WIDTHS = [0, 14, 17, 20, 64];
const value = new Int32Array(STATE_SIZE);

function readFloats(bits: BitReader, count: number, out: SampleBuffer): void {
  out.reserve(count);
  const { times, halves, length: first } = out;
  const end = first + count;
  let time = checkTime(bits.varint());
  let step = 0;
  startFloat(bits, value, 0);
  for (let i = first; i < end;) {
    let run = 1;
    if (i > first + 1) {
      const next = bits.peek();
      if (next >>> 30 === 0) {
        // Fast path: two zero bits are a sample with the same step and the same value.
        run = Math.min(Math.clz32(next) >> 1, end - i);
        bits.at += 2 * run;
      } else {
        if (next >= 0) bits.at++;
        else if (next >>> 30 === 2) {
          // Fast path: the narrowest change of step, which is a scrape's jitter.
          const change = (next >>> 16) & 0x3fff;
          step += change > 0x2000 ? change - 0x4000 : change;
          bits.at += 16;
        } else step += bits.signed(STEP_WIDTHS[bits.prefix(4)]);
        changeFloat(bits, value, 0);
      }
    } else if (i > first) {
      step = bits.uvarint();
      changeFloat(bits, value, 0);
    }
    if (step < 0) throw DAMAGE;
    const low = value[LOW];
    const high = value[HIGH];
    for (const stop = i + run; i < stop; i++) {
      times[i] = time += step;
      halves[2 * i] = low;
      halves[2 * i + 1] = high;
    }
  }
  checkTime(time);
  out.length = end;
}

function listOf<T>(bits: BitReader, item: () => T): T[] {
  const length = bits.varbitUnsigned();
  if (length > bits.left) throw DAMAGE;
  return Array.from({ length }, item);
}

function readLayout(bits: BitReader) {
  const exponent = bits.byte();
  const zeroThreshold = exponent === 255 ? bits.float() : exponent && 2 ** (exponent - 244);
  const schema = bits.varbitSigned();
  const span = (): Span => ({ length: bits.varbitUnsigned(), offset: bits.varbitSigned() });
  const positive = indexesOf(listOf(bits, span), bits.left);
  const negative = indexesOf(listOf(bits, span), bits.left);
  const bound = () => {
    const thousandths = bits.varbitUnsigned();
    return thousandths === 0 ? bits.float() : (thousandths - 1) / 1000;
  };
  const customValues = schema === CUSTOM_SCHEMA ? listOf(bits, bound) : [];
  return { zeroThreshold, schema, positive, negative, customValues };
}

/** The numbers of a sample, in the order written. The buckets follow them. */
const [TIME, COUNT, ZERO_COUNT, SUM, BUCKETS] = [0, 1, 2, 3, 4];
const GAUGE = 3;

function readHistograms(bits: BitReader, count: number, out: SampleBuffer, isFloat: boolean): void {
  const isGauge = bits.byte() >> 6 === GAUGE;
  const { positive, negative, ...layout } = readLayout(bits);
  const fields = BUCKETS + positive.length + negative.length;
  const state = new Int32Array(STATE_SIZE * fields);
  const floats = new Float64Array(state.buffer);
  const [integers, steps] = [new Float64Array(fields), new Float64Array(fields)];

  function next(field: number, isFirst: boolean): number {
    if (field === SUM || (isFloat && field !== TIME)) {
      (isFirst ? startFloat : changeFloat)(bits, state, STATE_SIZE * field);
      return floats[(STATE_SIZE / 2) * field];
    }
    if (!isFirst) return (integers[field] += steps[field] += bits.varbitSigned());
    const isUnsigned = field === COUNT || field === ZERO_COUNT;
    return (integers[field] = isUnsigned ? bits.varbitUnsigned() : bits.varbitSigned());
  }

  for (let i = 0; i < count; i++) {
    bits.check();
    const [time, total, zeroCount, sum] = [TIME, COUNT, ZERO_COUNT, SUM].map((n) =>
      next(n, i === 0),
    );
    checkTime(time);
    const [low, high] = [state[STATE_SIZE * SUM + LOW], state[STATE_SIZE * SUM + HIGH]];
    if (isStaleMarker(low, high)) {
      out.push(time, low, high);
      continue;
    }
    let field = BUCKETS;
    const side = (indexes: number[]) =>
      bucketsOf(
        indexes,
        indexes.map(() => next(field++, i === 0)),
        isFloat,
      );
    const hint = isGauge ? 'gauge' : i > 0 ? 'not_reset' : 'unknown';
    const sides = { positive: side(positive), negative: side(negative) };
    out.push(time, 0, 0, checked({ ...layout, ...sides, count: total, zeroCount, sum, hint }));
  }
}
