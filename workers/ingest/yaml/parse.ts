import {
  Composer,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  Lexer,
  Parser,
  visit,
  type Alias,
  type CST,
  type Document,
  type Node,
} from 'yaml';
import { formatCount } from '../../model/counts';
import type { TextSpan } from '../../model/errors';

const DEEPEST_YAML = 100;
/** How many values the aliases of one text may stand for. */
const MOST_ALIASED = 1_000_000;
const TOO_DEEP = `This YAML is nested over ${DEEPEST_YAML} levels deep. Flatten it.`;

/** Its message never quotes the text, which may hold a password. */
export interface YamlFault {
  message: string;
  span: TextSpan;
}

export interface ParsedYaml {
  /** None if the text is past a limit. */
  documents: Document[];
  /** What each alias leads to; undefined if it has no anchor, or lies within its own. */
  targets: Map<Alias, Node | undefined>;
  /** The first. What follows it may have been misread. */
  fault?: YamlFault;
}

class PastLimit extends Error {
  constructor(
    message: string,
    readonly at: number,
  ) {
    super(message);
  }
}

const UNCLOSED = /^Missing closing|^Flow .* end with a/;
/** The parser's messages that go on to quote the text. */
const QUOTING =
  /^(Invalid escape sequence|Plain value cannot start with|Block scalar header includes extra characters|Unexpected [\w-]+ token|Not a YAML token|Could not resolve tag|Unsupported YAML version|Verbatim tags|The \S+ tag has no suffix)[^]*/;
const HINTS: Record<string, string> = {
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and quote a value that contains ": ".',
  UNEXPECTED_TOKEN: 'Check the indentation, and quote a value that starts with "{".',
  TAB_AS_INDENT: 'Indent with spaces.',
};

/** Parses in linear time, with every scalar as text. What comes back is safe to walk by recursion. */
export function parseYaml(text: string): ParsedYaml {
  try {
    // The library's own search for repeated keys is quadratic.
    const composer = new Composer({ schema: 'failsafe', uniqueKeys: false });
    const documents = [...composer.compose(shallowTokens(text))];
    const { targets, repeated } = survey(documents);
    const errors = documents.flatMap((document) => document.errors);
    const [first] = [...errors, ...repeated].sort((a, b) => a.pos[0] - b.pos[0]);
    if (!first) return { documents, targets };
    const { pos, code, message } = first;
    const at = UNCLOSED.test(message) ? openingBefore(documents, pos[0]) : pos[0];
    const from = Math.min(at, text.trimEnd().length - 1);
    const span = { from, to: Math.min(text.length, from + Math.max(1, pos[1] - pos[0])) };
    const cause = message
      .replace(QUOTING, '$1')
      .replace(/^The \S+ tag .*/, 'A tag has no suffix')
      .replace(/ with$/, ' with this character');
    const fault = {
      span,
      message: `This is not valid YAML: ${cause}. ${HINTS[code] ?? ''}`.trim(),
    };
    return { documents, targets, fault };
  } catch (error) {
    if (!(error instanceof PastLimit)) throw error;
    const from = Math.min(error.at, text.length - 1);
    const fault = { message: error.message, span: { from, to: from + 1 } };
    return { documents: [], targets: new Map(), fault };
  }
}

function* shallowTokens(text: string): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // The document and a scalar are on the stack too.
    if (parser.stack.length > DEEPEST_YAML + 2) throw new PastLimit(TOO_DEEP, parser.offset);
  }
  yield* parser.end();
}

/** Resolves aliases, holds what they stand for to the limits, and finds repeated keys. */
function survey(documents: readonly Document[]) {
  const targets: ParsedYaml['targets'] = new Map();
  const repeated: { pos: number[]; code: string; message: string }[] = [];
  const anchors = new Map<string, Node>();
  const extents = new Map<Node, { size: number; depth: number }>();
  let aliased = 0;

  function measure(node: unknown): { size: number; depth: number } {
    const extent = { size: 1, depth: 0 };
    if (!isNode(node)) return extent;
    const at = node.range?.[0] ?? 0;
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      const known = target && extents.get(target);
      targets.set(node, known && target);
      if ((aliased += known?.size ?? 0) <= MOST_ALIASED) return known ?? extent;
      const message = `The aliases here stand for over ${formatCount(MOST_ALIASED)} values. Use fewer.`;
      throw new PastLimit(message, at);
    }
    if (node.anchor) anchors.set(node.anchor, node);
    for (const item of isCollection(node) ? node.items : []) {
      for (const child of isPair(item) ? [item.key, item.value] : [item]) {
        const { size, depth } = measure(child);
        extent.size += size;
        extent.depth = Math.max(extent.depth, depth + 1);
      }
    }
    if (extent.depth > DEEPEST_YAML) throw new PastLimit(TOO_DEEP, at);
    if (node.anchor) extents.set(node, extent);
    const names = new Set<unknown>();
    for (const { key } of isMap(node) ? node.items : []) {
      if (!isScalar(key) || key.value === '<<') continue;
      if (names.has(key.value)) {
        repeated.push({ pos: key.range ?? [], code: '', message: 'Map keys must be unique' });
      }
      names.add(key.value);
    }
    return extent;
  }

  for (const { contents } of documents) {
    anchors.clear();
    measure(contents);
  }
  return { targets, repeated };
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
