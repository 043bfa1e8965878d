import { findInText, QUERY_PIECE } from '../../model/variables';
import type { Json } from '../json';

/** The plugin that each data source variable and input stands for. */
export type SourceTypes = ReadonlyMap<string, string>;

const SPEAKS_PROMQL =
  /^(?!.*alertmanager).*(prometheus|mimir|thanos|victoriametrics-(metrics-)?datasource)/;
/** What a data source's name gives away, in files that have no types. */
const TELLING_NAME =
  /(?<![a-z])(loki|tempo|jaeger|influx|elastic|opensearch|graphite|cloudwatch|zabbix|clickhouse|__expr__)/i;
const OTHER_LANGUAGES = ['rawSql', 'query', 'target', 'measurement', 'metrics', 'metricName'];

/** A pipe outside strings and comments is LogQL's, and never PromQL's. */
const isLogQl = (expr: string) =>
  (expr.match(QUERY_PIECE) ?? []).some((piece) => !/^["'`#]/.test(piece) && piece.includes('|'));

const nameOf = (source: Json) => source.text() || source.text('uid') || source.text('name');

/** Whether a query shows the results of another panel. */
export const isBorrowed = (source: Json) => nameOf(source) === '-- Dashboard --';

/** All that a reference tells of its data source's type. */
function typesOf(source: Json, known: SourceTypes): string[] {
  const name = nameOf(source);
  if (name === '-- Mixed --' || name === '-- Dashboard --') return [];
  if (name === '-- Grafana --' || name === 'grafana') return ['grafana'];
  const stated = [known.get(findInText(name).at(0)?.name ?? ''), source.text('type')].filter(
    (type): type is string => !!type && type !== 'datasource',
  );
  if (stated.length > 0 || /prom/i.test(name)) return stated;
  return TELLING_NAME.exec(name.toLowerCase())?.slice(1) ?? [];
}

/**
 * Names the data source of a query that is not PromQL. Where the references disagree, the one that
 * is not Prometheus wins, so that no other language is ever run as PromQL.
 */
export function foreignSource(query: Json, sources: Json[], known: SourceTypes) {
  const types = sources.flatMap((source) => typesOf(source, known));
  const foreign = types.find((type) => !SPEAKS_PROMQL.test(type.slice(0, 100)));
  if (foreign || types.length > 0) return foreign;
  if (query.has('expr')) return isLogQl(query.text('expr')) ? 'loki' : undefined;
  if (!OTHER_LANGUAGES.some((key) => query.has(key))) return undefined;
  return sources.map(nameOf).find(Boolean) ?? 'default';
}
