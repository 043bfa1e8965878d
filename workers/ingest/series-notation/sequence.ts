import { formatCount } from '../../model/counts';
import { FerulaError } from '../../model/errors';
import { add, subtract } from '../../model/histogram/arithmetic';
import type { Histogram } from '../../model/histogram/histogram';
import { parseDuration } from '../../model/time';
import { readHistogram, readNumber } from './histogram-literal';
import { refuse } from './refuse';

/** `hinted` tells a hint that was written from the default one. */
export interface WrittenHistogram {
  histogram: Histogram;
  hinted: boolean;
}

export type Value = number | 'stale' | WrittenHistogram;

/** One entry for each step. Undefined is a gap. */
export type Sequence<T> = (T | undefined)[];

/** A few characters can ask for any number of samples, so a line has a limit. */
export const MAX_POSITIONS = 5_000_000;

const MAX_REPEATS = 5 * MAX_POSITIONS;

const ITEM = /(?:\{\{[^{}]*\}\}|\S)+/g;
const REPEATED = /^(.+)x(\d+)$/;
/** The sign between a start and its increment: not a leading one, nor that of an exponent. */
const PROGRESSION = /^(\{\{[^{}]*\}\}|[+-]?(?:[eE][+-]|[^+\-{])+?(?<![eE]))([+-])(.+)$/;

/** How one kind of item is read, and how a progression moves from one to the next. */
interface Arithmetic<T> {
  read(text: string): T;
  advance(current: T, sign: 1 | -1, increment: T): T | undefined;
}

const VALUES: Arithmetic<Value> = {
  read(text) {
    if (text === 'stale') return text;
    if (!/^\{\{[^{}]*\}\}$/.test(text)) return readNumber(text);
    return { histogram: readHistogram(text), hinted: text.includes('counter_reset_hint') };
  },
  advance(current, sign, increment) {
    if (typeof current === 'number' && typeof increment === 'number') {
      return current + sign * increment;
    }
    if (typeof current !== 'object' || typeof increment !== 'object') return undefined;
    const next = (sign > 0 ? add : subtract)(current.histogram, increment.histogram);
    return next && { histogram: next.histogram, hinted: current.hinted || increment.hinted };
  },
};

const OFFSETS: Arithmetic<number> = {
  read: (text) => (text.startsWith('-') ? -1 : 1) * readDuration(text.replace(/^[+-]/, '')),
  advance: (current, sign, increment) => current + sign * increment,
};

/** A duration such as `1m30s`, or `0`, in milliseconds. */
export function readDuration(text: string): number {
  return text === '0'
    ? 0
    : (parseDuration(text) ?? refuse(text, 'expected a duration, such as 1m'));
}

/** Reads samples such as `1 _ 2x3 0+10x5 stale {{count:1}}`. */
export const readValues = (text: string): Sequence<Value> => readSequence(text, VALUES);

/** Reads the items of an `@st` line, such as `_ -1m-1mx4`, as milliseconds. */
export const readOffsets = (text: string): Sequence<number> => readSequence(text, OFFSETS);

/** Holds a whole script to a limit too. It counts without expanding, so give it lines before they are read. */
export class RepeatCount {
  private total = 0;

  add(line: string): void {
    for (const [, digits] of line.matchAll(/\Sx(\d+)(?=\s|$)/g)) {
      // An item past the limit of a line is refused there, and costs nothing.
      if (Number(digits) <= MAX_POSITIONS) this.total += Number(digits);
    }
    if (this.total <= MAX_REPEATS) return;
    throw new FerulaError(
      'limit',
      `Its series ask for more than the limit of ${formatCount(MAX_REPEATS)} repeated samples. Lower the counts after "x", or split the file.`,
    );
  }
}

function readSequence<T>(text: string, { read, advance }: Arithmetic<T>): Sequence<T> {
  const sequence: Sequence<T> = [];
  for (const item of text.match(ITEM) ?? []) {
    const [, body = item, repeats] = REPEATED.exec(item) ?? [];
    const count = Number(repeats ?? 0) + (body === '_' && repeats ? 0 : 1);
    if (sequence.length + count > MAX_POSITIONS) {
      refuse(item, `a line may have at most ${MAX_POSITIONS} samples`);
    }
    const [, first = body, sign, second] = (repeats && PROGRESSION.exec(body)) || [];
    const increment = second === undefined ? undefined : read(second);
    let current = body === '_' ? undefined : read(first);
    for (let i = 0; i < count; i++) {
      if (i > 0 && current !== undefined && increment !== undefined) {
        current = advance(current, sign === '-' ? -1 : 1, increment);
        if (current === undefined) refuse(item, 'its two parts cannot be added');
      }
      sequence.push(current);
    }
  }
  return sequence;
}
