import type { DataSpan } from '../../../workers/model/source';
import type { TimeRange } from '../../../workers/model/time';

/** A stretch of time. Without `end`, it ends whenever the query runs. */
export interface TimeWindow {
  duration: number;
  end?: number;
}

export const LAST_HOUR: TimeWindow = { duration: 3_600_000 };
/** Short, so that a first few scrapes can be seen. */
export const LIVE_WINDOW: TimeWindow = { duration: 300_000 };

/** Years 0 to 9999: the times that a URL can spell. */
const EARLIEST = Date.parse('0000-01-01T00:00:00Z');
const LATEST = Date.parse('9999-12-31T00:00:00Z');
const SHORTEST = 10;
/** What a dump of one instant is shown in. */
const AROUND_AN_INSTANT = 60_000;

export function isShowableTime(time: number): boolean {
  return time >= EARLIEST && time <= LATEST;
}

/** The present, in whole seconds. */
export function currentSecond(): number {
  return Math.ceil(Date.now() / 1000) * 1000;
}

export function rangeOf({ duration, end }: TimeWindow, now = currentSecond()): TimeRange {
  return { start: Math.max(EARLIEST, (end ?? now) - duration), end: end ?? now };
}

/** Encloses a range, such as a dragged one, in whole seconds unless it is very short. */
export function windowOf({ start, end }: TimeRange): TimeWindow {
  const grain = end - start >= 5000 ? 1000 : 1;
  const last = Math.max(EARLIEST, Math.min(LATEST, Math.ceil(end / grain) * grain));
  const first = Math.max(EARLIEST, Math.floor(start / grain) * grain);
  return { duration: Math.max(SHORTEST, last - first), end: last };
}

/** Ends in the whole second that holds `end`. */
export function windowEnding(end: number, duration: number): TimeWindow {
  return { ...windowOf({ start: end - duration, end }), duration };
}

/** Shows all of some data. A single scrape is put in the middle, so that its values draw as lines. */
export function fitWindow(data: TimeRange): TimeWindow {
  if (data.end - data.start >= 1000) return windowOf(data);
  return windowEnding(data.end + AROUND_AN_INSTANT / 2, AROUND_AN_INSTANT);
}

/** A window from the past stops at the present, and follows it from there. */
function stoppingAtNow(before: TimeWindow, after: TimeWindow): TimeWindow {
  const now = currentSecond();
  const { end = now, duration } = after;
  const arrives = (before.end ?? now) < Math.min(now, end) && end > now - duration / 20;
  return arrives ? { duration } : after;
}

/** Moves by half its length, back for -1 and forward for 1. */
export function shiftWindow(window: TimeWindow, direction: number): TimeWindow {
  const half =
    window.duration >= 2000
      ? Math.round(window.duration / 2000) * 1000
      : Math.ceil(window.duration / 2);
  const end = rangeOf(window).end + direction * half;
  return isShowableTime(end) ? stoppingAtNow(window, { duration: window.duration, end }) : window;
}

/** Doubles about the middle. A window that ends now keeps doing so. */
export function zoomOut(window: TimeWindow): TimeWindow {
  const { start, end } = rangeOf(window);
  if (window.end === undefined) return { duration: Math.min(2 * window.duration, end - EARLIEST) };
  const half = window.duration / 2;
  return stoppingAtNow(window, windowOf({ start: start - half, end: end + half }));
}

/** Shows the bulk of the data; asked again from there, its strays too. */
export function fitData(span: DataSpan, current: TimeWindow): TimeWindow {
  const bulk = fitWindow(span.bulk);
  return bulk.end === current.end && bulk.duration === current.duration ? fitWindow(span) : bulk;
}
