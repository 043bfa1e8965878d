import type { SyntaxNode } from '@lezer/common';
import { isKind } from '../../model/errors';
import { isPlainLabelName, METRIC_NAME } from '../../model/labels';
import { isValidUtf8, quote } from '../../model/quoting';
import type { Matcher, Selector } from './ast';
import { readString } from './literals';
import { compileMatchers } from './matchers';
import { partsOf, spanOf, type QueryText } from './query-text';

/** The only keywords that cannot be a metric's bare name. */
const RESERVED = /^(bool|on|ignoring|group_left|group_right|atan2|inf|nan)$/i;

/** The only words that cannot stand bare in a list of labels. */
export const isReservedLabel = (name: string): boolean => /^(without|inf|nan)$/i.test(name);

/** `mayMatchAll` lifts the rule that a selector must not match every series. */
export function readSelector(query: QueryText, node: SyntaxNode, mayMatchAll = false): Selector {
  const matchers = (node.getChild('Matchers')?.getChildren('Matcher') ?? []).map((matcher) =>
    readMatcher(query, matcher),
  );
  const word = node.getChild('Name');
  if (word) {
    const value = query.slice(word);
    if (RESERVED.test(value)) {
      const remedy = `to select a metric of that name, write {__name__="${value}"}`;
      query.fail(word, `unexpected keyword "${value}"; ${remedy}`);
    }
    const again = matchers.find(({ name }) => name === METRIC_NAME);
    if (again) {
      const names = `${quote(value)} or ${quote(again.value)}`;
      query.fail(again.span, `metric name must not be set twice: ${names}`);
    }
    matchers.unshift({ name: METRIC_NAME, op: '=', value, span: spanOf(word) });
  }
  if (matchers.filter((matcher) => !matchesEmpty(query, matcher)).length === 0 && !mayMatchAll) {
    const remedy = 'name a metric, or match with .+ instead of .*';
    query.fail(node, `vector selector must contain at least one non-empty matcher; ${remedy}`);
  }
  return { kind: 'selector', type: 'vector', matchers, span: spanOf(node) };
}

function readMatcher(query: QueryText, node: SyntaxNode): Matcher {
  const [label, operator, value] = partsOf(node);
  const name = readName(query, label);
  if (!operator) return { name: METRIC_NAME, op: '=', value: name, span: spanOf(node) };
  const op = query.slice(operator) as Matcher['op'];
  return { name, op, value: readString(query, value), span: spanOf(node) };
}

/** Compiles the matcher, which also refuses a bad regex. */
function matchesEmpty(query: QueryText, matcher: Matcher): boolean {
  if (matcher.op.endsWith('~')) query.countRegex(matcher.span, matcher.value);
  try {
    return compileMatchers([matcher], query.dialect)[0].matches('');
  } catch (error) {
    if (isKind(error, 'input')) query.fail(matcher.span, error.message);
    throw error;
  }
}

/** The labels after `by`, `on`, `group_left` and the like. */
export function readLabels(query: QueryText, clause: SyntaxNode | null): string[] {
  const list = clause?.getChild('Labels');
  return (list ? partsOf(list) : []).map((node) => {
    const isBare = node.name === 'Name';
    const name = isBare && query.dialect.utf8Names ? query.slice(node) : readName(query, node);
    if (name === '' || !isValidUtf8(name)) query.fail(node, `invalid label name ${quote(name)}`);
    if (isBare && isReservedLabel(name)) {
      query.fail(node, `${name} is a keyword; as a label name it goes in quotes`);
    }
    return name;
  });
}

function readName(query: QueryText, node: SyntaxNode): string {
  if (node.name === 'String') {
    query.require('utf8Names', node, 'a quoted name');
    return readString(query, node);
  }
  const name = query.slice(node);
  if (!isPlainLabelName(name)) query.fail(node, `a label name with ":" goes in quotes: "${name}"`);
  return name;
}
