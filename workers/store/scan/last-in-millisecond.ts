import type { Samples } from '../../model/scan';
import { sequence, takeNumbers } from '../batch/order';
import { orderByTime } from '../batch/time-order';
import { takeValues, type StoredValues } from '../batch/values';
import type { Times } from '../part/chunks';

/** Stored values that did not become samples. */
export interface Losses {
  /** A later write has the same nanosecond. */
  overwritten: number;
  /** A later value has the same millisecond. */
  hidden: number;
}

/** Turns one series' values, in the order written, into samples: the last of each millisecond. */
export function lastInMillisecond(stored: StoredValues & Times, losses: Losses): Samples {
  const { times, nanos, shadowed } = stored;
  const order = sequence(times.length).filter((i) => !shadowed?.[i]);
  losses.hidden += times.length - order.length;
  orderByTime(order, 0, order.length, times, nanos);
  let kept = 0;
  for (let i = 0; i < order.length; i++) {
    if (i + 1 === order.length || times[order[i + 1]] !== times[order[i]]) order[kept++] = order[i];
    else if (nanos && nanos[order[i + 1]] !== nanos[order[i]]) losses.hidden++;
    else losses.overwritten++;
  }
  const positions = order.subarray(0, kept);
  const { values, stale, histograms, startTimes } = takeValues(stored, positions);
  return { times: takeNumbers(times, positions), values, stale, histograms, startTimes };
}
