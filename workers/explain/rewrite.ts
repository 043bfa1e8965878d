import type { Fix } from '../model/explanation';
import { isPlainLabelName, isPlainMetricName, METRIC_NAME, type Labels } from '../model/labels';
import type { Expr, Matcher, Selector } from '../promql/syntax/ast';
import type { Probe } from './probe';

export type PlainMatcher = Omit<Matcher, 'span'>;

/** What may follow a selector's last matcher and still belong to it: `,}` or `{}`. */
const CLOSING = /^(?:\s|#.*|[,{])*\}/;

export const isMetricName = ({ name, op }: PlainMatcher) => name === METRIC_NAME && op === '=';

const spellName = (name: string) => (isPlainLabelName(name) ? name : JSON.stringify(name));

export const spellNames = (names: readonly string[]) => `(${names.map(spellName).join(', ')})`;

export function spellMatcher({ name, op, value }: PlainMatcher): string {
  return spellName(name) + op + JSON.stringify(value);
}

export function spellSelector(matchers: readonly PlainMatcher[]): string {
  const metric = matchers.find(isMetricName);
  const rest = matchers.filter((matcher) => matcher !== metric).map(spellMatcher);
  if (metric && isPlainMetricName(metric.value)) {
    return rest.length > 0 ? `${metric.value}{${rest.join(', ')}}` : metric.value;
  }
  return `{${[...(metric ? [JSON.stringify(metric.value)] : []), ...rest].join(', ')}}`;
}

/** A selector of one series, in the form that every server takes. */
export function selectorOf(labels: Labels): string {
  return spellSelector(Object.entries(labels).map(([name, value]) => ({ name, op: '=', value })));
}

/** Splits a selector's text before its range and modifiers. */
export function splitSelector(probe: Probe, selector: Selector): [head: string, tail: string] {
  const text = probe.text(selector);
  const last = Math.max(...selector.matchers.map(({ span }) => span.to)) - selector.span.from;
  const end = last + (CLOSING.exec(text.slice(last))?.[0].length ?? 0);
  return [text.slice(0, end), text.slice(end)];
}

/** The whole query, with other matchers in one of its selectors. */
export function withMatchers(probe: Probe, selector: Selector, matchers: PlainMatcher[]): string {
  return probe.replacing(selector, spellSelector(matchers) + splitSelector(probe, selector)[1]);
}

export function showOnly(probe: Probe, label: string, part: Expr): Fix {
  return { label, query: probe.instantForm(part) };
}
