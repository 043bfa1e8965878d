import type { Samples } from '../../model/scan';
import { sequence, takeNumbers } from '../batch/order';
import { orderByTime } from '../batch/time-order';
import { copyValues, isSameValue, takeValues } from '../batch/values';
import type { Replaced, StoredValues } from '../batch/values';
import { repeated, Slab, spelledOut } from '../series/values';
import type { Run } from './run-source';

/** Stored values that did not become samples. */
interface Losses extends Replaced {
  /** A later value has the same millisecond. */
  hidden: number;
}

/** How many joined times are remembered at most, and how many joins that begin alike. */
const KEPT_TIMES = 2 ** 21;
const KEPT_ALIKE = 16;

/** Makes the runs of a series, oldest part first, into its samples. */
export class RunJoiner {
  readonly losses: Losses = { overwritten: 0, repeated: 0, hidden: 0 };
  private readonly joins = new Map<
    Float64Array,
    { pieces: Float64Array[]; times: Float64Array }[]
  >();
  private kept = 0;
  private latest: Float64Array = new Float64Array(0);
  private readonly slab = new Slab();
  private lent = new Float64Array(0);

  /** With `lend`, the values are good only until the next such call, which spares an array for each series. */
  samples(runs: readonly Run[], lend: boolean): Samples {
    const pieces = runs.map((run) => run.times);
    const times = runs.every((run) => run.tidy) ? this.times(pieces) : undefined;
    const [{ stored: first }] = runs;
    if (times && typeof first === 'number' && runs.every(({ stored }) => stored === first)) {
      return samplesOf(times, { values: repeated(first, times.length) }, true);
    }
    const length = times?.length ?? lengthOf(pieces);
    const whole = { values: lend ? this.lend(length) : this.slab.take(length) };
    for (let i = 0, at = 0; i < runs.length; at += pieces[i++].length) {
      const { stored, from } = runs[i];
      if (typeof stored === 'number') whole.values.fill(stored, at, at + pieces[i].length);
      else copyValues(whole, at, stored, from, from + pieces[i].length);
    }
    return times ? samplesOf(times, whole) : this.lastInMillisecond(runs, whole);
  }

  /**
   * Rising times end to end, unless they do not follow one another. The same pieces give the very
   * same array, and so do others that come to the same as the last.
   */
  times(pieces: Float64Array[]): Float64Array | undefined {
    const alike = this.joins.get(pieces[0]) ?? [];
    for (const known of alike) {
      const { length } = known.pieces;
      if (length === pieces.length && known.pieces.every((own, i) => own === pieces[i])) {
        return known.times;
      }
    }
    for (let i = 1; i < pieces.length; i++) {
      if (pieces[i][0] <= pieces[i - 1][pieces[i - 1].length - 1]) return undefined;
    }
    const times = this.shared(this.concat(pieces));
    if (this.kept > KEPT_TIMES) {
      this.joins.clear();
      this.kept = 0;
    }
    this.kept += times.length + 32 * pieces.length;
    this.joins.set(pieces[0], [{ pieces, times }, ...alike.slice(0, KEPT_ALIKE)]);
    return times;
  }

  private lend(length: number): Float64Array {
    if (this.lent.length < length) this.lent = new Float64Array(length + (length >> 2));
    return this.lent.subarray(0, length);
  }

  private concat(pieces: readonly Float64Array[]): Float64Array {
    const times = this.slab.take(lengthOf(pieces));
    for (let i = 0, at = 0; i < pieces.length; at += pieces[i++].length) times.set(pieces[i], at);
    return times;
  }

  private shared(times: Float64Array): Float64Array {
    const { latest } = this;
    let isSame = times.length === latest.length;
    for (let i = 0; isSame && i < times.length; i++) isSame = times[i] === latest[i];
    return isSame ? latest : (this.latest = times);
  }

  /** Turns values, in the order written, into samples: the last of each millisecond. */
  private lastInMillisecond(runs: readonly Run[], stored: StoredValues): Samples {
    const { losses } = this;
    const times = this.concat(runs.map((run) => run.times));
    const nanos = runs.some((run) => run.nanos) ? new Uint32Array(times.length) : undefined;
    for (let i = 0, at = 0; i < runs.length; at += runs[i++].times.length) {
      nanos?.set(runs[i].nanos ?? [], at);
    }
    const order = sequence(times.length).filter((i) => !stored.shadowed?.[i]);
    losses.hidden += times.length - order.length;
    orderByTime(order, 0, order.length, times, nanos);
    let kept = 0;
    for (let i = 0; i < order.length; i++) {
      if (i + 1 === order.length || times[order[i + 1]] !== times[order[i]])
        order[kept++] = order[i];
      else if (nanos && nanos[order[i + 1]] !== nanos[order[i]]) losses.hidden++;
      else if (isSameValue(stored, order[i], order[i + 1])) losses.repeated++;
      else losses.overwritten++;
    }
    const positions = order.subarray(0, kept);
    return samplesOf(this.shared(takeNumbers(times, positions)), takeValues(stored, positions));
  }
}

/** For a tidy run: views of the cache. */
export function samplesOfRun({ times, stored, from }: Run): Samples {
  const isConstant = typeof stored === 'number' || undefined;
  return samplesOf(times, spelledOut(stored, from, from + times.length), isConstant);
}

/** Always of one shape, so that the evaluator's code sees only one. */
function samplesOf(times: Float64Array, stored: StoredValues, constant?: boolean): Samples {
  const { values, stale, histograms, startTimes } = stored;
  return { times, values, stale, histograms, startTimes, constant };
}

function lengthOf(pieces: readonly Float64Array[]): number {
  return pieces.reduce((sum, { length }) => sum + length, 0);
}
