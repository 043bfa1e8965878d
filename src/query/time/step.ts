import { DAY, DEFAULT_LOOKBACK, parseDuration, type Steps } from '../../../workers/model/time';
import { rangeOf, type TimeWindow } from './window';

/** The most steps in a graph at each of Prometheus's automatic resolutions. */
const DENSITIES = { low: 100, medium: 250, high: 750 };
type Density = keyof typeof DENSITIES;

/** An automatic resolution, or a fixed step in milliseconds. */
export type Resolution = Density | number;

/** When a query is evaluated. */
export interface Timing {
  window: TimeWindow;
  resolution: Resolution;
  /** The time between samples. An automatic step that was finer would draw staircases. */
  interval?: number;
}

const FEWEST_STEPS = 4;

const ROUND_STEPS =
  '1ms 2ms 5ms 10ms 20ms 50ms 100ms 200ms 500ms 1s 2s 5s 10s 15s 20s 30s 1m 2m 3m 5m 10m 15m 20m 30m 1h 2h 3h 6h 12h'
    .split(' ')
    .map((text) => parseDuration(text) ?? 0);

export function isDensity(text: string): text is Density {
  return Object.hasOwn(DENSITIES, text);
}

export function stepOf({ window, resolution, interval = 0 }: Timing): number {
  if (typeof resolution === 'number') return resolution;
  const least = window.duration / DENSITIES[resolution];
  const round = ROUND_STEPS.find((step) => step >= least) ?? Math.ceil(least / DAY) * DAY;
  // Steps further apart than the lookback would pass samples by.
  const follows = interval <= DEFAULT_LOOKBACK && interval * FEWEST_STEPS <= window.duration;
  return follows ? Math.max(round, interval) : round;
}

/**
 * The range and step to ask for. A fixed step counts from the start, as in Prometheus. An automatic
 * one counts back from the end, so that the newest sample of a dump is always evaluated.
 */
export function stepsOf(timing: Timing, now?: number): Steps {
  const { start, end } = rangeOf(timing.window, now);
  const step = stepOf(timing);
  const spare = typeof timing.resolution === 'number' ? 0 : (end - start) % step;
  return { start: start + spare, end, step };
}

/** Reads a positive duration, such as `90s` or `1m30s`, or a number of seconds. */
export function parseLength(text: string): number | undefined {
  const length = Math.round(parseDuration(text.trim()) ?? Number(text) * 1000);
  return length >= 1 && Number.isSafeInteger(length) ? length : undefined;
}
