import { sortedNames, type Labels } from '../../model/labels';
import { Xxh64 } from '../../model/xxh64';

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

export function xxh64(bytes: Uint8Array): bigint {
  const hash = new Xxh64();
  hash.add(bytes);
  return hash.digest();
}
