import { isMap, stringify } from 'yaml';
import { FerulaError, type TextSpan } from '../../model/errors';
import { formatValue } from '../../model/numbers';
import { formatDuration } from '../../model/time';
import type { Expr } from '../../promql/syntax/ast';
import { parse } from '../../promql/syntax/parse';
import { findThreshold, isCondition, metricsOf } from '../expression';
import { readRules, type Language, type WrittenRule } from './read-rules';

export interface RuleChange {
  field: 'for' | 'keep_firing_for' | 'threshold';
  value: number;
}

const splice = (text: string, { from, to }: TextSpan, insert: string) =>
  text.slice(0, from) + insert + text.slice(to);

const columnOf = (text: string, at: number) => at - text.lastIndexOf('\n', at - 1) - 1;

/** Changes one value of one rule. Comments, layout and the other rules stay as they are. */
export function changeRule(
  text: string,
  id: string,
  change: RuleChange,
  language: Language,
): string {
  const before = readRules(text, language).rules;
  const rule = before.find((other) => other.id === id);
  const changed = rule && rewrite(text, rule, change);
  const others = (rules: WrittenRule[]) =>
    JSON.stringify(rules.map((other) => other.id === id || other.definition));
  if (changed && others(readRules(changed, language).rules) === others(before)) return changed;
  throw new FerulaError('input', 'This value is shared or quoted. Change it in the rule file.');
}

function rewrite(text: string, rule: WrittenRule, { field, value }: RuleChange) {
  const { yaml, fields } = rule.reader;
  const query = rule.reader.scalar('expr');
  if (field === 'threshold') {
    const threshold = rule.expr && findThreshold(rule.expr);
    if (!threshold || !query) return undefined;
    return splice(text, yaml.spanWithin(query, threshold.span), formatValue(value));
  }
  if (!isMap(rule.node)) return undefined;
  const own = rule.node.items.map(({ key }) => key);
  const [existing, last] = [[field], ['for', 'expr', 'alert']].map((names) =>
    names.map((name) => fields.get(name)).find((found) => own.includes(found?.key)),
  );
  const entry = `${field}: ${formatDuration(value)}`;
  if (existing?.value && existing.written) {
    return splice(text, yaml.spanOf(existing.written), formatDuration(value));
  }
  if (existing || !last?.written) return undefined;
  const { to } = yaml.spanOf(last.written);
  if (rule.node.flow) return splice(text, { from: to, to }, `, ${entry}`);
  const indent = ' '.repeat(columnOf(text, yaml.spanOf(last.key).from));
  return insertLines(text, to, [indent + entry]);
}

/** Adds a rule after the last one: an alert if the query is a condition, else a recording rule. */
export function addRule(text: string, query: string, language: Language) {
  const { rules } = readRules(text, language);
  const names = new Set(rules.map(({ definition }) => definition.name));
  const rule = draftRule(query.trim(), parse(query, language.dialect), names);
  const write = (value: unknown) => stringify(value, { lineWidth: 0 });

  const last = rules.at(-1);
  if (last) {
    const { from, to } = last.reader.yaml.spanOf(last.node);
    const indent = ' '.repeat(Math.max(0, columnOf(text, text.lastIndexOf('-', from))));
    const lines = write([rule]).trimEnd().split('\n');
    const joined = insertLines(
      text,
      to,
      lines.map((line) => indent + line),
    );
    const after = readRules(joined, language).rules;
    if (after.length === rules.length + 1) return { text: joined, id: after[rules.length].id };
  }
  // The last rule is in brackets or quotes, or there is none.
  const document = write({ groups: [{ name: 'explorer', rules: [rule] }] });
  const joined = text.trim() === '' ? document : `${text.trimEnd()}\n---\n${document}`;
  return { text: joined, id: readRules(joined, language).rules.at(-1)?.id };
}

function draftRule(query: string, expr: Expr, taken: ReadonlySet<string>) {
  const metric = metricsOf(expr).at(0)?.replace(/\W/g, '_') ?? 'query';
  const unique = (name: string) => {
    let candidate = name;
    for (let n = 2; taken.has(candidate); n++) candidate = `${name}${n}`;
    return candidate;
  };
  if (!isCondition(expr)) return { record: unique(`explorer:${metric}`), expr: query };
  const title = metric.replace(/(?:^|_+)(.)/g, (_, letter: string) => letter.toUpperCase());
  return { alert: unique(`${title}Alert`), expr: query, for: '5m' };
}

/** Below the line that holds `at`. */
function insertLines(text: string, at: number, lines: string[]): string {
  const end = at + text.slice(at).search(/\r?\n|$/);
  return splice(text, { from: end, to: end }, lines.map((line) => `\n${line}`).join(''));
}
