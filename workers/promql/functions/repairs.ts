import { formatGeneral } from '../../model/numbers';
import { NOTES } from '../runtime/notes';

/** Sums up where one metric's bucket counts fell, for the one info that tells of them all. */
export class Repairs {
  private lowest = Infinity;
  private highest = -Infinity;
  private largest = 0;
  private earliest = Infinity;
  private latest = -Infinity;
  private samples = 0;
  private lastSample = -1;

  /** `sample` is a number that differs from one histogram sample to the next. */
  add(sample: number, time: number, bound: number, shortfall: number): void {
    if (sample !== this.lastSample) this.samples++;
    this.lastSample = sample;
    this.lowest = Math.min(this.lowest, bound);
    this.highest = Math.max(this.highest, bound);
    this.largest = Math.max(this.largest, shortfall);
    this.earliest = Math.min(this.earliest, time);
    this.latest = Math.max(this.latest, time);
  }

  describe(metric: string): string {
    const buckets = `from buckets ${formatGeneral(this.lowest)} to ${formatGeneral(this.highest)}`;
    const times = `from ${toSecond(this.earliest)} to ${toSecond(this.latest)}`;
    return NOTES.forcedMonotonic(
      metric,
      `${buckets}, with a max diff of ${toTwoDigits(this.largest)}, over ${this.samples} samples ${times}`,
    );
  }
}

/** A time as the info spells it. */
export const toSecond = (time: number) =>
  new Date(time).toJSON()?.replace(/\.\d+/, '') ?? String(time);

/** Go's `%.2g`, which takes an exponent from 100 on. */
function toTwoDigits(value: number): string {
  const rounded = Number(value.toPrecision(2));
  if (rounded < 100 || rounded === Infinity) return formatGeneral(rounded);
  return rounded.toExponential().replace(/\+(\d)$/, '+0$1');
}
