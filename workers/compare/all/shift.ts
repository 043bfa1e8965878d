import { HOUR } from '../../model/time';
import { attempt } from '../../remote/identify';
import { positionsWithin } from '../../remote/raw-samples';
import { matchersOf, pairingKey, pairSeries } from '../pair-series';
import { disagreement, sizesOf, type Plotted } from '../points';
import { readSamples } from '../sides';
import type { Pattern } from './findings';
import type { Reading } from './pages';
import type { DifferingSeries } from './tally';

/** As far as two time zones can be apart. */
const LARGEST_SHIFT = 26 * HOUR;
const SAMPLES_TRIED = 500;
const LEAST_AGREEING = 0.9;
const CLOSE = { absolute: 0, relative: 1e-9 };

type Shift = Pick<Pattern<'shift'>, 'by' | 'uneven'>;

/** Looks for a few series' values at other times, outside the compared range too. */
export async function findShift(
  { sides, ignore, signal }: Reading,
  suspects: readonly DifferingSeries[],
): Promise<Pattern<'shift'> | undefined> {
  let pattern: Pattern<'shift'> | undefined;
  for (const { labels, start, end, interval } of suspects) {
    const tried = { start, end: Math.min(end, start + SAMPLES_TRIED * interval) };
    const around = { start: start - LARGEST_SHIFT, end: tried.end + LARGEST_SHIFT };
    const slice = { matchers: matchersOf(labels, ignore), ...around };
    const samples = await attempt(readSamples(sides, slice, signal));
    const { left, right } =
      pairSeries(samples ?? { left: [], right: [] }, ignore).find(
        (pair) => pairingKey(pair.labels, ignore) === pairingKey(labels, ignore),
      ) ?? {};
    if (!left || !right) continue;
    const { times, values } = sizesOf(left);
    const [from, to] = positionsWithin(times, tried);
    const last = Math.min(to, from + SAMPLES_TRIED);
    const own = { times: times.subarray(from, last), values: values.subarray(from, last) };
    const shift = shiftOf(own, sizesOf(right));
    if (!shift) continue;
    pattern ??= { kind: 'shift', ...shift, example: labels, found: 0, tried: suspects.length };
    if (shift.uneven ? pattern.uneven : shift.by === pattern.by) pattern.found++;
  }
  return pattern;
}

/** The smallest move in time that lays `own` onto some of `other`. */
function shiftOf(own: Plotted, other: Plotted): Shift | undefined {
  const { length } = own.times;
  if (length < 2) return undefined;
  const agree = (i: number, j: number) => disagreement(own.values[i], other.values[j], CLOSE) === 0;
  const positions = new Map(Array.from(other.times, (time, j) => [time, j]));
  function fits(by: number): boolean {
    let spare = Math.floor(length * (1 - LEAST_AGREEING));
    return own.times.every((time, i) => agree(i, positions.get(time + by) ?? -1) || spare-- > 0);
  }
  if (fits(0)) return undefined;

  // Times that lost their milliseconds are each off by another amount.
  const [first] = positionsWithin(other.times, { start: own.times[0] - 999, end: Infinity });
  const off = own.times.map((time, i) => Math.abs(other.times[first + i] - time));
  const isWhole = ({ times }: Plotted) => times.every((time) => time % 1000 === 0);
  if (isWhole(own) !== isWhole(other) && off.every((gap, i) => gap < 1000 && agree(i, first + i))) {
    return { by: Math.max(...off), uneven: true };
  }

  // Values that never move fit anywhere, so they count only when the two begin alike.
  const anchor = own.values.findIndex((value) => !Object.is(value, own.values[0]));
  const moves = [...other.times.keys()]
    .filter((j) => (anchor < 0 ? j === 0 : agree(anchor, j) && agree(anchor - 1, j - 1)))
    .map((j) => other.times[j] - own.times[Math.max(0, anchor)])
    .sort((a, b) => Math.abs(a) - Math.abs(b));
  const by = moves.find(fits);
  return by === undefined ? undefined : { by, uneven: false };
}
