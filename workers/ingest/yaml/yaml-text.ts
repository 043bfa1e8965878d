import { isAlias, isMap, isNode, isScalar, isSeq, type Node, type Scalar } from 'yaml';
import type { TextSpan } from '../../model/errors';
import type { Remark } from '../../model/remark';
import { parseYaml, type ParsedYaml } from './parse';

export interface Field {
  key: Node;
  /** Undefined for a null, and for an alias that leads nowhere. */
  value?: Node;
  /** The value as it stands after the key, which may be an alias. */
  written?: Node;
}

export type Fields = ReadonlyMap<string, Field>;

interface YamlOptions {
  /** Turns a place in the source into one in the file, of which it may be a part. */
  place?: (span: TextSpan) => TextSpan;
  /** Blanks the part of the text that has a syntax error, so that the rest can be read anew. */
  repair?: (text: string, offset: number) => string | undefined;
}

/** Each repair costs another parse of the whole text. */
const MOST_REPAIRS = 20;
/** What a copy from a web page brings along: a code fence, and no-break spaces before a value. */
const PASTED = /^```\w*[ \t]*$|^[ \u00a0]+|\u00a0(?<=^[ \u00a0]*(?:-|(?:-[ \u00a0])?\w+:).)/gm;

/**
 * YAML as Prometheus takes it: every scalar is text, and aliases and `<<` are followed. Nothing
 * throws: what is wrong is added to `remarks`, in words that never quote the text.
 */
export class YamlText {
  /** One for each document that is not empty. */
  readonly roots: Node[];
  /** The source as it was parsed: of the same length, with some parts blanked. */
  readonly parsed: string;
  private readonly targets: ParsedYaml['targets'];
  private readonly known = new Map<Node, Fields>();

  constructor(
    readonly source: string,
    readonly remarks: Remark[],
    private readonly options: YamlOptions = {},
  ) {
    const { text, documents, targets } = this.parse();
    this.parsed = text;
    this.targets = targets;
    this.roots = documents.flatMap(({ contents }) => this.follow(contents) ?? []);
  }

  /** A file that this one holds as a value. A literal block is YAML as it stands, so it is read in place. */
  embedded(file: Scalar): YamlText {
    const within = (source: string, place: YamlOptions['place']) =>
      new YamlText(source, this.remarks, { ...this.options, place });
    if (file.type !== 'BLOCK_LITERAL') {
      return within(String(file.value), (span) => this.spanWithin(file, span));
    }
    const [header = 0, end] = file.range ?? [];
    const start = this.source.indexOf('\n', header) + 1;
    // A document marker counts only at the start of a line.
    const source = this.source.slice(start, end).replace(/^( +)---(?=\s)/gm, '---$1');
    return within(source, ({ from, to }) => this.place({ from: start + from, to: start + to }));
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

  /** The text of a scalar; undefined for anything else. */
  text(node: Node | undefined): string | undefined {
    return isScalar(node) ? String(node.value) : undefined;
  }

  /** As strings, arrays, objects and nulls, with aliases and `<<` spelled out. */
  plain(node: Node | undefined): unknown {
    const fields = this.fields(node);
    if (!fields)
      return this.items(node)?.map((item) => this.plain(item)) ?? this.text(node) ?? null;
    return Object.fromEntries([...fields].map(([name, { value }]) => [name, this.plain(value)]));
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
      if (!target) this.remark('error', node, 'No anchor of this name ends before this alias.');
      return target && this.follow(target);
    }
    const isNull =
      isScalar(node) && node.type === 'PLAIN' && /^(?:~|null|)$/i.test(String(node.value ?? ''));
    return isNode(node) && !isNull ? node : undefined;
  }

  private place(span: TextSpan): TextSpan {
    return this.options.place?.(span) ?? span;
  }

  private parse() {
    let text = this.source.replace(PASTED, (found) => ' '.repeat(found.length));
    for (let repairs = 0; ; repairs++) {
      const { fault, documents, targets } = parseYaml(text);
      if (fault) this.remark('error', this.place(fault.span), fault.message);
      const mayRepair = fault && documents.length > 0 && repairs < MOST_REPAIRS;
      const repaired = mayRepair && this.options.repair?.(text, fault.span.from);
      if (!repaired) return { text, documents, targets };
      text = repaired;
    }
  }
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
