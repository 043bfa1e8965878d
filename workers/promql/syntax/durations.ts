import type { SyntaxNode } from '@lezer/common';
import type { ArithmeticOperator, Duration } from './ast';
import { hasUnits, readNumber } from './literals';
import { partsOf, spanOf, type QueryText } from './query-text';
import { FUNCTIONS, isAvailable } from './signatures';

/** A range or a subquery's step. One that is computed can only be checked when it is known. */
export function readPositiveDuration(query: QueryText, node: SyntaxNode): Duration {
  const duration = readDuration(query, node);
  if (duration.kind === 'literal' && duration.seconds <= 0) {
    query.fail(node, 'duration must be greater than 0');
  }
  return duration;
}

export function readDuration(query: QueryText, node: SyntaxNode): Duration {
  return query.descend(node, () => {
    const duration = READERS[node.name](query, node, partsOf(node));
    if (duration.kind !== 'literal') {
      query.require('durationExpressions', node, 'a duration expression');
    }
    return duration;
  });
}

type Reader = (query: QueryText, node: SyntaxNode, parts: SyntaxNode[]) => Duration;

const READERS: Record<string, Reader> = {
  Number(query, node) {
    const seconds = readNumber(query, node, 'duration');
    if (seconds === 0) query.require('durationsAreNumbers', node, 'a duration of 0');
    return { kind: 'literal', seconds, hasUnits: hasUnits(query.slice(node)), span: spanOf(node) };
  },

  DurationParen: (query, node, [inner]) => ({
    kind: 'paren',
    operand: readDuration(query, inner),
    span: spanOf(node),
  }),

  DurationSign(query, node, [inner]) {
    const operand = readDuration(query, inner);
    const sign = query.text[node.from];
    if (sign === '+' || inner.name !== 'Number') {
      query.require('durationExpressions', node, 'a duration expression');
    }
    if (sign === '+') return operand;
    if (operand.kind !== 'literal') return { kind: 'negate', operand, span: spanOf(node) };
    return { ...operand, seconds: -operand.seconds, span: spanOf(node) };
  },

  DurationBinary(query, node, [first, operator, second]) {
    const op = query.slice(operator) as ArithmeticOperator;
    const [left, right] = [readDuration(query, first), readDuration(query, second)];
    if ((op === '/' || op === '%') && right.kind === 'literal' && right.seconds === 0) {
      query.fail(second, `${op === '/' ? 'division' : 'modulo'} by zero`);
    }
    return { kind: 'binary', op, left, right, span: spanOf(node) };
  },

  DurationCall(query, node, [word, ...parts]) {
    const name = query.slice(word).toLowerCase();
    const span = spanOf(node);
    if ((name === 'step' || name === 'range') && parts.length === 0) return { kind: name, span };
    if ((name === 'min_of' || name === 'max_of') && parts.length === 2) {
      const signature = FUNCTIONS.get(name);
      if (signature?.since && !isAvailable(signature, query.dialect)) {
        query.failTooNew(word, name, signature.since);
      }
      const [left, right] = parts.map((part) => readDuration(query, part));
      return { kind: 'binary', op: name, left, right, span };
    }
    const known = 'step(), range(), min_of(a, b) and max_of(a, b)';
    return query.fail(node, `a duration can call only ${known}`);
  },
};
