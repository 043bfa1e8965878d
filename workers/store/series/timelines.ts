import { sequence, takeCodes, takeNumbers } from '../batch/order';
import { orderByTime } from '../batch/time-order';
import type { Times } from '../part/chunks';

/** Timelines end to end, with each instant once. */
interface Joined {
  timeline: number;
  /** Absent where they follow one another. */
  overlap?: Overlap;
}

/** Of positions in timelines that are put end to end. */
export interface Overlap {
  /** All of them, by time. */
  order: Uint32Array;
  /** The last of each instant. */
  kept: Uint32Array;
  /** The places in `order` of the others. */
  lost: Uint32Array;
}

const TIMELINE_BYTES = 250;

/**
 * Numbers distinct timelines as they come. A timeline is the rising instants at which a series has
 * values, and all the series of a scraped target have the same one.
 */
export class Timelines {
  readonly all: Times[] = [];
  bytes = 0;
  private readonly byHash = new Map<number, number[]>();
  private readonly joins = new Map<string, Joined>();

  /** Copies the instants if they are new. */
  add(times: Float64Array, given?: Uint32Array): number {
    const nanos = given?.some(Boolean) ? given : undefined;
    const hash = hashOf(times) ^ (nanos ? hashOf(nanos) : 0);
    const alike = this.byHash.get(hash) ?? [];
    for (const timeline of alike) if (isSame(this.all[timeline], times, nanos)) return timeline;
    this.byHash.set(hash, [...alike, this.all.length]);
    this.bytes += TIMELINE_BYTES + times.byteLength + (nanos?.byteLength ?? 0);
    return this.all.push({ times: times.slice(), nanos: nanos?.slice() }) - 1;
  }

  /** The work is done once for all the series that came in the same pieces. */
  join(timelines: readonly number[]): Joined {
    const key = timelines.join();
    const joined = this.joins.get(key) ?? this.joinAnew(timelines.map((i) => this.all[i]));
    this.joins.set(key, joined);
    return joined;
  }

  private joinAnew(pieces: readonly Times[]): Joined {
    const times = new Float64Array(pieces.reduce((sum, piece) => sum + piece.times.length, 0));
    const nanos = pieces.some((piece) => piece.nanos) ? new Uint32Array(times.length) : undefined;
    let at = 0;
    let follows = true;
    for (const piece of pieces) {
      follows &&= at === 0 || times[at - 1] < piece.times[0];
      times.set(piece.times, at);
      if (piece.nanos) nanos?.set(piece.nanos, at);
      at += piece.times.length;
    }
    if (follows) return { timeline: this.add(times, nanos) };
    const order = sequence(times.length);
    orderByTime(order, 0, order.length, times, nanos);
    const isLast = (i: number) =>
      times[order[i]] !== times[order[i + 1]] || nanos?.[order[i]] !== nanos?.[order[i + 1]];
    const kept = order.filter((_, i) => isLast(i));
    const lost = sequence(order.length).filter((i) => !isLast(i));
    const timeline = this.add(takeNumbers(times, kept), nanos && takeCodes(nanos, kept));
    return { timeline, overlap: { order, kept, lost } };
  }
}

function hashOf({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
  const words = new Int32Array(buffer, byteOffset, byteLength / 4);
  let hash = 0;
  for (let i = 0; i < words.length; i++) {
    hash = Math.imul(hash ^ (hash >>> 15) ^ words[i], 0x9e3779b1);
  }
  return hash >> 2;
}

function isSame(known: Times, times: Float64Array, nanos: Uint32Array | undefined): boolean {
  const own = known.times;
  if (own.length !== times.length) return false;
  for (let i = 0; i < times.length; i++) if (own[i] !== times[i]) return false;
  return nanos ? nanos.every((value, i) => value === known.nanos?.[i]) : !known.nanos;
}
