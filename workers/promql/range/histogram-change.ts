import { add, asGauge, subtract } from '../../model/histogram/arithmetic';
import { EMPTY_HISTOGRAM, isCustom } from '../../model/histogram/buckets';
import type { Histogram } from '../../model/histogram/histogram';
import { reduceSchema } from '../../model/histogram/layout';
import { isReset } from '../../model/histogram/reset';
import { NOTES } from '../runtime/notes';
import { startsAnew } from './start-times';
import type { Window } from './window';

/** Warns when a counter's function meets a gauge, or a gauge's function has a counter at an end. */
export function checkHints(window: Window, histograms: Histogram[], counter: boolean): void {
  const isGauge = ({ hint }: Histogram) => hint === 'gauge';
  if (counter) {
    if (histograms.some(isGauge)) window.note(NOTES.notCounter);
  } else if (!isGauge(histograms[0]) || !isGauge(histograms[histograms.length - 1])) {
    window.note(NOTES.notGauge);
  }
}

/** Whether all have one kind of buckets. It warns when they do not. */
export function checkBucketKinds(window: Window, histograms: Histogram[]): boolean {
  const alike = histograms.every((histogram) => isCustom(histogram) === isCustom(histograms[0]));
  if (!alike) window.note(NOTES.exponentialAndCustom);
  return alike;
}

/** `last` less `first` plus each of `lost`, as a gauge. All have one kind of buckets. */
export function difference(window: Window, first: Histogram, last: Histogram, lost: Histogram[]) {
  let total = last;
  [first, ...lost].forEach((term, i) => {
    const combined = (i === 0 ? subtract : add)(total, term);
    if (combined?.reconciledBounds) {
      window.note(() => NOTES.reconciledBuckets(i === 0 ? 'subtraction' : 'addition'));
    }
    total = combined?.histogram ?? total;
  });
  return asGauge(total);
}

const emptyLike = ({ schema, customValues }: Histogram): Histogram => ({
  ...EMPTY_HISTOGRAM,
  schema,
  customValues,
});

/**
 * How far the window's last `histograms` moved from the first to the last, making up for a
 * counter's resets. With `fromZero`, the counter started at zero before the first.
 */
export function histogramChange(
  window: Window,
  histograms: Histogram[],
  counter: boolean,
  fromZero = false,
): Histogram | undefined {
  const offset = window.end - histograms.length;
  const resetsAt = (i: number) =>
    isReset(histograms[i - 1], histograms[i]) || startsAnew(window, offset + i);
  const last = histograms[histograms.length - 1];
  if (counter) checkHints(window, histograms, true);

  const used = counter ? [...histograms] : [histograms[0], last];
  // What came before an early reset cancels out, so its layout does not matter.
  if (counter && used.length > 1 && resetsAt(1)) used[0] = emptyLike(used[1]);
  if (!checkBucketKinds(window, used)) return undefined;
  if (!counter) checkHints(window, histograms, false);

  const lost = counter
    ? used.filter((_, i) => i > 0 && i + 1 < used.length && resetsAt(i + 1))
    : [];
  if (fromZero) lost.push(histograms[0]);
  if (!checkBucketKinds(window, [last, ...lost])) return undefined;
  const schema = used.reduce((least, { schema }) => Math.min(least, schema), Infinity);
  return difference(window, used[0], reduceSchema(last, schema), lost);
}
