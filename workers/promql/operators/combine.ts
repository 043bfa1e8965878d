import { add, asGauge, divide, equal, scale, subtract } from '../../model/histogram/arithmetic';
import type { Dialect } from '../dialect';
import { trim } from '../histogram/trim';
import { NOTES, notesOf } from '../runtime/notes';
import { ABSENT, FLOAT, type Row, type Value } from '../runtime/row';
import type { Scope } from '../runtime/scope';
import { isComparison, type Binary, type BinaryOperator } from '../syntax/ast';
import { FLOAT_LOOPS } from './floats';

/** Writes the operator's result to `out`, which is neither operand, wherever both are present. */
export type Combine = (left: Row, right: Row, out: Row) => void;

/** Whether the operator makes a new quantity, which no longer has the metric's name. */
export function changesMeaning(op: BinaryOperator, dialect: Dialect): boolean {
  return op === 'atan2' ? dialect.atan2DropsName : '+-*/%^'.includes(op);
}

/** Where a filtering comparison does not hold, the step gets the kind `rejected`. */
export function combiner(scope: Scope, expr: Binary, rejected = ABSENT): Combine {
  const loop = FLOAT_LOOPS[expr.op];
  const filters = isComparison(expr.op) && !expr.bool;
  return (left, right, out) => {
    out.open(Math.max(left.from, right.from), Math.min(left.to, right.to));
    const { kinds, values, from, to } = out;
    const kept = expr.left.type === 'scalar' ? right : left;
    loop?.(left.values, right.values, values, from, to);
    // FLOAT is the only kind with its lowest bit set.
    const { kinds: a } = left;
    const { kinds: b } = right;
    for (let step = from; step < to; step++) kinds[step] = a[step] & b[step] & FLOAT;
    for (let step = from; filters && step < to; step++) {
      if (kinds[step] === FLOAT && values[step] === 0) kinds[step] = rejected;
      values[step] = kept.values[step];
    }
    if (loop && !left.hasHistograms && !right.hasHistograms) return;

    for (let step = from; step < to; step++) {
      if (a[step] === ABSENT || b[step] === ABSENT) continue;
      if (loop && a[step] === FLOAT && b[step] === FLOAT) continue;
      const result = withHistogram(scope, expr, left.get(step), right.get(step));
      if (typeof result !== 'boolean') out.set(step, result);
      else if (expr.bool) out.set(step, Number(result));
      else if (result) out.set(step, kept.get(step));
      else kinds[step] = rejected;
    }
  };
}

function withHistogram(
  { annotations }: Scope,
  { op, span }: Binary,
  left: Value,
  right: Value,
): Value | boolean | undefined {
  if (typeof left === 'number') {
    if (op === '*' && typeof right !== 'number') return scale(right, left);
  } else if (typeof right === 'number') {
    if (op === '*') return scale(left, right);
    if (op === '/') return divide(left, right);
    if (op === '</' || op === '>/') return trim(left, op === '</' ? 'below' : 'above', right);
  } else if (op === '==' || op === '!=') return equal(left, right) === (op === '==');
  else if (op === '+' || op === '-') {
    const combined = (op === '+' ? add : subtract)(left, right);
    const notes = combined
      ? notesOf(combined, op === '+' ? 'addition' : 'subtraction')
      : [NOTES.incompatibleLayout(op)];
    for (const text of notes) annotations.add(text, span);
    return combined && (op === '+' ? combined.histogram : asGauge(combined.histogram));
  }
  annotations.add(NOTES.incompatibleTypes(typeOf(left), op, typeOf(right)), span);
  return undefined;
}

const typeOf = (value: Value) => (typeof value === 'number' ? 'float' : 'histogram');
