import {
  isComparison,
  type Aggregation,
  type Binary,
  type BinaryOperator,
  type Expr,
  type Matcher,
  type Matching,
  type Selector,
  type Subquery,
} from '../promql/syntax/ast';
import { functionSentence, statisticOf } from './function-sentences';
import type { Probe } from './probe';
import { isMetricName, spellNames } from './rewrite';

const MATCHES: Record<Matcher['op'], string> = {
  '=': 'is',
  '!=': 'is not',
  '=~': 'matches',
  '!~': 'does not match',
};

const OPERATORS: Record<BinaryOperator, string> = {
  '+': 'Adds the two sides',
  '-': 'Takes the right side from the left',
  '*': 'Multiplies the two sides',
  '/': 'Divides the left side by the right',
  '%': 'The remainder of the left side divided by the right',
  '^': 'Raises the left side to the power of the right',
  atan2: 'The arc tangent of the left side over the right',
  '</': 'Keeps each histogram’s observations below the right side',
  '>/': 'Keeps each histogram’s observations above the right side',
  and: 'Keeps the series on the left that have a match on the right',
  or: 'Keeps the series on the left, and adds those on the right that have no match there',
  unless: 'Keeps the series on the left that have no match on the right',
  '==': 'equals',
  '!=': 'differs from',
  '<': 'is less than',
  '<=': 'is at most',
  '>': 'is greater than',
  '>=': 'is at least',
};

const AGGREGATIONS = new Map<string, (parameter: string) => string>([
  ['min', () => 'The smallest value among the series'],
  ['max', () => 'The largest value among the series'],
  ['count', () => 'The number of series'],
  ['group', () => 'The value 1 in place of the series'],
  ['quantile', (q) => `The ${q} quantile across the series`],
  ['topk', (k) => `The ${k} largest series at each step`],
  ['bottomk', (k) => `The ${k} smallest series at each step`],
  ['limitk', (k) => `Any ${k} of the series`],
  ['limit_ratio', (ratio) => `A stable share of ${ratio} of the series`],
  [
    'count_values',
    (label) => `The number of series with each value, which goes in the label ${label}`,
  ],
]);

const list = (items: readonly string[]) => new Intl.ListFormat('en-GB').format(items);

function modifiers(probe: Probe, { at, offset }: Selector | Subquery): string {
  const moment = typeof at === 'number' ? `${at / 1000} (Unix time)` : `the ${at} of the range`;
  const pinned = at === undefined ? '' : `, as of ${moment}`;
  return pinned + (offset ? `, moved back by ${probe.text(offset)}` : '');
}

function selectorSentence(probe: Probe, selector: Selector): string {
  const metric = selector.matchers.find(isMetricName);
  const conditions = selector.matchers
    .filter((matcher) => matcher !== metric)
    .map(({ name, op, value }) => `${name} ${MATCHES[op]} ${JSON.stringify(value)}`);
  const what = selector.range
    ? `The last ${probe.text(selector.range)} of samples`
    : 'The latest sample';
  const where = conditions.length > 0 ? ` where ${list(conditions)}` : '';
  return `${what} of each ${metric ? `${metric.value} ` : ''}series${where}${modifiers(probe, selector)}.`;
}

function aggregationSentence(probe: Probe, { op, parameter, grouping, without }: Aggregation) {
  const what =
    AGGREGATIONS.get(op)?.(parameter ? probe.text(parameter) : '') ??
    `The ${statisticOf(op)} of the series`;
  if (without) return `${what}, for each set of labels other than ${list(grouping) || 'the name'}.`;
  return grouping.length > 0
    ? `${what}, for each ${list(grouping)}.`
    : `${what}, all taken together.`;
}

function pairing({ on, labels, group, include }: Matching): string {
  const except = labels.length > 0 ? `all labels but ${list(labels)}` : 'all their labels';
  const by = on ? list(labels) || 'no label' : except;
  const many = group ? ` Several on the ${group} may share one partner` : '';
  const copied = include.length > 0 ? `, and take its ${list(include)}` : '';
  return ` Series are paired on ${by}.${many && `${many}${copied}.`}`;
}

function binarySentence(binary: Binary): string {
  const verb = OPERATORS[binary.op];
  const test = `the left side ${verb} the right`;
  const comparison = binary.bool ? `1 where ${test}, else 0` : `Keeps the points where ${test}`;
  return `${isComparison(binary.op) ? comparison : verb}.${binary.matching ? pairing(binary.matching) : ''}`;
}

export function sentenceOf(probe: Probe, expr: Expr): string {
  if (expr.kind === 'selector') return selectorSentence(probe, expr);
  if (expr.kind === 'aggregation') return aggregationSentence(probe, expr);
  if (expr.kind === 'binary') return binarySentence(expr);
  if (expr.kind === 'call')
    return functionSentence(
      expr.name,
      expr.args.map((arg) => probe.text(arg)),
    );
  if (expr.kind === 'subquery') {
    const step = expr.step ? `every ${probe.text(expr.step)}` : 'at the default step';
    return `Runs its operand ${step} over the last ${probe.text(expr.range)}${modifiers(probe, expr)}.`;
  }
  if (expr.kind === 'unary' && expr.op === '-') return 'Changes the sign of each value.';
  return 'operand' in expr ? 'Leaves its operand as it is.' : `A constant ${expr.kind}.`;
}

/** The node's own text, without that of its operands. */
export function titleOf(probe: Probe, expr: Expr): string {
  const between = (from: number, to: number) =>
    probe.text({ span: { from, to } }).replace(/\s+/g, ' ').trim();
  if (expr.kind === 'call') return `${expr.name}()`;
  if (expr.kind === 'unary') return expr.op;
  if (expr.kind === 'binary') return between(expr.left.span.to, expr.right.span.from);
  if (expr.kind === 'subquery') return between(expr.operand.span.to, expr.span.to);
  if (expr.kind !== 'aggregation') return probe.text(expr);
  const { op, grouping, without } = expr;
  return without || grouping.length > 0
    ? `${op} ${without ? 'without' : 'by'} ${spellNames(grouping)}`
    : op;
}
