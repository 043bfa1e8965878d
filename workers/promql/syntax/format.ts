import { byteLength } from '../../model/bytes';
import { DEFAULT_DIALECT, type Dialect } from '../dialect';
import { childrenOf, type Expr } from './ast';
import { commentsOf, holdsComment, weave, type Line } from './comments';
import { readTree } from './parse';
import { createPrinter } from './print';
import { QueryText } from './query-text';
import { spellCallee, spellOperator, spellWindow } from './spelling';
import { parseTree } from './tree';

/** In UTF-8 bytes, without the indent. */
const MAX_WIDTH = 100;
const INDENT = '  ';

/**
 * An expression in the canonical form of Prometheus's `format_query`, with its comments kept. What
 * is too long for a line, or holds a comment, is split; a comment inside a selector moves above it.
 * Unlike there, `Inf ^ 2`, `ignoring () group_left ()` and durations finer than a millisecond are
 * written so that they read back the same. Throws what `parse` throws.
 */
export function format(text: string, dialect: Dialect = DEFAULT_DIALECT): string {
  const query = new QueryText(text, dialect);
  const tree = parseTree(query);
  const root = readTree(query, tree);
  const comments = commentsOf(text, tree, root);
  const print = createPrinter(dialect);

  const fitsOneLine = (expr: Expr) => !isTooWide(print(expr)) && !holdsComment(expr.span, comments);

  function layOut(expr: Expr, indent: string): Line[] {
    const { from, to } = expr.span;
    const children = childrenOf(expr);
    if (children.length === 0 || fitsOneLine(expr)) {
      // Prometheus does not indent a subquery that fits a line.
      return [{ indent: expr.kind === 'subquery' ? '' : indent, text: print(expr), from }];
    }
    if (expr.kind === 'subquery') return append(layOut(expr.operand, indent), spellWindow(expr));
    if (expr.kind === 'unary') {
      const [first, ...rest] = layOut(expr.operand, indent);
      return [{ indent, text: expr.op + first.text, from }, ...rest];
    }
    const parts = children.map((child) => layOut(child, indent + INDENT));
    if (expr.kind === 'binary') {
      const operator = { indent, text: spellOperator(expr), from: nextToken(text, expr.left) };
      return [...parts[0], operator, ...parts[1]];
    }
    const callee = expr.kind === 'call' || expr.kind === 'aggregation' ? spellCallee(expr) : '';
    return [
      { indent, text: `${callee}(`, from },
      ...parts.flatMap((part, i) => (i < parts.length - 1 ? append(part, ',') : part)),
      { indent, text: ')', from: to - 1 },
    ];
  }

  return weave(layOut(root, ''), comments);
}

function isTooWide(line: string): boolean {
  return line.length > MAX_WIDTH || byteLength(line) > MAX_WIDTH;
}

function append(lines: Line[], suffix: string): Line[] {
  lines[lines.length - 1].text += suffix;
  return lines;
}

/** Where the token after an expression starts. */
function nextToken(text: string, { span }: Expr): number {
  const blank = /(?:\s|#[^\r\n]*)*/y;
  blank.lastIndex = span.to;
  blank.test(text);
  return blank.lastIndex;
}
