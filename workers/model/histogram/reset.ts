import { someBucket } from './fields';
import type { Histogram } from './histogram';
import { clearThreshold, commonLayout, sameLayout, toLayout } from './layout';

/** Whether the counter was reset between two samples. The later one's hint is believed. */
export function isReset(previous: Histogram, current: Histogram): boolean {
  if (current.hint === 'reset' || current.hint === 'not_reset') return current.hint === 'reset';
  return anyCountFell(previous, current);
}

function anyCountFell(previous: Histogram, current: Histogram): boolean {
  if (current.count < previous.count || current.schema > previous.schema) return true;
  if (current.zeroThreshold < previous.zeroThreshold) return true;
  if (clearThreshold(previous, current.zeroThreshold) !== current.zeroThreshold) return true;
  const layout = commonLayout(previous, current);
  if (!layout) return true;
  return someBucket(toLayout(previous, layout), toLayout(current, layout), (a, b) => b < a);
}

/**
 * A sample as Prometheus's storage hands it back, given the sample before it. Storage keeps no
 * hint but gauge: a reset or a new layout starts a chunk, and only inside one is there no reset.
 */
export function withStoredHint(previous: Histogram | undefined, current: Histogram): Histogram {
  if (current.hint === 'gauge') return current;
  const continues =
    previous !== undefined &&
    previous.hint !== 'gauge' &&
    current.hint !== 'reset' &&
    sameLayout(previous, current) &&
    !anyCountFell(previous, current);
  return { ...current, hint: continues ? 'not_reset' : 'unknown' };
}
