import type { Histogram } from '../../model/histogram/histogram';

/** What a row has at a step. NaN is a value, so absence is a kind of its own. */
export const ABSENT = 0;
export const FLOAT = 1;
export const HISTOGRAM = 2;

export type Value = number | Histogram;

/**
 * One series over all steps: a buffer that is filled again for each series. Only the steps from
 * `from` up to `to` mean anything, and the rest are absent, so a short-lived series costs little.
 */
export class Row {
  readonly kinds: Uint8Array;
  readonly values: Float64Array;
  /** An entry means something only where the kind is `HISTOGRAM`. */
  histograms: Histogram[] = [];
  /** When false, no step has a histogram: the one test that float queries pay for them. */
  hasHistograms = false;
  from = 0;
  to = 0;

  constructor(steps: number) {
    this.kinds = new Uint8Array(steps);
    this.values = new Float64Array(steps);
  }

  /** Starts a series. The caller then writes the kind of every step in the extent. */
  open(from: number, to: number): void {
    this.from = from;
    this.to = Math.max(from, to);
    this.hasHistograms = false;
  }

  /** Becomes a copy of some steps within another row's extent. */
  copy(source: Row, from: number, to: number): void {
    this.open(from, to);
    for (let step = from; step < to; step++) {
      this.set(step, source.kinds[step] === ABSENT ? undefined : source.get(step));
    }
  }

  /** Widens the extent with absent steps, so that it includes the given one. */
  cover(from: number, to: number): void {
    if (from >= to) return;
    if (this.from === this.to) this.from = this.to = from;
    if (from < this.from) this.kinds.fill(ABSENT, from, this.from);
    if (to > this.to) this.kinds.fill(ABSENT, this.to, to);
    this.from = Math.min(this.from, from);
    this.to = Math.max(this.to, to);
  }

  /** Narrows the extent to the steps that are present, and tells whether there are any. */
  trim(): boolean {
    while (this.from < this.to && this.kinds[this.from] === ABSENT) this.from++;
    while (this.from < this.to && this.kinds[this.to - 1] === ABSENT) this.to--;
    return this.from < this.to;
  }

  /** Whether every step of the extent has a float. */
  isFull(): boolean {
    const { kinds, from, to } = this;
    for (let step = from; step < to; step++) if (kinds[step] !== FLOAT) return false;
    return true;
  }

  has(step: number): boolean {
    return step >= this.from && step < this.to && this.kinds[step] !== ABSENT;
  }

  /** The value at a step that is present. */
  get(step: number): Value {
    return this.kinds[step] === HISTOGRAM ? this.histograms[step] : this.values[step];
  }

  set(step: number, value: Value | undefined): void {
    if (typeof value === 'number') {
      this.kinds[step] = FLOAT;
      this.values[step] = value;
    } else if (value) {
      if (this.histograms.length === 0) this.histograms = new Array<Histogram>(this.kinds.length);
      this.kinds[step] = HISTOGRAM;
      this.histograms[step] = value;
      this.hasHistograms = true;
    } else this.kinds[step] = ABSENT;
  }

  /** Makes every histogram absent, and tells whether there was one. */
  dropHistograms(): boolean {
    if (!this.hasHistograms) return false;
    this.hasHistograms = false;
    let found = false;
    for (let step = this.from; step < this.to; step++) {
      if (this.kinds[step] !== HISTOGRAM) continue;
      this.kinds[step] = ABSENT;
      found = true;
    }
    return found;
  }

  /** Makes every step that is present a float, whose value the caller has written. */
  forgetHistograms(): void {
    if (!this.hasHistograms) return;
    this.hasHistograms = false;
    for (let step = this.from; step < this.to; step++) {
      if (this.kinds[step] === HISTOGRAM) this.kinds[step] = FLOAT;
    }
  }

  /** A rough count of the work that handling this row takes, in the meter's units. */
  get work(): number {
    return 64 + (this.to - this.from) * (this.hasHistograms ? 256 : 1);
  }
}

/** A row that has a float at every step. */
export function fullRow(values: Float64Array, row = new Row(values.length)): Row {
  row.open(0, values.length);
  row.kinds.fill(FLOAT);
  row.values.set(values);
  return row;
}
