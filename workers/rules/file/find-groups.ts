import type { Node } from 'yaml';
import { filesOf, objectsOf } from '../../ingest/yaml/kubernetes';
import { YamlText } from '../../ingest/yaml/yaml-text';
import type { Remark } from '../../model/remark';

/** A group's mapping, or a list of rules that was pasted without one. */
export interface FoundGroup {
  yaml: YamlText;
  node: Node;
}

/** The groups of a rule file, or of the Kubernetes objects that wrap some. Others are passed over. */
export function findGroups(text: string, remarks: Remark[]): FoundGroup[] {
  return searchAll(new YamlText(text, remarks, { repair: blankRuleAt }));
}

const searchAll = (yaml: YamlText) => objectsOf(yaml).flatMap((node) => search(yaml, node));

function search(yaml: YamlText, node: Node | undefined): FoundGroup[] {
  if (!node) return [];
  const items = yaml.items(node);
  if (items?.some((item) => yaml.fields(item)?.has('expr'))) return [{ yaml, node }];
  if (items) return items.flatMap((item) => search(yaml, item));
  const fields = yaml.fields(node);
  if (!fields) return [];
  if (fields.has('rules') && !fields.has('kind')) return [{ yaml, node }];
  const groups = fields.get('groups')?.value;
  if (groups) {
    const listed = yaml.items(groups);
    if (!listed)
      yaml.remark('error', groups, '"groups" must be a list. Start each with "- name:".');
    return (listed ?? []).map((group) => ({ yaml, node: group }));
  }
  const files = filesOf(yaml, node).filter(
    ({ text, isEncoded }) => !isEncoded && /^[ \t{]*["']?groups["']?:/m.test(text),
  );
  return [
    ...search(yaml, fields.get('spec')?.value),
    ...files.flatMap(({ scalar }) => searchAll(yaml.embedded(scalar))),
  ];
}

const RULE_START = /^\s*-\s+["']?(?:alert|record|expr|for|labels|annotations)\b/;
const ITEM_START = /^\s*-\s+["']?\w+["']?:/;
const DOCUMENT_START = /^---/;

const indentOf = (line: string) => line.search(/[^ ]|$/);

/**
 * A syntax error can unhinge all that follows it, so its rule is blanked and the rest read anew.
 * This is the text with spaces in place of the rule around an offset, found by indentation alone,
 * so that all else keeps its position. Undefined when the offset is not in a rule.
 */
function blankRuleAt(text: string, offset: number): string | undefined {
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
