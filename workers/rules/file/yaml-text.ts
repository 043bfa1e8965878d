import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  parseAllDocuments,
  visit,
  type Alias,
  type Document,
  type Node,
  type Scalar,
} from 'yaml';
import type { TextSpan } from '../../model/errors';
import type { Remark } from '../rule';

const RULE_START = /^\s*-\s+["']?(?:alert|record|expr|for|labels|annotations)\b/;
const ITEM_START = /^\s*-\s+["']?\w+["']?:/;
const DOCUMENT_START = /^---/;

const indentOf = (line: string) => line.search(/[^ ]|$/);

/**
 * The text with spaces in place of the rule around an offset, found by indentation alone, so that
 * all else keeps its position. Undefined when the offset is not in a rule.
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

export interface Field {
  key: Node;
  /** Undefined for a null, and for an alias that leads nowhere. */
  value?: Node;
  /** The value as it stands after the key, which may be an alias. */
  written?: Node;
}

export type Fields = ReadonlyMap<string, Field>;

/** Each broken rule costs another parse of the whole text. */
const MOST_REPAIRS = 20;
/** What a copy from a web page brings along: a code fence, and no-break spaces as indentation. */
const PASTED = /^```\w*[ \t]*$|^[ \u00a0]+/gm;
const UNCLOSED = /^Missing closing|^Flow .* end with a/;
const HINTS: Record<string, string> = {
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and quote a value that contains ": ".',
  UNEXPECTED_TOKEN: 'Check the indentation, and quote a value that starts with "{".',
  TAB_AS_INDENT: 'Indent with spaces.',
};

/** YAML as Prometheus takes it: every scalar is text, and aliases and `<<` are followed. */
export class YamlText {
  readonly roots: Node[] = [];
  private readonly targets = new Map<Alias, Node | undefined>();
  private readonly known = new Map<Node, Fields>();

  constructor(
    readonly source: string,
    private readonly remarks: Remark[],
    /** Turns a place in `source` into one in the file, of which it may be a part. */
    readonly place: (span: TextSpan) => TextSpan = (span) => span,
  ) {
    for (const document of this.parse()) {
      const anchors = new Map<string, Node>();
      visit(document, {
        Node: (_, node) => {
          if (isAlias(node)) this.targets.set(node, anchors.get(node.source));
          else if (node.anchor) anchors.set(node.anchor, node);
        },
      });
      const root = this.follow(document.contents);
      if (root) this.roots.push(root);
    }
  }

  remark(severity: Remark['severity'], where: Node | TextSpan, message: string): void {
    this.remarks.push({ severity, message, span: isNode(where) ? this.spanOf(where) : where });
  }

  /** In the file. */
  spanOf(node: Node): TextSpan {
    const [from = 0, to = 0] = node.range ?? [];
    return this.place({ from, to: from + this.source.slice(from, to).trimEnd().length });
  }

  /** Undefined for anything but a mapping. */
  fields(node: Node | undefined): Fields | undefined {
    if (!isMap(node)) return undefined;
    if (this.known.has(node)) return this.known.get(node);
    const fields = new Map<string, Field>();
    this.known.set(node, fields);
    for (const { key, value: written } of node.items) {
      if (!isScalar(key)) continue;
      const value = this.follow(written);
      if (key.value !== '<<') {
        fields.set(String(key.value), { key, value, ...(isNode(written) && { written }) });
        continue;
      }
      for (const merged of this.items(value) ?? [value]) {
        for (const [name, field] of this.fields(merged) ?? []) {
          if (!fields.has(name)) fields.set(name, field);
        }
      }
    }
    return fields;
  }

  /** Undefined for anything but a list. */
  items(node: Node | undefined): Node[] | undefined {
    return isSeq(node) ? node.items.flatMap((item) => this.follow(item) ?? []) : undefined;
  }

  /** Where a part of a scalar's value stands in the file, through quotes, escapes and folding. */
  spanWithin(scalar: Scalar, part: TextSpan): TextSpan {
    const [start = 0, end = 0] = scalar.range ?? [];
    const written = alignable(this.source.slice(start, end), scalar.type);
    const value = String(scalar.value);
    const found: number[] = [];
    for (let i = 0, at = -1; i < Math.min(part.to, value.length); i++) {
      if (/\s/.test(value[i])) continue;
      at = written.indexOf(value[i], at + 1);
      if (at < 0) break;
      if (i >= part.from) found.push(start + at);
    }
    if (found.length === 0) return this.spanOf(scalar);
    return this.place({ from: found[0], to: found[found.length - 1] + 1 });
  }

  private follow(node: unknown): Node | undefined {
    if (isAlias(node)) {
      const target = this.targets.get(node);
      if (!target) this.remark('error', node, `No anchor &${node.source} comes before this alias.`);
      return target && this.follow(target);
    }
    const isNull =
      isScalar(node) && node.type === 'PLAIN' && /^(?:~|null|)$/i.test(String(node.value ?? ''));
    return isNode(node) && !isNull ? node : undefined;
  }

  /** A syntax error can unhinge all that follows it, so its rule is blanked and the rest read anew. */
  private parse() {
    let text = this.source.replace(PASTED, (found) => ' '.repeat(found.length));
    for (let repairs = 0; ; repairs++) {
      const documents = parseAllDocuments(text, { schema: 'failsafe', prettyErrors: false });
      const errors = documents.flatMap((d) => d.errors).sort((a, b) => a.pos[0] - b.pos[0]);
      if (errors.length === 0) return documents;
      const [{ pos, code, message }] = errors;
      const at = UNCLOSED.test(message) ? openingBefore(documents, pos[0]) : pos[0];
      const from = Math.min(at, text.trimEnd().length - 1);
      const span = this.place({
        from,
        to: Math.min(text.length, from + Math.max(1, pos[1] - pos[0])),
      });
      this.remark('error', span, `This is not valid YAML: ${message}. ${HINTS[code] ?? ''}`.trim());
      const repaired = repairs < MOST_REPAIRS && blankRuleAt(text, from);
      if (!repaired) return documents;
      text = repaired;
    }
  }
}

/** A quote or bracket that is never closed is noticed further down, perhaps in another rule. */
function openingBefore(documents: readonly Document[], noticed: number): number {
  let opening = noticed;
  for (const document of documents) {
    visit(document, {
      Value(_, node) {
        const [from = 0, to = 0] = node.range ?? [];
        const isEnclosed = isScalar(node)
          ? node.type?.startsWith('QUOTE') && to >= noticed
          : node.flow;
        if (isEnclosed && from < noticed) opening = from;
      },
    });
  }
  return opening;
}

/** A scalar's source at the same length, with spaces for all that is not a character of its value. */
function alignable(written: string, type: Scalar['type']): string {
  if (type === 'PLAIN') return written;
  const opening = type?.startsWith('BLOCK') ? /^.*/ : /^./;
  const body = written.replace(opening, (text) => ' '.repeat(text.length));
  if (type !== 'QUOTE_DOUBLE') return body;
  return body.replace(/\\(?:u(\p{AHex}{4})|(["\\/])|.)/gu, (escape, code, itself = '') =>
    (code ? String.fromCharCode(parseInt(code, 16)) : itself).padStart(escape.length),
  );
}
