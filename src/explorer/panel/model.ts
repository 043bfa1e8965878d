import { batch, createComputed, createMemo, createSignal, type Accessor } from 'solid-js';
import type { Fix } from '../../../workers/model/explanation';
import { ColorMemory } from '../../graph/colors';
import type { Picture } from '../../graph/Graph';
import { EVERY_SERIES } from '../../graph/selection';
import { DEFAULT_VIEW, type GraphView } from '../../graph/view';
import { createAnswer } from '../../query/answer';
import { remember } from '../../query/editor/history';
import { atSampleInterval, explorerState, updateExplorer, clock } from '../../query/page/current';
import { arrival } from '../../query/page/open';
import { newPanel, type PanelState, type PanelTab } from '../../query/page/state';
import { fill, planPanel } from '../../query/request';
import type { Timing } from '../../query/time/step';
import { fitWindow, type TimeWindow } from '../../query/time/window';
import { carryEdit } from '../../query/variables/variables';
import { currentRef } from '../../sources/current';
import { createSteady } from '../../ui/steady';

export type PanelModel = ReturnType<typeof createPanelModel>;

/** One panel's state, its answer, and what can be done to it. Each change is one step of Back. */
export function createPanelModel(index: Accessor<number>) {
  const state = createSteady(() => explorerState().panels.at(index()) ?? newPanel());
  const query = createMemo(() => state().query);
  const timing = createSteady(() => atSampleInterval(state().timing ?? explorerState().timing));
  const setting = () => ({
    timing: timing(),
    variables: explorerState().variables,
    now: clock.now(),
  });
  const plan = createSteady(() => planPanel(state(), setting()));
  const answer = createAnswer(
    (now) =>
      arrival() || state().tab === 'explain'
        ? undefined
        : planPanel(state(), { ...setting(), now }).request,
    currentRef,
    clock,
  );
  const right = createAnswer(
    (now) => {
      const { tab, rightQuery: query = '' } = state();
      return arrival() || tab !== 'graph'
        ? undefined
        : planPanel({ query, tab }, { ...setting(), now }).request;
    },
    currentRef,
    clock,
  );
  const [draft, setDraft] = createSignal('');
  createComputed(() => setDraft(query()));

  /** `when` goes to the page, unless the panel has a time range of its own. */
  function update(change: Partial<PanelState>, when?: Timing): void {
    const own = when && state().timing ? { timing: when } : undefined;
    updateExplorer({
      panels: explorerState().panels.with(index(), { ...state(), ...change, ...own }),
      ...(when && !own && { timing: when }),
    });
  }

  function run(text: string, tab = state().tab): void {
    const { view } = state();
    const fresh = { ...view, selection: EVERY_SERIES, limit: DEFAULT_VIEW.limit };
    const unchanged = text === query() && tab === state().tab;
    remember(text);
    batch(() => {
      setDraft(text);
      update({ query: text, tab, view: text === query() ? view : fresh });
      if (timing().window.end === undefined) clock.runAll();
      else if (unchanged) answer.reload();
    });
  }

  function applyFix(fix: Fix): void {
    if ('query' in fix) return run(carryEdit(query(), fix.query, (text) => fill(text, setting())));
    const moment = state().tab === 'table' ? fix.time : undefined;
    update({ moment }, { ...timing(), window: fitWindow(fix.range) });
  }

  return {
    index,
    state,
    timing,
    setting,
    plan,
    answer,
    /** The answer for the right axis. */
    right,
    /** The editor's text, which has not been run if it differs from the query. */
    draft,
    setDraft,
    update,
    run,
    applyFix,
    colors: new ColorMemory(),
    /** Filled in by the graph. */
    picture: { take: (): Picture | undefined => undefined },
    showTab: (tab: PanelTab) => (draft() === query() ? update({ tab }) : run(draft(), tab)),
    setView: (change: Partial<GraphView>) => update({ view: { ...state().view, ...change } }),
    setWindow: (window: TimeWindow) => update({}, { ...timing(), window }),
  };
}
