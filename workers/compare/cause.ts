import { labelsKey, METRIC_NAME, withoutLabels } from '../model/labels';
import { Pacer } from '../model/task';
import type { Steps } from '../model/time';
import { childrenOf, unwrap, type Expr, type Selector } from '../promql/syntax/ast';
import { parse } from '../promql/syntax/parse';
import { dependsOnRange } from '../promql/syntax/range-dependence';
import { queryRawSamples } from '../remote/raw-samples';
import type { Both, Cause, Criteria, SeriesComparison } from './comparison';
import { diffAnswers, earliestMismatch, isMismatch } from './diff';
import { askBoth, type NamedSource } from './sides';
import { nearDifference, samplesBehind, stepsInside } from './windows';

interface Inquiry {
  sides: Both<NamedSource>;
  query: string;
  criteria: Criteria;
  signal?: AbortSignal;
}

/** An expression, and how its answers compared at some steps. */
interface Finding {
  expr: Expr;
  steps: Steps;
  series: SeriesComparison[];
}

/**
 * Finds why two answers differ, by asking both sides for ever smaller parts of the query. A part
 * that differs although all its inputs agree is computed differently; at the bottom are the samples.
 */
export async function findCauses(
  inquiry: Inquiry,
  steps: Steps,
  series: SeriesComparison[],
): Promise<Cause[]> {
  const expr = parse(inquiry.query);
  const first = earliestMismatch(series)?.first?.time ?? steps.start;
  const near = dependsOnRange(expr) ? steps : nearDifference(steps, first);
  // Servers disagree on which functions keep the name, and that seldom reaches the final answer.
  const criteria = { ...inquiry.criteria, ignore: [...inquiry.criteria.ignore, METRIC_NAME] };
  const causes = await explain({ ...inquiry, criteria }, { expr, steps: near, series });
  const distinct = new Map(
    causes.map((cause) => [`${cause.kind} ${cause.operation ?? cause.expression}`, cause]),
  );
  return [...distinct.values()];
}

async function explain(inquiry: Inquiry, finding: Finding): Promise<Cause[]> {
  const { expr, steps } = finding;
  if (expr.kind === 'paren') return explain(inquiry, { ...finding, expr: expr.operand });
  const selector = selectorReadBy(expr);
  const inputs = childrenOf(expr).map(unwrap).filter(canBeAskedFor);

  const causes: Cause[] = [];
  let inexactInput = false;
  for (const input of inputs) {
    const found = await evaluate(inquiry, input, steps);
    if (found.series.some(isMismatch)) causes.push(...(await explain(inquiry, found)));
    inexactInput ||= found.series.some(({ exact }) => !exact);
  }
  if (causes.length > 0) return causes;
  if (selector) return explainSamples(inquiry, finding, selector);
  return [ownCause(inquiry, expr, finding.series, inexactInput)];
}

/** A literal cannot differ, and a range selector has no value at a step. */
const canBeAskedFor = (expr: Expr) =>
  expr.kind === 'selector' ? !expr.range : expr.kind !== 'number' && expr.kind !== 'string';

/** The selector whose stored samples this expression reads, with no step between. */
function selectorReadBy(expr: Expr): Selector | undefined {
  if (expr.kind === 'selector') return expr;
  if (expr.kind !== 'call') return undefined;
  return expr.args
    .map(unwrap)
    .find(
      (arg): arg is Selector =>
        arg.kind === 'selector' && (!!arg.range || expr.name === 'timestamp'),
    );
}

async function evaluate(inquiry: Inquiry, expr: Expr, steps: Steps): Promise<Finding> {
  if (expr.kind === 'subquery') return evaluate(inquiry, expr.operand, stepsInside(expr, steps));
  if (steps.end < steps.start) return { expr, steps, series: [] };
  const request = { ...steps, query: textOf(inquiry, expr) };
  const answers = await askBoth(
    inquiry.sides,
    async (source, signal) => (await source.queryRange(request, { signal })).series,
    inquiry.signal,
  );
  return {
    expr,
    steps,
    series: await diffAnswers(answers, inquiry.criteria, new Pacer(inquiry.signal)),
  };
}

/** Both may be true at once: some samples differ, and equal ones still give different values. */
async function explainSamples(
  inquiry: Inquiry,
  finding: Finding,
  selector: Selector,
): Promise<Cause[]> {
  const first = earliestMismatch(finding.series)?.first?.time ?? finding.steps.start;
  const near = nearDifference(finding.steps, first);
  const { range, latestAt } = samplesBehind(selector, finding.steps, near);
  const stored = await askBoth(
    inquiry.sides,
    async (source, signal) =>
      (await queryRawSamples(source, selector.matchers, range, signal)).series,
    inquiry.signal,
  );
  const samples = await diffAnswers(stored, inquiry.criteria, new Pacer(inquiry.signal));

  const keyOf = ({ labels }: SeriesComparison) =>
    labelsKey(withoutLabels(labels, inquiry.criteria.ignore));
  const differsFrom = new Map<string, number>();
  for (const one of samples) {
    const time = Math.min(one.first?.time ?? Infinity, differsFrom.get(keyOf(one)) ?? Infinity);
    differsFrom.set(keyOf(one), time);
  }
  const unexplained = finding.series.filter((one) => {
    const time = one.first?.time ?? Infinity;
    return time <= near.end && (differsFrom.get(keyOf(one)) ?? -Infinity) > latestAt(time);
  });

  const example = exampleOf(samples);
  const inexactInput = samples.some((one) => !one.exact && !isMismatch(one));
  if (!example) return [ownCause(inquiry, finding.expr, finding.series, inexactInput)];
  const data: Cause = { kind: 'data', expression: textOf(inquiry, selector), example };
  if (unexplained.length === 0) return [data];
  return [data, ownCause(inquiry, finding.expr, unexplained, inexactInput)];
}

function ownCause(
  inquiry: Inquiry,
  expr: Expr,
  series: SeriesComparison[],
  inexactInput: boolean,
): Cause {
  const shared = { expression: textOf(inquiry, expr), example: exampleOf(series) };
  if (expr.kind === 'selector') return { kind: 'selection', ...shared };
  const operation = 'op' in expr ? expr.op : 'name' in expr ? expr.name : shared.expression;
  // Rounding may grow in a value, but it seldom makes a point vanish.
  const hasValues = series
    .filter(isMismatch)
    .every(({ first }) => first?.left !== undefined && first.right !== undefined);
  return { kind: 'computing', operation, ...shared, inexactInput: inexactInput && hasValues };
}

function exampleOf(series: readonly SeriesComparison[]): Cause['example'] {
  const earliest = earliestMismatch(series);
  if (!earliest?.first) return undefined;
  const { labels } = earliest.left ?? earliest.right ?? earliest;
  return { labels, point: earliest.first, series: series.filter(isMismatch).length };
}

function textOf({ query }: Inquiry, { span }: Expr): string {
  return query.slice(span.from, span.to);
}
