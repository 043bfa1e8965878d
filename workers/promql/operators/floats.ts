import { power } from '../numeric/go-math';
import type { BinaryOperator, ComparisonOperator } from '../syntax/ast';

type Loop = (a: Float64Array, b: Float64Array, out: Float64Array, from: number, to: number) => void;

// Each operator has a loop of its own: one shared loop would call, and box a number, at every step.

/** These write 1 where the comparison holds, and 0 where it does not. */
const COMPARISONS: Record<ComparisonOperator, Loop> = {
  '==': (a, b, out, from, to) => {
    for (let i = from; i < to; i++) out[i] = Number(a[i] === b[i]);
  },
  '!=': (a, b, out, from, to) => {
    for (let i = from; i < to; i++) out[i] = Number(a[i] !== b[i]);
  },
  '<': (a, b, out, from, to) => {
    for (let i = from; i < to; i++) out[i] = Number(a[i] < b[i]);
  },
  '<=': (a, b, out, from, to) => {
    for (let i = from; i < to; i++) out[i] = Number(a[i] <= b[i]);
  },
  '>': (a, b, out, from, to) => COMPARISONS['<'](b, a, out, from, to),
  '>=': (a, b, out, from, to) => COMPARISONS['<='](b, a, out, from, to),
};

/** The trims have none, since they take a histogram. */
export const FLOAT_LOOPS: Partial<Record<BinaryOperator, Loop>> = {
  ...COMPARISONS,
  '+': (a, b, out, from, to) => {
    for (let i = from; i < to; i++) out[i] = a[i] + b[i];
  },
  '-': (a, b, out, from, to) => {
    for (let i = from; i < to; i++) out[i] = a[i] - b[i];
  },
  '*': (a, b, out, from, to) => {
    for (let i = from; i < to; i++) out[i] = a[i] * b[i];
  },
  '/': (a, b, out, from, to) => {
    for (let i = from; i < to; i++) out[i] = a[i] / b[i];
  },
  '%': (a, b, out, from, to) => {
    for (let i = from; i < to; i++) out[i] = a[i] % b[i];
  },
  '^': (a, b, out, from, to) => {
    for (let i = from; i < to; i++) out[i] = power(a[i], b[i]);
  },
  atan2: (a, b, out, from, to) => {
    for (let i = from; i < to; i++) out[i] = Math.atan2(a[i], b[i]);
  },
};
