import type { SyntaxNode } from '@lezer/common';
import type { Expr, Selector, Subquery, TimeModifiers } from './ast';
import { readDuration, readPositiveDuration } from './durations';
import { readSignedNumber } from './literals';
import { spanOf, type QueryText } from './query-text';
import { expectType } from './types';

/** Applies what `node` writes after its operand. `parts` are the children after the operand. */
type Postfix = (query: QueryText, node: SyntaxNode, operand: Expr, parts: SyntaxNode[]) => Expr;

export const POSTFIXES: Record<string, Postfix> = {
  Range(query, node, operand, [range]) {
    const brackets = { from: operand.span.to, to: node.to };
    if (operand.kind !== 'selector' || operand.range) {
      const remedy = 'for any other instant vector, write a subquery such as [5m:]';
      return query.fail(brackets, `ranges only allowed for vector selectors; ${remedy}`);
    }
    if (operand.offset || operand.at !== undefined) {
      query.fail(brackets, 'the range comes before offset and @: x[5m] offset 1h');
    }
    const duration = readPositiveDuration(query, range);
    return { ...operand, type: 'matrix', range: duration, span: spanOf(node) };
  },

  Subquery(query, node, operand, [range, step]) {
    expectType(query, operand, ['vector'], 'subquery');
    return {
      kind: 'subquery',
      type: 'matrix',
      operand,
      range: readPositiveDuration(query, range),
      ...(step && { step: readPositiveDuration(query, step) }),
      span: spanOf(node),
    };
  },

  OffsetBy(query, node, operand, [, offset]) {
    const target = modifiable(query, node, operand, 'offset');
    if (target.offset) query.fail(offset, 'offset may not be set multiple times');
    return { ...target, offset: readDuration(query, offset), span: spanOf(node) };
  },

  At(query, node, operand, [time]) {
    const target = modifiable(query, node, operand, '@');
    if (target.at !== undefined) query.fail(time, '@ may not be set multiple times');
    return { ...target, at: readTime(query, time), span: spanOf(node) };
  },

  Extended(query, node, operand, [word]) {
    const extend = word.name === 'Anchored' ? 'anchored' : 'smoothed';
    query.require('extendedRanges', word, extend);
    if (operand.kind !== 'selector') {
      return query.fail(word, `${extend} modifier must follow a selector; subqueries have none`);
    }
    if (operand.extend && operand.extend !== extend) {
      query.fail(word, 'anchored and smoothed modifiers cannot be used together');
    }
    return { ...operand, extend, span: spanOf(node) };
  },
};

function modifiable(
  query: QueryText,
  node: SyntaxNode,
  operand: Expr,
  modifier: string,
): Selector | Subquery {
  if (operand.kind === 'selector' || operand.kind === 'subquery') return operand;
  const message = `${modifier} modifier must follow a selector or a subquery; move it inside`;
  return query.fail({ from: operand.span.to, to: node.to }, message);
}

function readTime(query: QueryText, node: SyntaxNode): TimeModifiers['at'] {
  if (node.name === 'Name') {
    const name = query.slice(node).toLowerCase();
    if (name === 'start' || name === 'end') return name;
    query.fail(node, '@ takes a Unix time, start() or end()');
  }
  const seconds = readSignedNumber(query, node);
  if (!(Math.abs(seconds) < 2 ** 63)) query.fail(node, 'timestamp out of bounds for @ modifier');
  // Halves round away from zero. Adding 0 turns -0 into 0.
  return Math.sign(seconds) * Math.round(Math.abs(seconds) * 1000) + 0;
}
