import { plural } from '../../workers/model/counts';
import { joinRuleTexts, placeOfLine } from '../../workers/rules/file/join';
import { readRuleText } from '../../workers/rules/file/rule-text';
import type { RulesReport } from '../../workers/rules/report';
import { usageError } from './arguments';
import { noteRecoded, openInputFiles, type LocalFile } from './input-files';
import type { Loaded } from './load';
import { note } from './output';

type RuleFiles = { name: string; text: string }[];

const NAMED_METRICS = 5;

export async function readRuleFiles(paths: readonly string[]): Promise<RuleFiles> {
  return Promise.all((await openInputFiles(paths)).map(readRuleFile));
}

async function readRuleFile(file: LocalFile) {
  return { name: file.path, text: await readRuleText(file, () => noteRecoded(file)) };
}

/** Stores the rules' output. */
export async function applyRules({ engine, source }: Loaded, files: RuleFiles): Promise<void> {
  noteOutcome(await engine.runRules(source, joinRuleTexts(files)), files);
}

/** As with skipped lines, a mistake is a warning while any rule runs. */
export function noteOutcome({ remarks, rules }: RulesReport, files: RuleFiles): void {
  for (const { line, message } of remarks) note(`${placeOfLine(files, line)}: ${message}`);
  const missing = [...new Set(rules.flatMap((rule) => rule.missing))];
  if (missing.length > 0) {
    const names =
      missing.slice(0, NAMED_METRICS).join(', ') + (missing.length > NAMED_METRICS ? ', …' : '');
    note(`The data lacks ${plural(missing.length, 'metric')} that the rules select: ${names}`);
  }
  if (rules.some(({ evaluated }) => evaluated)) return;
  const names = files.map(({ name }) => name).join(', ');
  throw usageError(
    remarks.length > 0 ? `No rule in ${names} could run.` : `There are no rules in ${names}.`,
  );
}
