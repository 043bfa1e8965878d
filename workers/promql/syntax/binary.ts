import type { SyntaxNode } from '@lezer/common';
import {
  isComparison,
  isSetOperator,
  type Binary,
  type BinaryOperator,
  type Expr,
  type Matching,
} from './ast';
import { readSignedNumber } from './literals';
import { partsOf, spanOf, type QueryText } from './query-text';
import { readLabels } from './selectors';
import { expectType } from './types';

const TRIMS = ['</', '>/'];

export function readBinary(
  query: QueryText,
  node: SyntaxNode,
  read: (node: SyntaxNode) => Expr,
): Binary {
  const [first, operator, modifiers, second] = partsOf(node);
  const op = query.slice(operator).toLowerCase() as BinaryOperator;
  const sides = [read(first), read(second)];
  const bool = modifiers.getChild('Bool');
  const isSet = isSetOperator(op);
  for (const side of sides) {
    expectType(query, side, isSet ? ['vector'] : ['scalar', 'vector'], `operation "${op}"`);
  }
  const vectors = sides.filter(({ type }) => type === 'vector').length;

  if (bool && !isComparison(op)) {
    query.fail(bool, 'bool modifier can only be used on comparison operators');
  }
  if (!bool && vectors === 0 && isComparison(op)) {
    query.fail(operator, `comparisons between scalars must use the bool modifier: ${op} bool`);
  }
  if (TRIMS.includes(op)) {
    query.require('trimOperators', operator, `the operator ${op}`);
    if (vectors === 0) query.fail(operator, `${op} trims a histogram, so it needs a vector`);
  }

  const matching = readMatching(query, modifiers);
  const filled = modifiers.getChild('Filled');
  const unfitForSets = modifiers.getChild('Grouped') ?? filled;
  if (isSet && unfitForSets) {
    query.fail(unfitForSets, `no ${matching.group ? 'grouping' : 'fill'} allowed for "${op}"`);
  }
  if (vectors < 2 && (matching.labels.length > 0 || filled)) {
    const subject = filled ? 'filling in missing series' : 'vector matching';
    query.fail(modifiers, `${subject} only allowed between instant vectors`);
  }
  return {
    kind: 'binary',
    type: vectors > 0 ? 'vector' : 'scalar',
    op,
    left: sides[0],
    right: sides[1],
    bool: bool !== null,
    ...(vectors === 2 && { matching }),
    span: spanOf(node),
  };
}

function readMatching(query: QueryText, modifiers: SyntaxNode): Matching {
  const clause = modifiers.getChild('Matching');
  const grouped = modifiers.getChild('Grouped');
  const matching: Matching = {
    on: Boolean(clause?.getChild('On')),
    labels: readLabels(query, clause),
    include: readLabels(query, grouped),
  };
  if (grouped) {
    matching.group = grouped.getChild('GroupLeft') ? 'left' : 'right';
    const matched = new Set(matching.on ? matching.labels : []);
    const twice = matching.include.find((label) => matched.has(label));
    if (twice) query.fail(grouped, `label "${twice}" must not occur in both on and group clauses`);
  }
  for (const filled of modifiers.getChildren('Filled')) {
    query.require('fillModifiers', filled, 'fill');
    const [word, value] = partsOf(filled);
    for (const side of FILLED_SIDES[query.slice(word).toLowerCase()]) {
      if (side in matching) query.fail(filled, 'each side can have only one fill value');
      matching[side] = readSignedNumber(query, value);
    }
  }
  return matching;
}

const FILLED_SIDES: Record<string, ('fillLeft' | 'fillRight')[]> = {
  fill: ['fillLeft', 'fillRight'],
  fill_left: ['fillLeft'],
  fill_right: ['fillRight'],
};
