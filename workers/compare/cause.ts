import { labelValue, METRIC_NAME } from '../model/labels';
import { Pacer } from '../model/task';
import { quote } from '../model/quoting';
import { formatDuration, HOUR, type Steps, type TimeRange } from '../model/time';
import { childrenOf, unwrap, type Expr, type Selector } from '../promql/syntax/ast';
import { compileMatchers } from '../promql/syntax/matchers';
import { parse } from '../promql/syntax/parse';
import { dependsOnRange } from '../promql/syntax/range-dependence';
import type { Both, Cause, Criteria, SeriesComparison } from './comparison';
import { nameRules } from './dialect-rules';
import { diffAnswers, earliestMismatch, isMismatch } from './diff';
import { BUCKET_LABELS, pairingKey, pairSeries } from './pair-series';
import { askBoth, readSamples, type NamedSource } from './sides';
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
  return [(await stepCause(inquiry, finding)) ?? (await ownCause(inquiry, finding, inexactInput))];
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
    async ({ source }, signal) => (await source.queryRange(request, { signal })).series,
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
  const stored = await readSamples(inquiry.sides, { ...selector, ...range }, inquiry.signal);
  const samples = await diffAnswers(stored, inquiry.criteria, new Pacer(inquiry.signal));

  const keyOf = ({ labels }: SeriesComparison) => pairingKey(labels, inquiry.criteria.ignore);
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
  if (!example) return [await ownCause(inquiry, finding, inexactInput)];
  const spelling = await spellingCause(inquiry, selector, range);
  if (spelling) return [spelling];
  const data: Cause = { kind: 'data', expression: textOf(inquiry, selector), example };
  if (unexplained.length === 0) return [data];
  return [data, await ownCause(inquiry, { ...finding, series: unexplained }, inexactInput)];
}

/** Whether the selector finds a bucket on one side only, though both have it. */
async function spellingCause(
  inquiry: Inquiry,
  selector: Selector,
  range: TimeRange,
): Promise<Cause | undefined> {
  const matchers = selector.matchers.filter(({ name }) => !BUCKET_LABELS.includes(name));
  const filters = compileMatchers(selector.matchers.filter((one) => !matchers.includes(one)));
  if (filters.length === 0 || compileMatchers(matchers).every((one) => one.matches(''))) return;
  const buckets = await readSamples(inquiry.sides, { matchers, ...range }, inquiry.signal);
  for (const { left, right } of pairSeries(buckets, inquiry.criteria.ignore)) {
    if (!left || !right) continue;
    for (const { name, matches } of filters) {
      const [a, b] = [labelValue(left.labels, name), labelValue(right.labels, name)];
      if (matches(a) === matches(b)) continue;
      const own = { left: `${name}=${quote(a)}`, right: `${name}=${quote(b)}` };
      return { kind: 'spelling', expression: textOf(inquiry, selector), own };
    }
  }
  return undefined;
}

/** Whether the expression reads a subquery without a step, and the sides choose different ones. */
async function stepCause(inquiry: Inquiry, { expr, steps }: Finding): Promise<Cause | undefined> {
  const inputs = childrenOf(expr).map(unwrap);
  if (!inputs.some((input) => input.kind === 'subquery' && !input.step)) return undefined;
  // Half a second off, no step lies on the window's edge, where versions count differently.
  const time = Math.floor(steps.start / 1000) * 1000 + 500;
  const request = { query: 'count_over_time(vector(1)[1h:])', ...steps, start: time, end: time };
  const own = await askBoth(
    inquiry.sides,
    async ({ source }, signal) => {
      const count = (await source.queryRange(request, { signal })).series.at(0)?.values[0];
      return count ? formatDuration(Math.round(HOUR / count / 1000) * 1000) : '';
    },
    inquiry.signal,
  );
  if (own.left === own.right || !own.left || !own.right) return undefined;
  return { kind: 'step', expression: textOf(inquiry, expr), own };
}

async function ownCause(inquiry: Inquiry, finding: Finding, inexactInput: boolean): Promise<Cause> {
  const { expr, steps, series } = finding;
  const expression = textOf(inquiry, expr);
  const named = 'op' in expr ? expr.op : 'name' in expr ? expr.name : expression;
  const operation = expr.kind === 'selector' ? '' : named;
  const request = { ...steps, query: expression };
  const rules = await nameRules({ ...inquiry, operation, request, series });
  const shared = { expression, example: exampleOf(series), rules };
  if (expr.kind === 'selector') return { kind: 'selection', ...shared };
  // Rounding may grow in a value, but it seldom makes a point vanish.
  const hasValues = series
    .filter(isMismatch)
    .every(({ first }) => first?.left !== undefined && first.right !== undefined);
  const mayBeRounding = inexactInput && hasValues && rules.length === 0;
  return { kind: 'computing', operation, ...shared, inexactInput: mayBeRounding };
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
