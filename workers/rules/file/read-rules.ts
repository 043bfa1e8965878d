import type { Node, Scalar } from 'yaml';
import { FieldReader } from '../../ingest/yaml/field-reader';
import { formatCount } from '../../model/counts';
import { FerulaError, isKind } from '../../model/errors';
import { isPlainLabelName, isPlainMetricName, METRIC_NAME } from '../../model/labels';
import type { Remark } from '../../model/remark';
import type { Dialect } from '../../promql/dialect';
import type { Expr } from '../../promql/syntax/ast';
import { parse } from '../../promql/syntax/parse';
import { TYPE_NAMES } from '../../promql/syntax/types';
import type { Definition, Pairs, Rule } from '../rule';
import { compileTemplate } from '../template/template';
import { findGroups, type FoundGroup } from './find-groups';
import { checkLength } from './rule-text';

export interface Language {
  dialect: Dialect;
  /** A server may speak more than PromQL, so a query that does not parse is still sent to it. */
  isServer?: boolean;
}

/** A rule, and the YAML that it came from. */
export interface WrittenRule extends Rule {
  node: Node;
  reader: FieldReader;
}

type GroupSettings = Pick<Definition, 'interval' | 'queryOffset' | 'limit' | 'labels'>;

const DEFAULT_INTERVAL = 60_000;
const MOST_RULES = 10_000;
/** A group's labels are copied to each of its rules, and a rule's to each of its series. */
const MOST_PAIRS = 1000;
const NOTICES_PER_TEMPLATE = 10;
const GROUP_FIELDS = ['name', 'interval', 'query_offset', 'limit', 'labels', 'rules'];
const ALERT_FIELDS = ['for', 'keep_firing_for', 'annotations'];
const RULE_FIELDS = ['record', 'alert', 'expr', 'labels', ...ALERT_FIELDS];

/** The rules that can run, in order. Each that cannot is left out, with a remark. */
export function readRules(text: string, language: Language) {
  checkLength(text.length, 'The text');
  const remarks: Remark[] = [];
  const rules: WrittenRule[] = [];
  const repeats = new Map<string, number>();
  const found = findGroups(text, remarks);
  let count = 0;
  for (const { yaml, node } of found) {
    const { group, settings, items, usable } = readGroup({ yaml, node }, language.dialect);
    if ((count += items.length) > MOST_RULES) {
      throw new FerulaError(
        'limit',
        `There are over ${formatCount(MOST_RULES)} rules. Try fewer at a time.`,
      );
    }
    for (const item of items) {
      const reader = new FieldReader(yaml, yaml.fields(item) ?? new Map());
      const rule = readRule(reader, item, settings, language);
      if (!rule || !usable) continue;
      const id = `${group.name}/${rule.definition.name}`;
      const repeat = (repeats.get(id) ?? 0) + 1;
      repeats.set(id, repeat);
      rules.push({ ...rule, id: repeat > 1 ? `${id}#${repeat}` : id, group, node: item, reader });
    }
  }
  const content = /^[ \t]*(?!---|groups:)[^\s#].*/m.exec(text);
  if (content && found.length === 0 && remarks.length === 0) {
    const message = 'There are no rules here. Expected "groups:", a PrometheusRule or a ConfigMap.';
    const span = { from: content.index, to: content.index + content[0].length };
    remarks.push({ severity: 'error', message, span });
  }
  return { rules, remarks };
}

function readGroup({ yaml, node }: FoundGroup, dialect: Dialect) {
  const bare = yaml.items(node);
  const reader = new FieldReader(yaml, yaml.fields(node) ?? new Map());
  reader.expectOnly(GROUP_FIELDS);
  const name = String(reader.scalar('name')?.value ?? '');
  if (name === '') {
    const { from } = yaml.spanOf(node);
    const message = 'Prometheus needs these rules in a group with a name, under "groups:".';
    yaml.remark('warning', { from, to: from + 1 }, message);
  }
  const list = reader.fields.get('rules')?.value;
  const items = bare ?? yaml.items(list);
  if (list && !items) reader.fail(list, '"rules" must be a list. Start each rule with "- ".');
  const settings: GroupSettings = {
    interval: reader.duration('interval') || DEFAULT_INTERVAL,
    queryOffset: reader.duration('query_offset'),
    limit: reader.count('limit'),
    labels: toPairs(readPairs(reader, 'labels', dialect)),
  };
  return { group: { name }, settings, items: items ?? [], usable: !reader.failed };
}

function readRule(reader: FieldReader, node: Node, settings: GroupSettings, language: Language) {
  const { yaml, fields } = reader;
  reader.expectOnly(RULE_FIELDS);
  const [record, alert, query] = ['record', 'alert', 'expr'].map((name) => reader.scalar(name));
  const title = record ?? alert;
  if (reader.failed) return undefined;
  if (!title?.value) {
    return reader.fail(title ?? node, 'A rule needs a name, in "record" or in "alert".');
  }
  if (record && alert) return reader.fail(alert, 'A rule has "record" or "alert", not both.');
  if (!query) return reader.fail(title, 'This rule needs an expression, in "expr".');
  const name = String(title.value);
  if (record) {
    if (language.dialect.utf8Names ? /[{}]/.test(name) : !isPlainMetricName(name)) {
      reader.fail(record, `"${name}" is not a metric name. Use letters, digits, _ and :.`);
    }
    for (const extra of ALERT_FIELDS) {
      const field = fields.get(extra);
      if (field?.value) reader.fail(field.key, `Only an alerting rule can have "${extra}".`);
    }
  }
  const labels = readPairs(reader, 'labels', language.dialect);
  const annotations = readPairs(reader, 'annotations', language.dialect);
  for (const { text, scalar } of alert ? [...labels, ...annotations] : []) {
    if (!scalar) continue;
    for (const { message, span } of compileTemplate(text).skipped.slice(0, NOTICES_PER_TEMPLATE)) {
      yaml.remark('warning', yaml.spanWithin(scalar, span), message);
    }
  }
  const definition: Definition = {
    ...settings,
    kind: record ? 'record' : 'alert',
    name,
    query: String(query.value),
    labels: [...new Map([...settings.labels, ...toPairs(labels)])],
    for: reader.duration('for'),
    keepFiringFor: reader.duration('keep_firing_for'),
  };
  const expr = readExpression(reader, query, language);
  if (reader.failed) return undefined;
  return { definition, expr, annotations: toPairs(annotations), span: yaml.spanOf(title) };
}

function readExpression(reader: FieldReader, query: Scalar, language: Language): Expr | undefined {
  try {
    const expr = parse(String(query.value), language.dialect);
    if (expr.type === 'vector' || expr.type === 'scalar') return expr;
    const message = `A rule needs an instant vector or a scalar, and this is a ${TYPE_NAMES[expr.type]}.`;
    return reader.fail(query, message);
  } catch (error) {
    if (!isKind(error, 'parse')) throw error;
    const span = reader.yaml.spanWithin(query, error.detail.span ?? { from: 0, to: 0 });
    const message = error.message.replace(/^\d+:\d+: /, '');
    if (!language.isServer) return reader.fail(span, message);
    reader.yaml.remark('warning', span, message);
    return undefined;
  }
}

function readPairs(reader: FieldReader, field: 'labels' | 'annotations', dialect: Dialect) {
  const pairs = reader.pairs(field);
  for (const { name, key } of pairs) {
    const isValid = dialect.utf8Names ? name !== '' : isPlainLabelName(name);
    if (!isValid || (name === METRIC_NAME && field === 'labels')) {
      reader.fail(key, `"${name}" cannot be a name in ${field}. Choose another.`);
    }
  }
  if (pairs.length <= MOST_PAIRS) return pairs;
  const message = `There are over ${formatCount(MOST_PAIRS)} ${field} here. Keep those that are needed.`;
  reader.fail(pairs[MOST_PAIRS].key, message);
  return [];
}

function toPairs(pairs: readonly { name: string; text: string }[]): Pairs {
  return pairs.map(({ name, text }) => [name, text]);
}
