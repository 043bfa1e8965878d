import { formatDuration, type TimeRange } from '../../model/time';
import type { Probe } from './probe';
import { selectorOf } from './rewrite';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
/** How far back to look on a source that cannot tell when it has data. */
const BLIND_SEARCH = 30 * DAY;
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
  ) {
    this.searched = { start: ceilToResolution(start) - RESOLUTION, end: ceilToResolution(end) };
  }

  static async of(probe: Probe, selector: string): Promise<SampleTimes> {
    const { start, end } = probe.range;
    const blind = {
      start: Math.min(start, Date.now()) - BLIND_SEARCH,
      end: Math.max(end, Date.now()),
    };
    const span = await probe.source.timeSpan(probe.task);
    const bulk = new SampleTimes(probe, selector, span?.bulk ?? blind);
    if (!span || (await bulk.lastUpTo(Infinity)) !== undefined) return bulk;
    return new SampleTimes(probe, selector, span);
  }

  lastUpTo(time: number): Promise<number | undefined> {
    return this.narrow(this.searched.start, Math.min(time, this.searched.end), -1);
  }

  firstAfter(time: number): Promise<number | undefined> {
    return this.narrow(Math.max(time, this.searched.start), this.searched.end, 0);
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
      const gaps = times.slice(1).map((next, i) => Math.abs(next - times[i]));
      if (gaps.length > 0) return gaps.sort((a, b) => a - b)[gaps.length >> 1];
      if (reach === whole) return undefined;
    }
  }

  /** Cuts (after, upTo] into steps, and looks again inside the first or last that holds a sample. */
  private async narrow(after: number, upTo: number, pick: 0 | -1): Promise<number | undefined> {
    if (upTo <= after) return undefined;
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

const UNITS = [DAY, HOUR, MINUTE, 1000, 1];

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
