const P1 = 0x9e3779b185ebca87n;
const P2 = 0xc2b2ae3d27d4eb4fn;
const P3 = 0x165667b19e3779f9n;
const P4 = 0x85ebca77c2b2ae63n;
const P5 = 0x27d4eb2f165667c5n;
const STRIPE_BYTES = 32;

const wrap = (value: bigint) => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint) => wrap((value << bits) | (value >> (64n - bits)));
const round = (lane: bigint, word: bigint) => wrap(rotate(wrap(lane + word * P2), 31n) * P1);

/** XXH64 with seed 0, of bytes that may come in pieces. */
export class Xxh64 {
  private readonly lanes = BigUint64Array.of(P1 + P2, P2, 0n, -P1);
  /** The bytes that do not fill a stripe yet. */
  private rest = new Uint8Array(0);
  private length = 0;

  add(bytes: Uint8Array): void {
    const all = new Uint8Array(this.rest.length + bytes.length);
    all.set(this.rest);
    all.set(bytes, this.rest.length);
    const words = new BigUint64Array(all.buffer, 0, 4 * Math.floor(all.length / STRIPE_BYTES));
    const { lanes } = this;
    // This is `round`, spelled so that the compiler keeps it in 64-bit registers.
    for (let i = 0; i < words.length; i++) {
      const sum = BigInt.asUintN(64, lanes[i & 3] + words[i] * 0xc2b2ae3d27d4eb4fn);
      lanes[i & 3] = BigInt.asUintN(64, ((sum << 31n) | (sum >> 33n)) * 0x9e3779b185ebca87n);
    }
    this.rest = all.slice(words.byteLength);
    this.length += bytes.length;
  }

  digest(): bigint {
    const { lanes, rest, length } = this;
    let hash = P5;
    if (length >= STRIPE_BYTES) {
      hash = [1n, 7n, 12n, 18n].reduce((sum, bits, i) => wrap(sum + rotate(lanes[i], bits)), 0n);
      for (const lane of lanes) hash = wrap((hash ^ round(0n, lane)) * P1 + P4);
    }
    hash = wrap(hash + BigInt(length));
    const view = new DataView(rest.buffer);
    let at = 0;
    for (; at + 8 <= rest.length; at += 8) {
      hash = wrap(rotate(hash ^ round(0n, view.getBigUint64(at, true)), 27n) * P1 + P4);
    }
    for (; at + 4 <= rest.length; at += 4) {
      hash = wrap(rotate(hash ^ wrap(BigInt(view.getUint32(at, true)) * P1), 23n) * P2 + P3);
    }
    for (; at < rest.length; at++)
      hash = wrap(rotate(hash ^ wrap(BigInt(rest[at]) * P5), 11n) * P1);
    hash = wrap((hash ^ (hash >> 33n)) * P2);
    hash = wrap((hash ^ (hash >> 29n)) * P3);
    return hash ^ (hash >> 32n);
  }
}
