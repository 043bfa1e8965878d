import { batch, createRoot, createSignal } from 'solid-js';
import type { RangeQuery } from '../../workers/model/source';
import { joinRuleTexts } from '../../workers/rules/public';
import { currentRef } from '../sources/current';
import { engine } from '../sources/engine';
import { createAction } from '../ui/async';
import { goToScreen } from '../ui/navigation';
import { createPreference } from '../ui/preference';
import { encodeRules } from './state';

export const [ruleText, setRuleText] = createPreference('rules', '');

/** The text that the last opened file took the place of, until it is let go. */
export const [replacedText, setReplacedText] = createPreference('rules-replaced', '');

/** Why the last file or query did not become rules. */
export const [refusal, setRefusal] = createSignal<Error>();

/** Stores the rules' output in the current database. It goes on when the screen is left. */
export const recording = createRoot(() =>
  createAction(async (task) => {
    const ref = currentRef();
    return ref.kind === 'local' ? engine.runRules(ref, ruleText(), task) : undefined;
  }),
);

/** Shows these files on the Rules screen in place of what was there, and runs them. */
export function openRuleFiles(files: readonly { name: string; text: string }[]): void {
  const text = joinRuleTexts(files);
  batch(() => {
    if (text !== ruleText()) setReplacedText(ruleText().trim() === '' ? '' : ruleText());
    setRuleText(text);
    setRefusal(undefined);
    goToScreen('rules', encodeRules({}));
  });
  void recording.run();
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
    goToScreen('rules', encodeRules(failed ? {} : { rule: added.id, window }));
  });
}
