import { childrenOf, type Expr, type Selector } from '../syntax/ast';

const NEEDS_TOTALS = new Set(['histogram_count', 'histogram_sum', 'histogram_avg']);
const NEEDS_BUCKETS = new Set([
  'histogram_quantile',
  'histogram_quantiles',
  'histogram_fraction',
  'histogram_stddev',
  'histogram_stdvar',
]);

/**
 * Finds the selectors of whose histograms only the count and sum are used. Prometheus reads those
 * without buckets and with explicit reset hints, which shows in its annotations.
 */
export function findBucketless(root: Expr): Set<Selector> {
  const found = new Set<Selector>();
  const visit = (expr: Expr, underTotals: boolean) => {
    if (expr.kind === 'selector' && underTotals) found.add(expr);
    if (needsBuckets(expr)) return;
    const takesTotals = expr.kind === 'call' && NEEDS_TOTALS.has(expr.name);
    for (const child of childrenOf(expr)) visit(child, underTotals || takesTotals);
  };
  visit(root, false);
  return found;
}

function needsBuckets(expr: Expr): boolean {
  if (expr.kind === 'call') return NEEDS_BUCKETS.has(expr.name);
  if (expr.kind === 'binary') return expr.op === '</' || expr.op === '>/';
  if (expr.kind === 'aggregation') return expr.op === 'count_values';
  // A subquery skips samples, so it has to find resets in the buckets again.
  return expr.kind === 'subquery';
}
