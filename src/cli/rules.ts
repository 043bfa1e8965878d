import { joinRuleTexts, placeOfLine } from '../../workers/rules/file/join';
import { readRuleText } from '../../workers/rules/file/recognize';
import { usageError } from './arguments';
import { openInputFiles } from './input-files';
import type { Loaded } from './load';
import { note } from './output';

type RuleFiles = { name: string; text: string }[];

export async function readRuleFiles(paths: readonly string[]): Promise<RuleFiles> {
  const files = await openInputFiles(paths);
  return Promise.all(
    files.map(async (file) => ({ name: file.path, text: await readRuleText(file) })),
  );
}

/** Stores the rules' output. As with skipped lines, a mistake is a warning while any rule runs. */
export async function applyRules({ engine, source }: Loaded, files: RuleFiles): Promise<void> {
  const { remarks, rules } = await engine.runRules(source, joinRuleTexts(files));
  for (const { line, message } of remarks) note(`${placeOfLine(files, line)}: ${message}`);
  if (rules.some(({ evaluated }) => evaluated)) return;
  throw usageError(`No rule in ${files.map(({ name }) => name).join(', ')} could run.`);
}
