import { isScalar, type Node, type Scalar } from 'yaml';
import type { Remark } from '../rule';
import { YamlText } from './yaml-text';

/** A group's mapping, or a list of rules that was pasted without one. */
export interface FoundGroup {
  yaml: YamlText;
  node: Node;
}

/** The groups of a rule file, or of the Kubernetes objects that wrap some. Others are passed over. */
export function findGroups(text: string, remarks: Remark[]): FoundGroup[] {
  const seen = new Set<Node>();

  function search(yaml: YamlText, node: Node | undefined): FoundGroup[] {
    if (!node || seen.has(node)) return [];
    seen.add(node);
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
    const files = [...(yaml.fields(fields.get('data')?.value)?.values() ?? [])]
      .flatMap(({ value }) => (isScalar(value) ? [value] : []))
      .filter(({ value }) => /^[\s{]*["']?groups["']?:/m.test(String(value)));
    return [
      ...['spec', 'items'].flatMap((name) => search(yaml, fields.get(name)?.value)),
      ...files.flatMap((file) => searchAll(embedded(yaml, file, remarks))),
    ];
  }

  const searchAll = (yaml: YamlText) => yaml.roots.flatMap((root) => search(yaml, root));
  return searchAll(new YamlText(text, remarks));
}

/** A file in a ConfigMap. A literal block is YAML as it stands, so it is read in place. */
function embedded(outer: YamlText, file: Scalar, remarks: Remark[]): YamlText {
  if (file.type !== 'BLOCK_LITERAL') {
    return new YamlText(String(file.value), remarks, (span) => outer.spanWithin(file, span));
  }
  const [header = 0, end] = file.range ?? [];
  const start = outer.source.indexOf('\n', header) + 1;
  // A document marker counts only at the start of a line.
  const source = outer.source.slice(start, end).replace(/^( +)---(?=\s)/gm, '---$1');
  return new YamlText(source, remarks, ({ from, to }) =>
    outer.place({ from: start + from, to: start + to }),
  );
}
