import { isKind } from '../../workers/model/errors';
import type { Source } from '../../workers/model/source';
import type { Task } from '../../workers/model/task';
import { overlaps, type TimeRange } from '../../workers/model/time';
import { firstQuery } from './first-query';
import { planPanel } from './panel/request';
import { DEFAULT_TIMING, newPanel, type ExplorerState } from './state/state';
import { stepsOf, type Timing } from './time/step';
import { currentSecond, fitWindow, rangeOf } from './time/window';

/** Data that the explorer has yet to bring into view. */
export interface Arrival {
  /** The part to show; by default, all. */
  span?: TimeRange;
  /** The user did not ask to see it: a range that holds some of it stays, and so do the queries. */
  gently?: boolean;
}

/** The last query that was chosen for the user, who will not miss it. */
let suggested: string | undefined;

/** The change that shows a source's data: a range that fits it, and a query that has an answer. */
export async function planArrival(
  source: Source,
  state: ExplorerState,
  { span, gently }: Arrival,
  task?: Task,
): Promise<Partial<ExplorerState> | undefined> {
  const data = withoutStrays(span, (await source.timeSpan(task))?.bulk);
  if (!data) return undefined;
  const queries = state.panels.map(({ query }) => query.trim()).filter(Boolean);
  const stays = gently && queries.length > 0 && overlaps(rangeOf(state.timing.window), data);
  const timing = stays ? state.timing : { ...DEFAULT_TIMING, window: fitWindow(data) };
  const panels = state.panels.map((panel) => ({ ...panel, moment: undefined, timing: undefined }));
  const kept = stays ? undefined : { timing, panels };
  if (gently && queries.some((query) => query !== suggested)) return kept;
  if (await anyAnswers(source, state, timing, task)) return kept;
  const query = await firstQuery(source, stepsOf(timing), task);
  if (query === undefined) return kept;
  suggested = query;
  return { timing, panels: [newPanel(query)] };
}

/** One row stamped 1970 must not squeeze the rest of an import into a pixel. */
function withoutStrays(span: TimeRange | undefined, bulk: TimeRange | undefined) {
  if (!span || !bulk || !overlaps(span, bulk)) return span ?? bulk;
  return { start: Math.max(span.start, bulk.start), end: Math.min(span.end, bulk.end) };
}

async function anyAnswers(source: Source, state: ExplorerState, timing: Timing, task?: Task) {
  for (const { query } of state.panels) {
    const { request } = planPanel(
      { query, tab: 'graph' },
      { timing, variables: state.variables, now: currentSecond() },
    );
    if (!request || !('step' in request)) continue;
    try {
      if ((await source.queryRange(request, task)).series.length > 0) return true;
    } catch (error) {
      if (isKind(error, 'canceled')) throw error;
    }
  }
  return false;
}
