import { medianGap } from '../model/sample-interval';
import { DAY, formatDuration, HOUR, MINUTE, YEAR, type TimeRange } from '../model/time';
import type { Probe } from './probe';
import { selectorOf } from './rewrite';

/** How far around the query's times to look on a source that cannot tell when it has data. */
export const BLIND_SEARCH = 7 * DAY;
/** Such a source is read in growing slices until one holds a sample, as reading is what costs it. */
const FIRST_SLICE = HOUR;
const SLICE_GROWTH = 4;
/** A slice grows to a day, or further where a long range would need more of them than this. */
const MOST_SLICES = 16;
const STEPS_PER_ROUND = 400;
/** A sample's time is found to within this, and never too early. */
export const RESOLUTION = 1000;

const ceilToResolution = (time: number) => Math.ceil(time / RESOLUTION) * RESOLUTION;

/** Finds when a selector has samples, with nothing but queries. */
export class SampleTimes {
  /** Whole seconds, so that the times found are too. The start lies before the first sample. */
  private readonly searched: TimeRange;

  private constructor(
    private readonly probe: Probe,
    private readonly selector: string,
    { start, end }: TimeRange,
    /** Whether the source may hold samples beyond what is searched. */
    readonly blind = false,
  ) {
    this.searched = { start: ceilToResolution(start) - RESOLUTION, end: ceilToResolution(end) };
  }

  static async of(probe: Probe, selector: string, asked: TimeRange): Promise<SampleTimes> {
    const span = await probe.source.timeSpan(probe.task);
    if (!span) {
      const start = Math.min(asked.start, Date.now()) - BLIND_SEARCH;
      const end = Math.max(asked.end, Math.min(asked.end + BLIND_SEARCH, Date.now()));
      return new SampleTimes(probe, selector, { start, end }, true);
    }
    const bulk = new SampleTimes(probe, selector, span.bulk);
    if ((await bulk.lastUpTo(Infinity)) !== undefined) return bulk;
    return new SampleTimes(probe, selector, span);
  }

  /** The last hour, if it holds a sample. */
  async recently(): Promise<TimeRange | undefined> {
    const now = ceilToResolution(Date.now());
    const end = await this.narrow(now - HOUR, now, -1);
    return end === undefined ? undefined : { start: now - HOUR, end };
  }

  lastUpTo(time: number): Promise<number | undefined> {
    return this.search(this.searched.start, Math.min(time, this.searched.end), -1);
  }

  firstAfter(time: number): Promise<number | undefined> {
    return this.search(Math.max(time, this.searched.start), this.searched.end, 0);
  }

  /** The median gap between the samples of a series that has one at `time`. Undefined if it has no other. */
  async spacingNear(time: number): Promise<number | undefined> {
    const { source, task } = this.probe;
    const around = { match: [this.selector], start: time - RESOLUTION, end: time, limit: 1 };
    const labels = (await source.series(around, task)).at(0);
    if (!labels) return undefined;
    const whole = this.searched.end - this.searched.start;
    for (let reach = Math.min(HOUR, whole); ; reach = Math.min(reach * 16, whole)) {
      const query = `${selectorOf(labels)}[${formatDuration(2 * reach)}]`;
      const found = (await source.query({ query, time: time + reach }, task)).series.at(0);
      const times = [
        ...(found?.times ?? []),
        ...(found?.histograms ?? []).map((point) => point.time),
      ];
      const gap = medianGap(Float64Array.from(times).sort());
      if (gap !== undefined || reach === whole) return gap;
    }
  }

  /** The first (0) or last (-1) sample in (after, upTo]. */
  private async search(after: number, upTo: number, pick: 0 | -1): Promise<number | undefined> {
    const longest = Math.max(DAY, ceilToResolution((upTo - after) / MOST_SLICES));
    let slice = this.blind ? FIRST_SLICE : Infinity;
    for (; after < upTo; slice = Math.min(slice * SLICE_GROWTH, longest)) {
      const from = pick === 0 ? after : Math.max(after, upTo - slice);
      const to = pick === 0 ? Math.min(upTo, after + slice) : upTo;
      const found = await this.narrow(from, to, pick);
      if (found !== undefined) return found;
      if (pick === 0) after = to;
      else upTo = from;
    }
    return undefined;
  }

  /** Cuts (after, upTo] into steps, and looks again inside the first or last that holds a sample. */
  private async narrow(after: number, upTo: number, pick: 0 | -1): Promise<number | undefined> {
    const step = ceilToResolution((upTo - after) / STEPS_PER_ROUND);
    const steps = Math.ceil((upTo - after) / step);
    // The steps overshoot at one end; that must be the end that is not being looked for.
    const start = pick === 0 ? after + step : upTo - (steps - 1) * step;
    const query = `count(last_over_time(${this.selector}[${step}ms]))`;
    const request = { query, start, end: start + (steps - 1) * step, step };
    const { series } = await this.probe.source.queryRange(request, this.probe.task);
    const found = series.at(0)?.times.at(pick);
    if (found === undefined || step === RESOLUTION) return found;
    return (await this.narrow(found - step, found, pick)) ?? found;
  }
}

const UNITS = [YEAR, DAY, HOUR, MINUTE, 1000, 1];

/** A duration to read: in its largest unit, once there are two of that. */
export function roughly(milliseconds: number): string {
  const unit = UNITS.find((size) => milliseconds >= 2 * size) ?? 1;
  return formatDuration(Math.round(milliseconds / unit) * unit);
}

/** A duration to type: the next whole number of its largest unit. */
export function roundedUp(milliseconds: number): string {
  const unit = UNITS.find((size) => milliseconds >= size) ?? 1;
  return formatDuration(Math.ceil(milliseconds / unit) * unit);
}
