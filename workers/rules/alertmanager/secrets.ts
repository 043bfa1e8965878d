import { CST, isScalar, Lexer, parseAllDocuments, visit, type Node } from 'yaml';
import type { YamlText } from '../../ingest/yaml/yaml-text';
import { INHIBIT_FIELDS, ROUTE_FIELDS } from './config';
import { NOT_A_URL, SECRET } from './receivers';

/** The fields whose values a replay reads. */
const READ = new Set([
  ...[...ROUTE_FIELDS, ...INHIBIT_FIELDS, 'send_resolved', 'resolve_timeout'],
  ...['start_time', 'end_time', 'weekdays', 'days_of_month', 'months', 'years', 'location'],
]);
/** The fields that hold some of those. */
const HOLDERS =
  /^(?:global|routes?|receivers|inhibit_rules|(?:mute_)?time_intervals|times|\w+_configs)$/;
const LABEL_MAPS = /(?:^|_)match(?:_re)?$/;
/** A plain `url` is left out, since Pushover's is any text; a webhook's is told by its place. */
const ADDRESSES = /^(?:\w+_)?(?:api|webhook)_url$/;

interface Edit {
  from: number;
  to: number;
  insert: string;
}

/**
 * The text without its comments, and without any value that a replay does not read, so that a secret
 * is gone wherever it stood. Every line keeps its number. The YAML must be free of errors.
 */
export function hideSecrets(yaml: YamlText): string {
  const text = yaml.parsed;
  const { kept, addresses } = classify(yaml);
  const edits: Edit[] = [];
  const aliases = new Set<string>();
  let hiddenKeys = 0;
  for (const document of parseAllDocuments(text, { schema: 'failsafe', uniqueKeys: false })) {
    visit(document, {
      Alias: (_, { source }) => void aliases.add(source),
      Scalar(role, { value, range, type }, path) {
        const [from = 0, to = 0] = range ?? [];
        const written = String(value ?? '');
        const isEmpty = written === '' || (type === 'PLAIN' && /^(?:~|null)$/i.test(written));
        if (isEmpty || kept.has(from) || written === NOT_A_URL) return;
        // In `{password: a,b}`, the second half is a key without a value.
        const pair = path.at(-1);
        const hasValue = pair && 'value' in pair && pair.value !== null;
        if (role === 'key' && hasValue && /^(?:[\w.-]+|<<)$/.test(written)) return;
        const isBad = addresses.has(from) && !/^https?:\/\/[^\s/]|\{\{|^<secret>$/i.test(written);
        const word = role === 'key' ? `<secret ${++hiddenKeys}>` : isBad ? NOT_A_URL : SECRET;
        const [, ...rest] = text.slice(from, to).split('\n');
        const indent = /^ */.exec(rest.at(-1) ?? '')?.[0];
        edits.push({ from, to, insert: word + '\n'.repeat(rest.length) + indent });
      },
    });
  }
  return apply(text, [...edits, ...asides(text, aliases)]);
}

/** The offsets of the scalars that a replay reads, and of those that must be URLs. */
function classify(yaml: YamlText) {
  const kept = new Set<number | undefined>();
  const addresses = new Set<number | undefined>();
  function walk(node: Node | undefined, field: string, holder: string): void {
    if (isScalar(node)) {
      const isHook = field === 'url' && /^(?:webhook|incidentio)_configs$/.test(holder);
      if (isHook || ADDRESSES.test(field)) addresses.add(node.range?.[0]);
      else if (READ.has(field)) kept.add(node.range?.[0]);
    }
    for (const item of yaml.items(node) ?? []) walk(item, field, holder);
    for (const [name, { key, value }] of yaml.fields(node) ?? []) {
      if (LABEL_MAPS.test(field)) kept.add(key.range?.[0]).add(value?.range?.[0]);
      else if (field === '' || HOLDERS.test(field)) walk(value, name, field);
    }
  }
  walk(yaml.roots[0], '', '');
  return { kept, addresses };
}

/** Removes comments, and the tags and unused anchors that a password without quotes is taken for. */
function* asides(text: string, aliases: ReadonlySet<string>): Generator<Edit> {
  let from = 0;
  let isValue = false;
  for (const lexeme of new Lexer().lex(text)) {
    const type: string | null = isValue ? null : CST.tokenType(lexeme);
    isValue = type === 'scalar';
    if (isValue || type === 'doc-mode' || type === 'flow-error-end') continue;
    const to = from + lexeme.length;
    const isUnused = type === 'anchor' && !aliases.has(lexeme.slice(1));
    if (type === 'comment' || type === 'tag' || isUnused) {
      // With the space after it, or a key that follows would stand too far in.
      yield { from, to: text[to] === ' ' ? to + 1 : to, insert: '' };
    }
    from = to;
  }
}

function apply(text: string, edits: Edit[]): string {
  let result = '';
  let done = 0;
  for (const { from, to, insert } of edits.sort((a, b) => a.from - b.from)) {
    if (from < done) continue;
    result += text.slice(done, from) + insert;
    done = to;
  }
  const lines = (result + text.slice(done)).split('\n');
  return lines.map((line) => line.trimEnd()).join('\n');
}
