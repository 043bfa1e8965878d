const RULE_START = /^\s*-\s+["']?(?:alert|record|expr|for|labels|annotations)\b/;
const ITEM_START = /^\s*-\s+["']?\w+["']?:/;
const DOCUMENT_START = /^---/;

const indentOf = (line: string) => line.search(/[^ ]|$/);

/**
 * The text with spaces in place of the rule around an offset, found by indentation alone, so that
 * all else keeps its position. Undefined when the offset is not in a rule.
 */
export function blankRuleAt(text: string, offset: number): string | undefined {
  const lines = text.split('\n');
  const faulty = text.slice(0, offset).split('\n').length - 1;
  const first = lines.findLastIndex((line, i) => i <= faulty && RULE_START.test(line));
  if (first < 0) return undefined;
  const depth = indentOf(lines[first]);
  const endsRule = (line: string, i: number) =>
    DOCUMENT_START.test(line) ||
    RULE_START.test(line) ||
    (ITEM_START.test(line) && indentOf(line) <= depth) ||
    (i > faulty && /^ *\w/.test(line) && indentOf(line) < depth);
  const next = lines.findIndex((line, i) => i > first && endsRule(line, i));
  if (next >= 0 && next <= faulty) return undefined;
  const isInRule = (i: number) => i >= first && (next < 0 || i < next);
  return lines.map((line, i) => (isInRule(i) ? ' '.repeat(line.length) : line)).join('\n');
}
