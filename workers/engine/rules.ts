import type { LocalRef, SourceRef } from '../model/source';
import type { Task } from '../model/task';
import type { RuleChange } from '../rules/file/edit';
import type { RuleSession } from '../rules/session';
import type { TrialRequest } from '../rules/trial';
import type { EngineContext } from './context';

/** Trying recording and alerting rules on past data. The code loads on first use. */
export function rules(context: EngineContext) {
  let session: RuleSession | undefined;

  async function open(): Promise<RuleSession> {
    const { RuleSession } = await import('../rules/session');
    return (session ??= new RuleSession(context.store, context.source));
  }

  return {
    /** Evaluates a rule file and writes nothing. */
    tryRules: async (ref: SourceRef, request: TrialRequest, task: Task = {}) =>
      (await open()).try(ref, request, task),
    /** Evaluates a rule file, and stores its output in place of the database's last. */
    runRules: async (ref: LocalRef, text: string, task: Task = {}) =>
      (await open()).run(ref, text, task),
    /** Frees the answers that are kept to make the next trial quick. */
    forgetRuleAnswers: async () => void (session = undefined),

    /** Parts rule files from Alertmanager's configuration, and takes the secrets out of that. */
    sortRuleFiles: async (files: { name: string; text: string }[]) =>
      (await import('../rules/alertmanager/open')).sortFiles(files),

    /** The text with one value of one rule changed. */
    changeRule: async (ref: SourceRef, text: string, id: string, change: RuleChange) =>
      (await open()).change(ref, text, id, change),
    /** The text with a rule for the query added, and that rule's id. */
    addRule: async (ref: SourceRef, text: string, query: string) =>
      (await open()).add(ref, text, query),
  };
}
