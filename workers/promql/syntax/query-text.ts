import type { SyntaxNode } from '@lezer/common';
import { FerulaError, type TextSpan } from '../../model/errors';
import { MAX_REGEX_SIZE, regexSize, TOO_LARGE } from '../../model/regex-syntax';
import { versionOf, type Dialect, type Switch } from '../dialect';
import { positionOf } from './position';

export const MAX_LENGTH = 100_000;

/** Lezer stops building a chain of operators at 300 links, so this must stay below that. */
export const MAX_DEPTH = 256;

/** The text being parsed, with what every step needs in order to read it or refuse it. */
export class QueryText {
  private depth = 0;
  private regexTotal = 0;

  constructor(
    readonly text: string,
    readonly dialect: Dialect,
  ) {}

  slice({ from, to }: TextSpan): string {
    return this.text.slice(from, to);
  }

  fail(span: TextSpan, message: string, code?: string): never {
    const where = positionOf(this.text, span.from);
    throw new FerulaError('parse', `${where}: parse error: ${message}`, {
      span: spanOf(span),
      code,
    });
  }

  /** Refuses syntax that the dialect lacks. */
  require(feature: Switch, span: TextSpan, subject: string): void {
    if (!this.dialect[feature]) this.failTooNew(span, subject, versionOf(feature));
  }

  failTooNew(span: TextSpan, subject: string, since: string): never {
    const message = `${subject} needs Prometheus ${since} or later, and the dialect is ${this.dialect.version}`;
    this.fail(span, message, 'dialect');
  }

  /** Counts a regex toward the limit on all of them. Call it before compiling one. */
  countRegex(span: TextSpan, pattern: string): void {
    this.regexTotal += regexSize(pattern);
    if (this.regexTotal <= MAX_REGEX_SIZE) return;
    this.fail(span, `the expression's regexes come to ${TOO_LARGE}`);
  }

  /** Runs one level of recursion. Everything that walks the AST later relies on this bound. */
  descend<T>(span: TextSpan, read: () => T): T {
    if (++this.depth > MAX_DEPTH) this.failTooDeep(span);
    const result = read();
    this.depth--;
    return result;
  }

  failTooDeep(span: TextSpan): never {
    const remedy = 'shorten it, or merge a chain of "or" into one regex matcher';
    this.fail(span, `the expression nests more than ${MAX_DEPTH} levels deep; ${remedy}`, 'depth');
  }
}

/** A node is a span too, but not plain data. */
export const spanOf = ({ from, to }: TextSpan): TextSpan => ({ from, to });

/** A node's children, without the comments that may stand between any two. */
export function partsOf(node: SyntaxNode): SyntaxNode[] {
  const parts = [];
  for (let child = node.firstChild; child; child = child.nextSibling) {
    if (child.name !== 'Comment') parts.push(child);
  }
  return parts;
}
