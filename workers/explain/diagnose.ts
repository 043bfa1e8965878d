import type { Diagnosis } from '../model/explanation';
import { childrenOf, type Call, type Expr } from '../promql/syntax/ast';
import { matcherCause } from './matcher-causes';
import { binaryCause, bucketCause } from './operator-causes';
import type { Probe } from './probe';
import { showOnly } from './rewrite';
import { titleOf } from './sentences';
import { stepCause, timeCause, windowCause } from './time-causes';

const NEED_TWO_SAMPLES =
  /^(i?rate|increase|i?delta|deriv|predict_linear|double_exponential_smoothing|holt_winters)$/;

const hasSeries = ({ type }: Expr) => type === 'vector' || type === 'matrix';

/** Walks down to the innermost part of the query that is empty, and says why that is. */
export async function diagnoseEmpty(probe: Probe, root: Expr): Promise<Diagnosis | undefined> {
  if (!hasSeries(root) || !(await probe.isEmpty(probe.instantForm(root)))) return undefined;
  return whyEmpty(probe, root);
}

async function whyEmpty(outer: Probe, expr: Expr): Promise<Diagnosis> {
  if (expr.kind === 'selector') return (await matcherCause(outer, expr)) ?? timeCause(outer, expr);
  const probe = expr.kind === 'subquery' ? await outer.within(expr) : outer;
  const operands = childrenOf(expr).filter(hasSeries);
  for (const operand of operands) {
    if (await probe.isEmpty(probe.instantForm(operand))) return whyEmpty(probe, operand);
  }
  const known =
    (expr.kind === 'binary' && (await binaryCause(probe, expr))) ||
    (expr.kind === 'subquery' && (await stepCause(outer, expr))) ||
    (expr.kind === 'call' && (await callCause(probe, expr)));
  if (known) return known;
  // The evaluator's own notes tell of operands that do not suit, such as a histogram and a float.
  const { warnings, infos } = await outer.run(outer.instantForm(expr));
  const lead = `${titleOf(probe, expr)} is given series, but returns none.`;
  return {
    cause: 'other',
    span: expr.span,
    message: [lead, ...[...warnings, ...infos].slice(0, 1)].join(' '),
    fixes: operands.slice(0, 1).map((operand) => showOnly(probe, 'Show its operand', operand)),
  };
}

async function callCause(probe: Probe, call: Call): Promise<Diagnosis | undefined> {
  if (NEED_TWO_SAMPLES.test(call.name)) return windowCause(probe, call);
  if (call.name.startsWith('histogram_')) return bucketCause(probe, call);
  if (!call.name.startsWith('absent')) return undefined;
  return {
    cause: 'filtered',
    span: call.span,
    message: `${call.name} returns nothing while its operand has series, and it has some.`,
    fixes: [showOnly(probe, 'Show them', call.args[0])],
  };
}
