import type { Variable } from '../dashboard';
import { Json, lookUp } from '../json';
import { foreignSource, type SourceTypes } from './sources';

/** By the classic type, which is also how a v2 kind starts. The rest keep their saved value. */
const KINDS: Record<string, Variable['kind']> = {
  query: 'query',
  custom: 'custom',
  switch: 'custom',
  interval: 'interval',
  textbox: 'text',
  text: 'text',
  adhoc: 'adhoc',
};

/** v2's words, by Grafana's older numbers. */
const SORTS = ['alphabetical', 'numerical', 'alphabeticalCaseInsensitive', 'natural'].flatMap(
  (order) => [`${order}Asc`, `${order}Desc`],
);

/** A classic variable, or the spec of a v2 one. */
export function readVariable(json: Json, type: string, sources: SourceTypes): Variable {
  const kind = lookUp(KINDS, type) ?? 'constant';
  const saved = json.has('current.value') ? json.texts('current.value') : json.texts('current');
  const source = json.has('query.kind') ? sourceOfV2(json.at('query')) : json.at('datasource');
  const name = json.text('name');
  return {
    name,
    label: json.text('hide') === '1' ? name : json.text('label') || name,
    kind,
    hidden: kind === 'constant' || ['2', 'hideVariable'].includes(json.text('hide')),
    query: queryOf(json, type),
    foreign: kind === 'query' ? foreignSource(new Json({}), [source], sources) : undefined,
    regex: json.text('regex'),
    sort: json.number('sort') ?? SORTS.indexOf(json.text('sort')) + 1,
    multi: kind !== 'constant' && json.flag('multi'),
    includeAll: kind !== 'constant' && json.flag('includeAll'),
    allValue: json.text('allValue'),
    saved: kind === 'adhoc' ? json.list('filters').map(spellFilter) : saved,
    followsRange: ['2', 'onTimeRangeChanged'].includes(json.text('refresh')),
    auto: json.flag('auto')
      ? { count: json.number('auto_count') || 30, least: json.text('auto_min') || '10s' }
      : undefined,
  };
}

/** A v2 query's data source, in the classic form. */
export function sourceOfV2(query: Json): Json {
  const kind = query.text('kind') === 'DataQuery' ? '' : query.text('kind');
  return new Json({ type: query.text('group') || kind, uid: query.text('datasource.name') });
}

function queryOf(json: Json, type: string): string {
  if (type === 'switch') {
    const values = json.list('options').map((option) => option.text('value'));
    if (values.length > 0) return values.join();
    return `${json.text('disabledValue') || 'false'},${json.text('enabledValue') || 'true'}`;
  }
  if (type === 'datasource') return json.text('current.text') || 'Prometheus';
  if (type === 'groupby') return json.texts('current.value').join();
  const paths = ['query', 'query.query', 'query.spec.query', 'query.spec.__legacyStringValue'];
  return [...paths, 'definition'].map((path) => json.text(path)).find(Boolean) ?? '';
}

const spellFilter = (filter: Json) =>
  ['key', 'operator', 'value'].map((part) => filter.text(part)).join('|');
