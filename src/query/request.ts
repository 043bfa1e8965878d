import type { AnyQuery } from '../../workers/model/explanation';
import { stepsOf, type Timing } from './time/step';
import { rangeOf } from './time/window';
import { fillVariables } from './variables/variables';

/** All that a query depends on, beside its panel. */
interface Setting {
  timing: Timing;
  variables: ReadonlyMap<string, string>;
  now: number;
}

interface Plan {
  /** Absent when there is nothing to run. */
  request?: AnyQuery;
  /** Variables that need a value first. */
  missing: string[];
}

/** `$__range` is the whole range, whatever the steps leave out of it. */
export function fill(query: string, { timing, variables, now }: Setting) {
  return fillVariables(query, variables, {
    ...stepsOf(timing, now),
    ...rangeOf(timing.window, now),
  });
}

/** What a panel asks of the source. A table asks about one instant; a graph and its explanation, a range. */
export function planPanel(
  panel: { query: string; tab: string; moment?: number },
  setting: Setting,
): Plan {
  const { text: query, missing } = fill(panel.query, setting);
  if (query.trim() === '' || missing.length > 0) return { missing };
  const steps = stepsOf(setting.timing, setting.now);
  const request =
    panel.tab === 'table' ? { query, time: panel.moment ?? steps.end } : { query, ...steps };
  return { request, missing };
}
