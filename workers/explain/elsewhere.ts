import type { Diagnosis } from '../model/explanation';
import { childrenOf, type Expr } from '../promql/syntax/ast';
import { isMetricName } from './rewrite';

const MOST_OFFERED = 3;

interface Stored {
  databases(): { name: string }[];
  metricNames(db: string): readonly string[];
}

function metricsOf(expr: Expr): string[] {
  if (expr.kind !== 'selector') return childrenOf(expr).flatMap(metricsOf);
  return expr.matchers.filter(isMetricName).map(({ value }) => value);
}

/** Where a metric is missing, offers first the local databases that have all the query's metrics. */
export function offerOtherDatabases(found: Diagnosis, query: Expr, stored: Stored): Diagnosis {
  if (found.cause !== 'unknown-metric' && found.cause !== 'no-data') return found;
  const metrics = metricsOf(query);
  const holders = stored
    .databases()
    .map(({ name }) => name)
    .filter((db) => {
      const names = stored.metricNames(db);
      return names.length > 0 && metrics.every((metric) => names.includes(metric));
    })
    .slice(0, MOST_OFFERED);
  if (holders.length === 0) return found;
  const where = holders.length > 1 ? 'the databases' : 'the database';
  return {
    ...found,
    message: `${found.message} What the query needs is in ${where} ${holders.join(', ')}.`,
    databases: holders,
  };
}
