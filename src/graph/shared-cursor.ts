import { createSignal } from 'solid-js';
import type { TimeRange } from '../../workers/model/time';

/** The time under the pointer, in whichever graph it is. Every graph marks it. */
export const [sharedTime, setSharedTime] = createSignal<number>();

/** The shared time, unless it lies outside a graph's range. */
export function sharedTimeIn({ start, end }: TimeRange): number | undefined {
  const time = sharedTime();
  return time !== undefined && time >= start && time <= end ? time : undefined;
}
