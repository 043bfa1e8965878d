import { NOTES } from '../runtime/notes';
import type { Window } from './window';

/** Whether sample `i` says that its counter started after the sample before it was taken. */
export function startsAnew({ times, startTimes }: Window, i: number): boolean {
  if (!startTimes) return false;
  const start = startTimes[i];
  const previous = times[i - 1];
  if (start === 0 || start >= times[i]) return false;
  if (start !== previous) return start > previous;
  return startTimes[i - 1] !== 0 && startTimes[i - 1] < previous;
}

/** The first sample's start timestamp, if the counter started within the range. */
export function startWithin({ times, startTimes, first, time, range }: Window): number | undefined {
  const start = startTimes?.[first];
  return start && start > time - range && start < times[first] ? start : undefined;
}

/** Warns of a sample from `first` on that claims to start before the one that it follows. */
export function checkOverlaps(window: Window, first: number): void {
  const { times, startTimes, end } = window;
  if (!startTimes) return;
  for (let i = first + 1; i < end; i++) {
    const start = startTimes[i];
    if (start !== 0 && start < times[i - 1] && start !== startTimes[i - 1]) {
      return window.note(NOTES.overlappingStart);
    }
  }
}
