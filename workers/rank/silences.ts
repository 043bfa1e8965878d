import type { TimeRange } from '../model/time';

/** What happens this often in a series, or among a metric's series, is their way. */
const HABITUAL = 4;
/** A silence of this many usual gaps is worth a look. One missed scrape is not. */
const LONG = 2.5;
/** As much as a flag scores that flips for the first time. */
const HIGHEST_SCORE = 10;

/** An edge of a time when a series had no samples though the data goes on. It lies in this range. */
export interface Silence extends TimeRange {
  kind: 'appeared' | 'vanished' | 'paused' | 'resumed';
  /** Its length in usual gaps, up to a limit. */
  score: number;
  /** Of a pause. */
  length?: number;
}

/** Whether series come and go all the time, as the pods of a cron job do. Then one more is no news. */
export function isChurn(moments: Iterable<number>, seen: TimeRange): boolean {
  const times = Float64Array.from(moments).sort();
  return (
    times.length >= HABITUAL && times[times.length - 1] - times[0] > (seen.end - seen.start) / 3
  );
}

/** Targets are scraped at different times, so one event's silences begin a few samples apart. */
export function momentOf({ start }: Silence, interval: number): number {
  return start - (start % (4 * interval));
}

const longest = new Float64Array(HABITUAL);

/** The unusual silences of a series whose samples in `seen` have these times. */
export function silencesOf(times: Float64Array, seen: TimeRange): Silence[] {
  const last = times.length - 1;
  if (last < 1) return [];
  longest.fill(0);
  for (let i = 0; i < last; i++) {
    const gap = times[i + 1] - times[i];
    if (gap <= longest[0]) continue;
    let at = 0;
    for (; at + 1 < HABITUAL && longest[at + 1] < gap; at++) longest[at] = longest[at + 1];
    longest[at] = gap;
  }
  const usual = longest[Math.max(0, HABITUAL - last)];
  const found: Silence[] = [];
  const add = (silent: number, edge: Omit<Silence, 'score'>) => {
    if (silent > LONG * usual)
      found.push({ ...edge, score: Math.min(HIGHEST_SCORE, silent / usual) });
  };
  add(times[0] - seen.start, { kind: 'appeared', start: times[0], end: times[0] });
  for (let i = 0; i < last && longest[HABITUAL - 1] > LONG * usual; i++) {
    const length = times[i + 1] - times[i];
    if (length <= usual) continue;
    add(length, { kind: 'paused', start: times[i], end: times[i] + usual, length });
    add(length, { kind: 'resumed', start: times[i + 1], end: times[i + 1], length });
  }
  add(seen.end - times[last], { kind: 'vanished', start: times[last], end: times[last] + usual });
  return found;
}
