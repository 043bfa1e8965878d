import { METRIC_NAME } from '../../model/labels';
import type { LabelFilter } from '../../model/scan';
import type { Dialect } from '../../promql/dialect';
import { childrenOf, type Expr } from '../../promql/syntax/ast';
import { compileMatchers } from '../../promql/syntax/matchers';
import { ALERT_NAME, ALERTS, ALERTS_FOR_STATE, type Rule } from '../rule';

/** Rules that are evaluated together, in the order of the file. */
export interface Stage {
  rules: Rule[];
  /** They read one another, or the one reads itself, so they must go one evaluation at a time. */
  isLoop: boolean;
}

/** For each rule, the rules whose output it may select. */
export function findInputs(rules: readonly Rule[], dialect: Dialect): Map<Rule, Rule[]> {
  return new Map(
    rules.map((rule) => {
      const selectors = rule.expr ? selectorsOf(rule.expr, dialect) : [];
      return [
        rule,
        rules.filter((other) => selectors.some((filters) => maySelect(filters, other))),
      ];
    }),
  );
}

/**
 * Orders the rules so that each stage can run over all of time before the next: the strongly
 * connected components of `inputs`, by Tarjan's algorithm. A rule that reads a later one of its
 * group must see that one's previous evaluation, so the two are tied into a loop.
 */
export function planStages(rules: readonly Rule[], inputs: Map<Rule, Rule[]>): Stage[] {
  const place = new Map(rules.map((rule, i) => [rule, i]));
  const inFileOrder = (a: Rule, b: Rule) => (place.get(a) ?? 0) - (place.get(b) ?? 0);
  const needs = new Map(rules.map((rule) => [rule, [...(inputs.get(rule) ?? [])]]));
  for (const [reader, writers] of inputs) {
    for (const writer of writers) {
      const isLater = writer.group === reader.group && inFileOrder(writer, reader) > 0;
      if (isLater) needs.get(writer)?.push(reader);
    }
  }

  const stages: Stage[] = [];
  const stack: Rule[] = [];
  const depths = new Map<Rule, number>();
  /** The lowest place on the stack that the rule leads to. */
  function visit(rule: Rule): number {
    const known = depths.get(rule);
    if (known !== undefined) return known;
    const depth = stack.push(rule) - 1;
    depths.set(rule, depth);
    let lowest = Infinity;
    for (const needed of needs.get(rule) ?? []) lowest = Math.min(lowest, visit(needed));
    if (lowest < depth) return lowest;
    const members = stack.splice(depth).sort(inFileOrder);
    for (const member of members) depths.set(member, Infinity);
    stages.push({ rules: members, isLoop: lowest === depth });
    return Infinity;
  }
  for (const rule of rules) visit(rule);
  return stages;
}

function selectorsOf(expr: Expr, dialect: Dialect): LabelFilter[][] {
  if (expr.kind === 'selector') return [compileMatchers(expr.matchers, dialect)];
  return childrenOf(expr).flatMap((child) => selectorsOf(child, dialect));
}

/** Goes by the labels that are known before the rule runs. */
function maySelect(filters: readonly LabelFilter[], { definition }: Rule): boolean {
  const isAlert = definition.kind === 'alert';
  return filters.every((filter) => {
    if (filter.name === METRIC_NAME) {
      return (isAlert ? [ALERTS, ALERTS_FOR_STATE] : [definition.name]).some((name) =>
        filter.matches(name),
      );
    }
    if (isAlert && filter.name === ALERT_NAME) return filter.matches(definition.name);
    const fixed = definition.labels.find(([name]) => name === filter.name)?.[1];
    return fixed === undefined || (isAlert && fixed.includes('{{')) || filter.matches(fixed);
  });
}
