import type { InputFile } from '../model/import-report';
import type { LocalRef, SourceRef } from '../model/source';
import type { Task } from '../model/task';
import type { RuleChange } from '../rules/file/edit';
import type { EngineContext } from './context';
import type { RuleBench, TrialRequest } from './rules/bench';

/** Trying recording and alerting rules on past data. The code loads on first use. */
export function rules(context: EngineContext) {
  let bench: RuleBench | undefined;

  async function open(): Promise<RuleBench> {
    const { RuleBench } = await import('./rules/bench');
    return (bench ??= new RuleBench(context));
  }

  return {
    /** The text of each file that holds rules, and undefined for each that does not. */
    async findRuleFiles(files: readonly InputFile[]): Promise<(string | undefined)[]> {
      const { isRuleFile, readRuleText } = await import('../rules/file/recognize');
      const texts = [];
      for (const file of files) {
        // A file that cannot be read is left for the import to report.
        const holdsRules = await isRuleFile(file).catch(() => false);
        texts.push(holdsRules ? await readRuleText(file) : undefined);
      }
      return texts;
    },

    /** Evaluates a rule file and writes nothing. */
    tryRules: async (ref: SourceRef, request: TrialRequest, task: Task = {}) =>
      (await open()).try(ref, request, task),
    /** Evaluates a rule file, and stores its output in place of the database's last. */
    runRules: async (ref: LocalRef, text: string, task: Task = {}) =>
      (await open()).run(ref, text, task),
    /** Frees the answers that are kept to make the next trial quick. */
    forgetRuleAnswers: async () => void (bench = undefined),

    /** The text with one value of one rule changed. */
    changeRule: async (ref: SourceRef, text: string, id: string, change: RuleChange) =>
      (await open()).change(ref, text, id, change),
    /** The text with a rule for the query added, and that rule's id. */
    addRule: async (ref: SourceRef, text: string, query: string) =>
      (await open()).add(ref, text, query),
  };
}
