import type { SyntaxNode } from '@lezer/common';
import { closestName } from '../../model/closest-name';
import { unwrap, type Aggregation, type Call, type Expr } from './ast';
import { partsOf, spanOf, type QueryText } from './query-text';
import { readLabels, readSelector } from './selectors';
import { AGGREGATIONS, FUNCTIONS, isAvailable, type Signature } from './signatures';
import { expectType } from './types';

/** A function or an aggregation. Only an aggregation's name may be written in any case. */
export function readCall(
  query: QueryText,
  node: SyntaxNode,
  read: (node: SyntaxNode) => Expr,
): Call | Aggregation {
  const [word] = partsOf(node);
  const aggregates = AGGREGATIONS.has(query.slice(word).toLowerCase());
  const name = aggregates ? query.slice(word).toLowerCase() : query.slice(word);
  const signature = signatureOf(query, word, name);
  const grouping = node.getChild('Grouping');
  if (grouping && !aggregates) {
    query.fail(grouping, `${name} takes no grouping; aggregate it: sum by (…) (${name}(…))`);
  }

  const parts = node.getChildren('Arguments').flatMap(partsOf);
  const place = `${aggregates ? 'aggregation' : 'call to function'} "${name}"`;
  if (parts.length < signature.fewest || parts.length > signature.most) {
    query.fail(node, `expected ${describeCount(signature)} in ${place}, got ${parts.length}`);
  }
  const args = parts.map((part, i) => {
    const arg = name === 'info' && i === 1 ? readInfoLabels(query, part) : read(part);
    const { parameters } = signature;
    expectType(query, arg, [parameters[Math.min(i, parameters.length - 1)]], place);
    return arg;
  });

  const pattern = name === 'label_replace' ? unwrap(args[4]) : undefined;
  if (pattern?.kind === 'string') query.countRegex(pattern.span, pattern.value);
  const common = { type: signature.returns, span: spanOf(node) };
  if (!aggregates) return { kind: 'call', name, args, ...common };
  return {
    kind: 'aggregation',
    op: name,
    operand: args[args.length - 1],
    ...(args.length > 1 && { parameter: args[0] }),
    grouping: readLabels(query, grouping),
    without: Boolean(grouping?.getChild('Without')),
    ...common,
  };
}

function signatureOf(query: QueryText, word: SyntaxNode, name: string): Signature {
  const signature = AGGREGATIONS.get(name) ?? FUNCTIONS.get(name);
  if (signature && isAvailable(signature, query.dialect)) return signature;
  if (signature?.since) query.failTooNew(word, name, signature.since);
  const unknown = `unknown function with name "${name}"`;
  if (name === 'holt_winters') {
    query.fail(word, `${unknown}; Prometheus 3 calls it double_exponential_smoothing`);
  }
  const known = [...AGGREGATIONS, ...FUNCTIONS]
    .filter(([, candidate]) => isAvailable(candidate, query.dialect))
    .map(([candidate]) => candidate);
  const guess = closestName(name, known);
  return query.fail(word, guess ? `${unknown}; did you mean ${guess}?` : unknown);
}

function describeCount({ fewest, most }: Signature): string {
  const count =
    most === Infinity ? `at least ${fewest}` : [...new Set([fewest, most])].join(' to ');
  return `${count} ${(most === Infinity ? fewest : most) === 1 ? 'argument' : 'arguments'}`;
}

/** The second argument of `info` looks like a selector, but only lists the labels to copy. */
function readInfoLabels(query: QueryText, node: SyntaxNode): Expr {
  if (node.name !== 'Selector' || node.getChild('Name')) {
    query.fail(node, 'expected label selectors only, such as {version=~".+"}');
  }
  return readSelector(query, node, true);
}
