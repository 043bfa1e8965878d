import { DEFAULT_LOOKBACK, DEFAULT_SUBQUERY_STEP, type Steps, type TimeRange } from '../model/time';
import { lengthOf, offsetOf } from '../promql/plan/times';
import type { Selector, Subquery } from '../promql/syntax/ast';

/** Inner expressions have many more series than the answer, so only this much of them is fetched. */
const INQUIRY_STEPS = 240;
const INQUIRY_SPAN = 6 * 3_600_000;

/** The steps from a first difference on, as far as is worth looking for its cause. */
export function nearDifference({ start, end, step }: Steps, first: number): Steps {
  const from = Math.min(end, start + Math.max(0, Math.floor((first - start) / step)) * step);
  return {
    start: from,
    end: Math.min(end, from + Math.min(INQUIRY_SPAN, INQUIRY_STEPS * step)),
    step,
  };
}

/** The newest time that a selector or subquery sees at a step. */
function shifted({ at, offset }: Selector | Subquery, steps: Steps, time: number): number {
  const anchor = typeof at === 'string' ? steps[at] : (at ?? time);
  return anchor - offsetOf({ request: steps }, offset);
}

/** The samples that a selector may read at the steps `near`, which lie within `steps`. */
export function samplesBehind(selector: Selector, steps: Steps, near: TimeRange) {
  const latestAt = (time: number) =>
    shifted(selector, steps, time) + (selector.extend === 'smoothed' ? DEFAULT_LOOKBACK : 0);
  const window = selector.range
    ? lengthOf({ request: steps }, selector.range) + (selector.extend ? DEFAULT_LOOKBACK : 0)
    : DEFAULT_LOOKBACK;
  return {
    range: { start: shifted(selector, steps, near.start) - window, end: latestAt(near.end) },
    latestAt,
  };
}

/** The steps at which a subquery's operand is evaluated. */
export function stepsInside(subquery: Subquery, steps: Steps): Steps {
  const step =
    (subquery.step && lengthOf({ request: steps }, subquery.step)) || DEFAULT_SUBQUERY_STEP;
  const earliest =
    shifted(subquery, steps, steps.start) - lengthOf({ request: steps }, subquery.range);
  return {
    start: Math.ceil(earliest / step) * step,
    end: shifted(subquery, steps, steps.end),
    step,
  };
}
