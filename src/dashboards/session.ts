import {
  batch,
  createComputed,
  createMemo,
  createSignal,
  on,
  untrack,
  type Accessor,
} from 'solid-js';
import {
  placedPanels,
  type Dashboard,
  type DashboardView,
  type PanelState,
  type PlacedPanel,
} from '../../workers/dashboard/public';
import type { DataSpan, SourceRef } from '../../workers/model/source';
import type { Task } from '../../workers/model/task';
import { overlaps } from '../../workers/model/time';
import { clock, explorerState, updateExplorer } from '../query/page/current';
import { arrival, setArrival } from '../query/page/open';
import { namesTime } from '../query/page/url-state';
import { rangeOf, windowOf, type TimeWindow } from '../query/time/window';
import { currentRef, databases, databasesKnown, sourceFor, versionOf } from '../sources/current';
import { engine } from '../sources/engine';
import { isLive } from '../sources/watching';
import { createAction, createAsync } from '../ui/async';
import { createSteady, sameData } from '../ui/steady';
import { urlParams, type HistoryMode } from '../ui/url';
import { zoneOffset } from '../ui/zone';
import { chosenValues, isNewlyOpened, setNewlyOpened } from './state';

/** A view with what it answers, as it stays on the page while the next one loads. */
export interface LoadedView extends DashboardView {
  source: SourceRef;
  window: TimeWindow;
  chosen: [string, string[]][];
  /** Whether the range ends where the data does, or follows the clock. */
  isRelative: boolean;
  /** Goes up when the same question may have a new answer. */
  version: number;
}

export type Session = ReturnType<typeof createSession>;

/** The source whose data was last brought into view, kept while another screen is open. */
let shownSource: string | undefined;

export function lacksData(): boolean {
  const ref = currentRef();
  return ref.kind === 'local' && !databases().some(({ name, rows }) => name === ref.db && rows > 0);
}

/** The last range that was chosen for the user, who will not miss it. */
let suggested: TimeWindow | undefined;

/** Whether the user has picked a part of the data, or is watching it come in. */
function isDeliberate(window: TimeWindow, span: DataSpan | undefined): boolean {
  if (!span) return window.end !== undefined && !sameData(window, suggested);
  if (window.end === undefined) return isLive(currentRef());
  const { bulk } = span;
  if (!overlaps(rangeOf(window), bulk)) return overlaps(rangeOf(window), span);
  return !sameData(window, suggested) && window.duration < 0.9 * (bulk.end - bulk.start);
}

export function setWindow(window: TimeWindow, mode?: HistoryMode): void {
  updateExplorer({ timing: { ...explorerState().timing, window } }, mode);
}

/** One dashboard on the current source and the shared range. */
export function createSession(dashboard: Accessor<Dashboard>) {
  const source = createMemo(() => {
    const ref = currentRef();
    return databasesKnown()
      ? lacksData()
        ? ''
        : JSON.stringify(ref.kind === 'local' ? ref.db : ref.server)
      : undefined;
  });
  createComputed(() => {
    if (source() === undefined) return;
    // A link that names a time opens at that time, whatever is there.
    if (shownSource !== undefined && source() !== shownSource) setNewlyOpened(true);
    shownSource = source();
  });

  const question = createSteady(() => ({
    source: currentRef(),
    window: explorerState().timing.window,
    chosen: chosenValues(),
    hasArrived: !!arrival() && !arrival()?.gently,
    seeksRange: !lacksData() && (isNewlyOpened() || !namesTime(urlParams())),
  }));
  const versionNow = () => versionOf(currentRef()) + clock.round();
  let last: LoadedView | undefined;

  async function load(asked: ReturnType<typeof question>, task: Task): Promise<LoadedView> {
    const { source, chosen, hasArrived, seeksRange } = asked;
    const [shown, version] = [dashboard(), versionNow()];
    const arrived = hasArrived ? arrival()?.span : undefined;
    const span = await sourceFor(source).timeSpan(task);
    // A dump that has just come is shown even if the database has more from another time.
    const data = arrived && span && !overlaps(arrived, span.bulk) ? arrived : span?.bulk;
    const takesSaved = hasArrived || (seeksRange && !isDeliberate(asked.window, span));
    const now = data && Math.ceil(data.end / 1000) * 1000;
    const range = takesSaved ? undefined : rangeOf(asked.window, now);
    const isSame =
      !takesSaved &&
      sameData([last?.source, last?.chosen, last?.version], [source, chosen, version]);
    // As when the range that was just chosen has been written to the URL.
    if (isSame && !seeksRange && last && sameData(last.window, asked.window)) return last;
    const loaded =
      isSame && last && range && overlaps(last.loaded.range, range) ? last.loaded : undefined;
    const view = await engine.viewDashboard(source, shown, { range, data, chosen, loaded }, task);
    const followsClock = !data && !/^\d/.test(shown.to);
    const saved = followsClock
      ? { duration: view.range.end - view.range.start }
      : windowOf(view.range);
    const window = takesSaved ? (suggested = saved) : asked.window;
    const isRelative = window.end === undefined || (!!data && view.range.end >= data.end);
    if (!task.signal?.aborted && (hasArrived || seeksRange)) {
      // Only once this view is shown, or the new question would cancel it.
      setTimeout(() => sameData(untrack(question), asked) && settle(window));
    }
    return (last = { ...view, source, window, chosen, isRelative, version });
  }

  function settle(window: TimeWindow): void {
    batch(() => {
      setNewlyOpened(false);
      if (arrival()) setArrival({ gently: true });
      setWindow(window, 'replace');
    });
  }

  const view = createAsync(
    () => (source() === undefined ? undefined : dashboard() && question()),
    load,
    versionNow,
  );

  /** `width` is the panel's, in pixels. */
  async function run({ panel, scope }: PlacedPanel, width: number, task: Task) {
    const shown = view.value();
    if (!shown) return undefined;
    const viewerOffset = zoneOffset(shown.range.end);
    const { source, range, isRelative, scrapeInterval, utcOffset = viewerOffset } = shown;
    const timing = { range, isRelative, scrapeInterval, utcOffset, viewerOffset, width };
    return { ...(await engine.runPanel(source, { panel, scope }, timing, task)), source };
  }

  /** What the panels that have run came to, for this source, range and variables. */
  const [states, setStates] = createSignal<ReadonlyMap<string, PanelState>>(new Map());
  const report = (key: string, state: PanelState) =>
    void setStates((known) => (known.get(key) === state ? known : new Map(known).set(key, state)));
  const setting = createSteady(() => [
    view.value()?.source,
    view.value()?.window,
    view.value()?.chosen,
  ]);
  const panels = createMemo(() => {
    const layout = view.value()?.layout;
    return layout ? placedPanels(layout).filter(({ panel }) => panel.drawnAs !== 'text') : [];
  });
  const checkAll = createAction(async (task) => {
    for (const placed of panels()) {
      const outcome =
        placed.hidden || states().has(placed.key) ? undefined : await run(placed, 1000, task);
      if (outcome && !task.signal?.aborted) report(placed.key, outcome.state);
    }
  });
  createComputed(
    on(setting, () => {
      checkAll.cancel();
      setStates(new Map());
    }),
  );

  return { view, setting, run, panels, states, report, checkAll };
}
