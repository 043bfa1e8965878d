import { referenceTimes } from '../plan/times';
import type { Matrix, Scope } from '../runtime/scope';
import type { Selector } from '../syntax/ast';
import { select, withoutStale } from './select';
import { countUpTo, coveredBy, reachOf } from './windows';

/** The windows of a selector, each `range` milliseconds long. */
export async function selectRange(
  scope: Scope,
  selector: Selector,
  range: number,
): Promise<Matrix> {
  const ends = referenceTimes(scope, selector);
  const reach = reachOf(scope, range, selector.extend);
  const covered = coveredBy(ends, reach);
  const selection = await select(scope, selector, covered);
  return {
    labels: selection.labels,
    ends,
    range,
    reach,
    extend: selector.extend,
    samples(series) {
      const samples = withoutStale(selection.samples(series));
      const { times } = samples;
      scope.totals.samplesRead +=
        countUpTo(times, covered.end) - countUpTo(times, covered.start - 1);
      return samples;
    },
  };
}
