import type { AnyQuery } from '../../../workers/model/explanation';
import type { PanelState } from '../state/state';
import { stepsOf, type Timing } from '../time/step';
import { fillVariables } from '../variables/variables';

export interface Plan {
  /** Absent when there is nothing to run. */
  request?: AnyQuery;
  /** Variables that need a value first. */
  missing: string[];
}

/** What a panel asks of the source. A table asks about one instant; a graph and its explanation, a range. */
export function planPanel(
  panel: Pick<PanelState, 'query' | 'tab' | 'moment'>,
  timing: Timing,
  variables: ReadonlyMap<string, string>,
  now: number,
): Plan {
  const steps = stepsOf(timing, now);
  // `$__range` is the whole range, whatever the steps leave out of it.
  const start = steps.end - timing.window.duration;
  const { text: query, missing } = fillVariables(panel.query, variables, { ...steps, start });
  if (query.trim() === '' || missing.length > 0) return { missing };
  const request = panel.tab === 'table' ? { query, time: panel.moment ?? steps.end } : { query, ...steps };
  return { request, missing };
}
