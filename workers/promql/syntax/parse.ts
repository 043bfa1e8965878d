import type { SyntaxNode, Tree } from '@lezer/common';
import { DEFAULT_DIALECT, type Dialect } from '../dialect';
import type { Expr, Matcher } from './ast';
import { readBinary } from './binary';
import { readCall } from './calls';
import { hasUnits, isNumberWord, readNumber, readString } from './literals';
import { POSTFIXES } from './postfix';
import { partsOf, QueryText, spanOf } from './query-text';
import { readSelector } from './selectors';
import { parseTree } from './tree';
import { expectType } from './types';

/** Parses and type-checks an expression. Throws a `parse` error, with a span, for its first fault. */
export function parse(text: string, dialect: Dialect = DEFAULT_DIALECT): Expr {
  const query = new QueryText(text, dialect);
  return readTree(query, parseTree(query));
}

/** Parses a bare series selector, as in the HTTP API's `match[]`. */
export function parseSelector(text: string, dialect: Dialect = DEFAULT_DIALECT): Matcher[] {
  const query = new QueryText(text, dialect);
  const [node] = partsOf(parseTree(query).topNode);
  if (node.name !== 'Selector') query.fail(node, 'expected a series selector, such as up{job="a"}');
  return readSelector(query, node).matchers;
}

export function readTree(query: QueryText, tree: Tree): Expr {
  const read = (node: SyntaxNode): Expr =>
    query.descend(node, () => {
      if (node.name in READERS) return READERS[node.name](query, node, read);
      const [operand, ...parts] = partsOf(node);
      return POSTFIXES[node.name](query, node, read(operand), parts);
    });
  return read(partsOf(tree.topNode)[0]);
}

type Reader = (query: QueryText, node: SyntaxNode, read: (node: SyntaxNode) => Expr) => Expr;

const READERS: Record<string, Reader> = {
  Call: readCall,
  Binary: readBinary,

  Number: (query, node) => ({
    kind: 'number',
    type: 'scalar',
    value: readNumber(query, node),
    hasUnits: hasUnits(query.slice(node)),
    span: spanOf(node),
  }),

  String: (query, node) => ({
    kind: 'string',
    type: 'string',
    value: readString(query, node),
    span: spanOf(node),
  }),

  Selector: (query, node, read) =>
    isNumberWord(query.slice(node)) ? READERS.Number(query, node, read) : readSelector(query, node),

  Paren(_query, node, read) {
    const operand = read(partsOf(node)[0]);
    return { kind: 'paren', type: operand.type, operand, span: spanOf(node) };
  },

  Unary(query, node, read) {
    const op = query.text[node.from] === '-' ? '-' : '+';
    const operand = read(partsOf(node)[0]);
    const span = spanOf(node);
    if (operand.kind === 'number') {
      return { ...operand, value: op === '-' ? -operand.value : operand.value, span };
    }
    expectType(query, operand, ['scalar', 'vector'], `unary "${op}"`);
    return { kind: 'unary', type: operand.type, op, operand, span };
  },
};
