import { sortedNames, type Labels } from '../../model/labels';

const encoder = new TextEncoder();

/** Where a series falls between 0 and 1: Prometheus's hash of its labels, for `limit_ratio`. */
export function sampleOffset(labels: Labels): number {
  const bytes: number[] = [];
  for (const text of sortedNames(labels).flatMap((name) => [name, labels[name]])) {
    const encoded = encoder.encode(text);
    const { length } = encoded;
    if (length < 255) bytes.push(length);
    else bytes.push(255, length & 255, (length >> 8) & 255, length >> 16);
    for (const byte of encoded) bytes.push(byte);
  }
  return Number(xxh64(Uint8Array.from(bytes))) / 2 ** 64;
}

const P1 = 0x9e3779b185ebca87n;
const P2 = 0xc2b2ae3d27d4eb4fn;
const P3 = 0x165667b19e3779f9n;
const P4 = 0x85ebca77c2b2ae63n;
const P5 = 0x27d4eb2f165667c5n;

const wrap = (value: bigint) => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint) => wrap(value << bits) | (value >> (64n - bits));
const round = (state: bigint, input: bigint) => wrap(rotate(wrap(state + input * P2), 31n) * P1);

/** XXH64 with a seed of 0. */
export function xxh64(bytes: Uint8Array): bigint {
  const { length } = bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  let at = 0;
  let hash = P5;
  if (length >= 32) {
    const lanes = [wrap(P1 + P2), P2, 0n, wrap(-P1)];
    for (; at < length - (length % 32); at += 8) {
      const lane = (at / 8) % 4;
      lanes[lane] = round(lanes[lane], view.getBigUint64(at, true));
    }
    hash = [1n, 7n, 12n, 18n].reduce((sum, bits, i) => wrap(sum + rotate(lanes[i], bits)), 0n);
    for (const lane of lanes) hash = wrap((hash ^ round(0n, lane)) * P1 + P4);
  }
  hash = wrap(hash + BigInt(length));
  for (; at + 8 <= length; at += 8) {
    hash = wrap(rotate(hash ^ round(0n, view.getBigUint64(at, true)), 27n) * P1 + P4);
  }
  for (; at + 4 <= length; at += 4) {
    hash = wrap(rotate(hash ^ wrap(BigInt(view.getUint32(at, true)) * P1), 23n) * P2 + P3);
  }
  for (; at < length; at++) hash = wrap(rotate(hash ^ wrap(BigInt(bytes[at]) * P5), 11n) * P1);
  hash = wrap((hash ^ (hash >> 33n)) * P2);
  hash = wrap((hash ^ (hash >> 29n)) * P3);
  return hash ^ (hash >> 32n);
}
