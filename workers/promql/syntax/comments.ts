import type { Tree } from '@lezer/common';
import { firstWhere } from '../../model/bisect';
import type { TextSpan } from '../../model/errors';
import { childrenOf, type Expr } from './ast';

interface Comment {
  text: string;
  /** The offset that it stands just before, in a place where a line can end. */
  at: number;
  /** It ends a line of code, rather than having a line of its own. */
  trails: boolean;
}

/** A line of formatted code, with the offset at which it began in the original. */
export interface Line {
  indent: string;
  text: string;
  from: number;
}

/** In the order written. */
export function commentsOf(text: string, tree: Tree, expr: Expr): Comment[] {
  const comments: Comment[] = [];
  for (const cursor = tree.cursor(); cursor.next();) {
    if (cursor.name !== 'Comment') continue;
    const { from, to } = cursor;
    const at = nearestBreak(expr, from);
    const before = text.slice(text.lastIndexOf('\n', from) + 1, from);
    const trails = at >= from && /\S/.test(before);
    comments.push({ text: text.slice(from, to).trimEnd(), at, trails });
  }
  return comments;
}

/** Moves an offset out of whatever always stays on one line, such as a selector. */
function nearestBreak(expr: Expr, offset: number): number {
  const { from, to } = expr.span;
  if (offset <= from || offset >= to) return offset;
  const children = childrenOf(expr);
  if (children.length === 0) return from;
  const child = children[firstWhere(0, children.length, (i) => children[i].span.to > offset)];
  const at = child ? nearestBreak(child, offset) : offset;
  if (expr.kind === 'unary' && at <= expr.operand.span.from) return from;
  if (expr.kind === 'subquery' && at >= expr.operand.span.to) return to;
  return at;
}

/** Whether a comment stands inside a span. */
export function holdsComment({ from, to }: TextSpan, comments: readonly Comment[]): boolean {
  return comments[firstWhere(0, comments.length, (i) => comments[i].at > from)]?.at < to;
}

/** Joins the lines, with each comment after the line that it ended or above the one that follows. */
export function weave(lines: readonly Line[], comments: readonly Comment[]): string {
  const output: string[] = [];
  let next = 0;
  const addCommentsUpTo = (offset: number, indent: string) => {
    for (const first = next; next < comments.length && comments[next].at <= offset; next++) {
      const { text, trails } = comments[next];
      if (trails && next === first && output.length > 0) output[output.length - 1] += ` ${text}`;
      else output.push(indent + text);
    }
  };
  for (const { indent, text, from } of lines) {
    addCommentsUpTo(from, indent);
    output.push(indent + text);
  }
  addCommentsUpTo(Infinity, '');
  return output.join('\n');
}
