import type { ByteReader, ByteWriter } from './bytes';
import { decimalPlaces, readDecimals, writeDecimals } from './decimals';
import { readCodes, writeCodes } from './integers';

interface Codec {
  /** Writes the values and returns true, or writes nothing and returns false. */
  write(out: ByteWriter, values: Float64Array): boolean;
  read(input: ByteReader, values: Float64Array): void;
}

const constant: Codec = {
  write(out, values) {
    if (runEnds(values, 1) === undefined) return false;
    out.float(values[0]);
    return true;
  },
  read(input, values) {
    const value = input.float();
    for (let i = 0; i < values.length; i++) values[i] = value;
  },
};

const MIN_MEAN_RUN = 16;
const MIN_MEAN_RAMP = 24;

/** For values that seldom change: where each run ends, then one value a run. */
const runs: Codec = {
  write(out, values) {
    const ends = runEnds(values, values.length / MIN_MEAN_RUN);
    if (ends === undefined) return false;
    out.unsigned(ends.length);
    writeCodes(out, ends);
    writeNumbers(
      out,
      Float64Array.from(ends, (end) => values[end - 1]),
    );
    return true;
  },
  read(input, values) {
    const ends = readCodes(input, input.unsigned());
    const distinct = readNumbers(input, ends.length);
    for (let run = 0, i = 0; run < ends.length; run++) {
      while (i < ends[run]) values[i++] = distinct[run];
    }
  },
};

/** For values of a constant step, such as the timestamps of a few series: each ramp's first and step. */
const ramps: Codec = {
  write(out, values) {
    if (values.length < 3) return false;
    const ends: number[] = [];
    const firsts: number[] = [];
    const steps: number[] = [];
    for (let from = 0, to = 1; from < values.length; from = to++) {
      const first = values[from];
      const step = to < values.length ? values[to] - first : 0;
      if (!Number.isFinite(step) || !Object.is(first + step * 0, first)) return false;
      while (to < values.length && Object.is(values[to], first + step * (to - from))) to++;
      ends.push(to);
      firsts.push(first);
      steps.push(step);
      if (ends.length > Math.max(1, values.length / MIN_MEAN_RAMP)) return false;
    }
    out.unsigned(ends.length);
    writeCodes(out, ends);
    writeNumbers(out, new Float64Array(firsts));
    writeNumbers(out, new Float64Array(steps));
    return true;
  },
  read(input, values) {
    const ends = readCodes(input, input.unsigned());
    const firsts = readNumbers(input, ends.length);
    const steps = readNumbers(input, ends.length);
    for (let ramp = 0, from = 0; ramp < ends.length; from = ends[ramp++]) {
      const [first, step, to] = [firsts[ramp], steps[ramp], ends[ramp]];
      for (let i = from; i < to; i++) values[i] = first + step * (i - from);
    }
  },
};

const decimal: Codec = {
  write(out, values) {
    const places = decimalPlaces(values);
    if (places !== undefined) writeDecimals(out, values, places);
    return places !== undefined;
  },
  read: readDecimals,
};

const raw: Codec = {
  write(out, values) {
    out.raw(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    return true;
  },
  read(input, values) {
    const { buffer, byteOffset, byteLength } = values;
    new Uint8Array(buffer, byteOffset, byteLength).set(input.raw(byteLength));
  },
};

/** In the order tried. A codec's position is its stored tag, so new ones go at the end. */
const CODECS = [constant, runs, ramps, decimal, raw];

/** Writes floats so that they come back bit for bit. The reader must know their count. */
export function writeNumbers(out: ByteWriter, values: Float64Array): void {
  if (values.length === 0) return;
  const tagAt = out.length;
  out.byte(0);
  const tag = CODECS.findIndex((codec) => codec.write(out, values));
  out.bytes[tagAt] = tag;
}

export function readNumbers(input: ByteReader, count: number): Float64Array {
  const values = new Float64Array(count);
  if (count > 0) CODECS[input.byte()].read(input, values);
  return values;
}

/** Where each run of identical bits ends, unless there are more than `most` runs. */
function runEnds(values: Float64Array, most: number): number[] | undefined {
  const words = new Int32Array(values.buffer, values.byteOffset, values.length * 2);
  const ends: number[] = [];
  for (let i = 2; i < words.length && ends.length < most; i += 2) {
    if (words[i] !== words[i - 2] || words[i + 1] !== words[i - 1]) ends.push(i / 2);
  }
  ends.push(values.length);
  return ends.length <= most ? ends : undefined;
}
