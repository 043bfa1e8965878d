import { isKind } from '../../workers/model/errors';
import type { Source } from '../../workers/model/source';
import type { Task } from '../../workers/model/task';
import { overlaps, type Steps, type TimeRange } from '../../workers/model/time';
import type { Arrival } from '../query/page/open';
import { DEFAULT_TIMING, newPanel, type ExplorerState } from '../query/page/state';
import { planPanel } from '../query/request';
import { stepsOf, type Timing } from '../query/time/step';
import { currentSecond, fitWindow, LAST_HOUR, LIVE_WINDOW, rangeOf } from '../query/time/window';
import { asLiteral } from '../query/variables/variables';

/** A source, and its choice of a query to start with. */
interface Arriving extends Source {
  firstQuery(steps: Steps, task?: Task): Promise<string | undefined>;
}

/** The last query that was chosen for the user, who will not miss it. */
let suggested: string | undefined;

/** The change that shows a source's data: a range that fits it, and a query that has an answer. */
export async function planArrival(
  source: Arriving,
  state: ExplorerState,
  { span, gently, live }: Arrival,
  task?: Task,
): Promise<Partial<ExplorerState> | undefined> {
  const data = withoutStrays(span, (await source.timeSpan(task))?.bulk);
  if (!data) return undefined;
  const queries = state.panels.map(({ query }) => query.trim()).filter(Boolean);
  const { window } = state.timing;
  // Without queries, only a range that another screen has chosen is worth keeping.
  const isChosen =
    queries.length > 0 || window.end !== undefined || window.duration !== LAST_HOUR.duration;
  const stays = gently && isChosen && overlaps(rangeOf(window), data);
  const timing = stays
    ? state.timing
    : { ...DEFAULT_TIMING, window: live ? LIVE_WINDOW : fitWindow(data) };
  const panels = state.panels.map((panel) => ({ ...panel, moment: undefined, timing: undefined }));
  const kept = stays ? undefined : { timing, panels };
  if (gently && queries.some((query) => query !== suggested)) return kept;
  if (await anyAnswers(source, state, timing, task)) return kept;
  const query = await source.firstQuery(stepsOf(timing), task);
  if (query === undefined) return kept;
  suggested = asLiteral(query);
  return { timing, panels: [newPanel(suggested)] };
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
