import { batch, createRoot, createSignal } from 'solid-js';
import type { RangeQuery } from '../../workers/model/source';
import { joinRuleTexts } from '../../workers/rules/public';
import { explorerState, updateExplorer } from '../query/page/current';
import { currentRef } from '../sources/current';
import { engine } from '../sources/engine';
import { createAction } from '../ui/async';
import { goToScreen } from '../ui/navigation';
import { createPreference } from '../ui/preference';
import { encodeRules, type RulesState } from './state';

export const [ruleText, setRuleText] = createPreference('rules', '');

/** The text that the last opened file took the place of, until it is let go. */
export const [replacedText, setReplacedText] = createPreference('rules-replaced', '');

/** Alertmanager's configuration. Only a text that the engine has rid of its secrets may be set. */
export const [configText, setConfigText] = createPreference('alertmanager', '');

/** What is being typed in its place. It may hold secrets, so it is never stored. */
export const [configDraft, setConfigDraft] = createSignal<string>();

/** Prometheus's external labels, as typed. */
export const [externalLabels, setExternalLabels] = createPreference('external-labels', '');

/** Goes up whenever files are opened. */
export const [openings, setOpenings] = createSignal(0);

/** Why the last file or query did not become rules. */
export const [refusal, setRefusal] = createSignal<Error>();

/** Stores the rules' output in the current database. It goes on when the screen is left. */
export const recording = createRoot(() =>
  createAction(async (task) => {
    const ref = currentRef();
    return ref.kind === 'local' ? engine.runRules(ref, ruleText(), task) : undefined;
  }),
);

/** Shows rule files and alertmanager.yml on the Rules screen, in place of what was there. */
export async function openRuleFiles(
  files: { name: string; text: string }[],
  view?: RulesState,
): Promise<void> {
  const { rules, alertmanager, refusals } = await engine.sortRuleFiles(files);
  batch(() => {
    if (rules.length > 0) {
      const text = joinRuleTexts(rules);
      if (text !== ruleText()) setReplacedText(ruleText().trim() === '' ? '' : ruleText());
      setRuleText(text);
    }
    if (alertmanager) {
      setConfigText(alertmanager.text);
      setConfigDraft(undefined);
    }
    setOpenings(openings() + 1);
    setRefusal(refusals.length > 0 ? new Error(refusals.join(' ')) : undefined);
    const tab = alertmanager || rules.length === 0 ? 'notifications' : undefined;
    goToScreen('rules', encodeRules(view ?? { tab }));
  });
  if (rules.length > 0) void recording.run();
}

/** Adds a rule for a query to those that there are, and opens it. */
export async function makeRule({ query, start, end }: Omit<RangeQuery, 'step'>): Promise<void> {
  const window = { duration: end - start, end };
  const added = await engine
    .addRule(currentRef(), ruleText(), query)
    .catch((error: Error) => error);
  batch(() => {
    const failed = added instanceof Error;
    setRefusal(failed ? added : undefined);
    if (!failed) setRuleText(added.text);
    goToScreen('rules', encodeRules(failed ? {} : { rule: added.id }));
    // The panel may have had a range of its own.
    const { timing } = explorerState();
    if (timing.window.duration !== window.duration || (timing.window.end ?? end) !== end) {
      updateExplorer({ timing: { ...timing, window } }, 'replace');
    }
  });
}
