import { createEffect, createMemo, createSignal, on, onCleanup, untrack } from 'solid-js';
import type { TimeRange } from '../../workers/model/time';
import type { RuleChange } from '../../workers/rules/public';
import { openInExplorer } from '../query/page/open';
import { stepsOf } from '../query/time/step';
import { currentSecond, rangeOf } from '../query/time/window';
import { currentRef, versionOf } from '../sources/current';
import { engine } from '../sources/engine';
import { createAsync } from '../ui/async';
import { createSteady } from '../ui/steady';
import { setUrlParams, urlParams, type HistoryMode } from '../ui/url';
import { countsOf, type Counts } from './counts';
import {
  configDraft,
  configText,
  externalLabels,
  openings,
  recording,
  ruleText,
  setConfigDraft,
  setConfigText,
  setRefusal,
  setRuleText,
} from './open';
import { decodeRules, encodeRules, type RulesState } from './state';
import { createTiming } from './timing';

/** How long typing must pause before the rules are tried. */
const PAUSE_MS = 250;
/** The explorer shows at least this much on either side of a span. */
const LEAST_MARGIN = 15 * 60_000;

/** The counts before any edit: those of the first replay of these files on this data. */
const [before, setBefore] = createSignal<{ basis: string; counts: Counts }>();

export type Session = ReturnType<typeof createSession>;

/** The screen's state, and the trial of the rules that follows from it. */
export function createSession() {
  const state = createSteady(() => decodeRules(urlParams()));
  const update = (change: RulesState, mode?: HistoryMode) =>
    setUrlParams(encodeRules({ ...state(), ...change }), mode);
  const isLocal = () => currentRef().kind === 'local';

  const { timing, setTiming } = createTiming();
  const [now, setNow] = createSignal(currentSecond());

  const [typing, setTyping] = createSignal(false);
  let pause: ReturnType<typeof setTimeout> | undefined;
  const shownConfig = () => configDraft() ?? configText();
  const settled = (text: () => string) =>
    createMemo((before: string) => (typing() ? before : text()), '');
  const [settledText, settledConfig] = [ruleText, shownConfig].map(settled);

  const typeInto = (current: () => string, set: (text: string) => void) => (text: string) => {
    if (text === current()) return;
    setTyping(true);
    set(text);
    clearTimeout(pause);
    pause = setTimeout(() => setTyping(false), PAUSE_MS);
  };

  const input = createSteady(() => {
    const history =
      settledConfig().trim() === ''
        ? undefined
        : { alertmanager: settledConfig(), externalLabels: externalLabels() };
    if (settledText().trim() === '' && !history) return undefined;
    const focus = { id: state().rule, ...stepsOf(timing(), now()) };
    const range = rangeOf(timing().window, now());
    const request = { text: settledText(), range, focus, history };
    return { ref: currentRef(), request, opening: openings() };
  });
  const trial = createAsync(
    input,
    async ({ ref, request, opening }, task) => ({
      ...(await engine.tryRules(ref, request, task)),
      text: request.text,
      config: request.history?.alertmanager,
      ref,
      opening,
      view: request.range,
    }),
    ({ ref }) => versionOf(ref),
  );
  const [canceled, setCanceled] = createSignal(false);
  createEffect(() => trial.loading() && setCanceled(false));
  function cancel(): void {
    setCanceled(trial.loading());
    trial.cancel();
    recording.cancel();
  }

  // A draft is kept once it is rid of its secrets, and gives way to that text unless it is being typed.
  const [isDrafting, setDrafting] = createSignal(false);
  createEffect(() => {
    const { config, history } = trial.value() ?? {};
    const draft = configDraft();
    const safe = draft?.trim() === '' ? '' : draft === config ? history?.safeText : undefined;
    if (draft === undefined || safe === undefined) return;
    setConfigText(safe);
    if (!isDrafting()) setConfigDraft(undefined);
  });

  const counts = createMemo(() => {
    const replay = trial.value()?.history?.replay;
    return replay && countsOf(replay);
  });
  createEffect(() => {
    const [current, tried] = [counts(), trial.value()];
    const basis = JSON.stringify([tried?.opening, tried?.ref, tried?.range]);
    if (current && basis !== untrack(before)?.basis) setBefore({ basis, counts: current });
  });

  createEffect(on(currentRef, recording.reset, { defer: true }));
  onCleanup(() => {
    clearTimeout(pause);
    void engine.forgetRuleAnswers();
  });

  /** Stores the output; on a server, asks again. */
  async function run(): Promise<void> {
    setTyping(false);
    if (canceled()) trial.reload();
    if (isLocal()) return void (await recording.run());
    await engine.forgetRuleAnswers();
    setNow(currentSecond());
    trial.reload();
  }

  let edits = Promise.resolve();
  /** Edits wait for one another, as each needs the text that the last one left. */
  function change(id: string, change: RuleChange): void {
    // Or another rule would open as soon as this one stopped firing.
    update({ rule: id }, 'replace');
    edits = edits
      .then(() => engine.changeRule(currentRef(), ruleText(), id, change))
      .then(
        (text) => (setRuleText(text), undefined),
        (error: Error) => error,
      )
      .then((error) => void setRefusal(error));
  }

  /** Opens the explorer on the open rule, around a span or else over the range in view. */
  async function explore(around?: TimeRange): Promise<void> {
    const { detail, stored, view } = trial.value() ?? {};
    if (!detail || !view) return;
    if (detail.needsRecorded && !stored?.isCurrent && !(await recording.run())) return;
    const margin = around ? Math.max(LEAST_MARGIN, (around.end - around.start) / 2) : 0;
    const { start, end } = around ?? view;
    openInExplorer({
      queries: [detail.query],
      range: { start: start - margin, end: end + margin },
    });
  }

  return {
    isLocal,
    timing,
    setTiming,
    trial,
    update,
    run,
    cancel,
    canceled,
    change,
    explore,
    shownConfig,
    setDrafting,
    counts,
    before: () => before()?.counts,
    tab: () => state().tab ?? 'rules',
    typeRules: typeInto(ruleText, setRuleText),
    typeConfig: typeInto(shownConfig, setConfigDraft),
    keepAsBefore: () => setBefore((old) => old && { ...old, counts: counts() ?? old.counts }),
  };
}
