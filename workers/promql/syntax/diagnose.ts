import type { TextSpan } from '../../model/errors';
import { positionOf } from './position';
import { MAX_DEPTH, type QueryText } from './query-text';

interface Token extends TextSpan {
  text: string;
}

/** A rough reading, good enough to explain why the grammar stopped. An unclosed quote ends it. */
const TOKEN =
  /#.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`]*`|(["'`])[^]*|[\d.][\w.]*|[a-z_][\w:]*|[=!<>][=~]|&&|\|\||[^ \t\r\n]/giu;

const CLOSERS = new Map(['()', '[]', '{}'].map(([open, close]) => [open, close]));
const CLOSER = /^[)\]}]$/;
const OPERATOR = /^([-+*/%^<>]|[=!<>]=|and|or|unless|atan2)$/i;

const isOpener = ({ text }: Token) => CLOSERS.has(text);

function tokensOf(text: string): Token[] {
  return [...text.matchAll(TOKEN)]
    .map(({ 0: whole, 1: text = whole, index }) => ({ text, from: index, to: index + text.length }))
    .filter((token) => !token.text.startsWith('#'));
}

/** The brackets that are open at an offset and the operators inside them, outermost first. */
function enclosing(tokens: Token[], offset: number): Token[] {
  const open: Token[] = [];
  for (const token of tokens.filter(({ to }) => to <= offset)) {
    if (CLOSER.test(token.text)) open.splice(open.findLastIndex(isOpener));
    else if (isOpener(token) || OPERATOR.test(token.text)) open.push(token);
  }
  return open;
}

function failOnBrackets(query: QueryText, found: Token, open: Token | undefined): void {
  const closer = CLOSERS.get(open?.text ?? '');
  if (open && !found.text) query.fail(open, `unclosed "${open.text}"; add the missing "${closer}"`);
  if (!CLOSER.test(found.text) || found.text === closer) return;
  if (!open) query.fail(found, `unexpected "${found.text}": no bracket is open here`);
  const opened = `the "${open.text}" at ${positionOf(query.text, open.from)}`;
  query.fail(found, `unexpected "${found.text}"; close ${opened} with "${closer}" first`);
}

/** What surrounds the place where the parser stopped. The end of the input is ''. */
interface Place {
  found: string;
  previous: string;
  bracket: string;
}

/** The first entry whose patterns all match gives the advice. */
const ADVICE: readonly (readonly [Partial<Record<keyof Place, RegExp>>, string])[] = [
  [{ found: /^\$$/ }, 'replace dashboard variables such as $__rate_interval with their values'],
  [{ found: /^[“”‘’]$/ }, 'use straight quotes'],
  [{ found: /^[\s\p{Cf}]$/u }, 'replace this invisible character with a space'],
  [{ bracket: /\{/, previous: /^(=|!=|=~|!~)$/ }, 'a label value goes in quotes: {job="api"}'],
  [{ bracket: /\{/, found: /^[.-]|^[^ -~]/ }, 'put a name with such characters in quotes'],
  [{ bracket: /\{/, previous: /^["'`]/ }, 'expected "," or "}"'],
  [{ bracket: /\{/, previous: /^[{,]$/ }, 'expected a label name'],
  [{ bracket: /\{/ }, 'expected one of =, !=, =~ and !~'],
  [{ bracket: /\[/ }, 'expected a duration, as in [5m] or [1h:1m]'],
  [{ previous: /^offset$/i }, 'expected a duration, as in offset 5m'],
  [{ previous: /^@$/ }, 'expected a Unix time, start() or end()'],
  [{ previous: /^(by|without|on|ignoring)$/i }, 'expected label names in parentheses'],
  [{ found: /^(by|without)$/i }, 'a grouping belongs to an aggregation: sum by (job) (…)'],
  [{ found: /^group_(left|right)$/i }, 'it must follow on(…) or ignoring(…)'],
  [{ previous: /^group_(left|right)$/i }, 'group_left and group_right follow on(…) or ignoring(…)'],
  [{ found: /^=$/ }, 'compare with =='],
  [{ found: /^[=!]~$/ }, 'a regex matcher goes in braces: {job=~"api.*"}'],
  [{ found: /^(&&|\|\|)$/ }, 'write "and" or "or"'],
  [
    { found: /^\.|^[^ -~]/, previous: /^[a-z_]/i },
    'quote such a name in braces: {"http.requests"}',
  ],
  [{ previous: /^,$/, found: /^\)$/ }, 'remove the comma before it'],
  [{ previous: OPERATOR }, 'expected an expression'],
  [{ previous: /^([(,]|bool|)$/i }, 'expected an expression'],
  [{ found: /^$/ }, 'expected an expression'],
  [{ bracket: /\(/ }, 'expected an operator, "," or ")"'],
];

/** Explains why the parser stopped at `offset`. */
export function failAt(query: QueryText, offset: number): never {
  const tokens = tokensOf(query.text);
  const end = { text: '', from: query.text.length, to: query.text.length };
  if (tokens.length === 0) query.fail(end, 'no expression found in input');
  const found = tokens.find(({ to }) => to > offset) ?? end;
  const around = enclosing(tokens, offset);
  // Lezer also stops, in a well-formed query, where the tree grows too deep for it.
  if (around.length > MAX_DEPTH) query.failTooDeep(found);
  if (/^["'`]$/.test(found.text)) {
    query.fail({ ...end, from: found.from }, `unterminated string; close it with ${found.text}`);
  }
  const bracket = around.findLast(isOpener);
  failOnBrackets(query, found, bracket);

  const place: Place = {
    found: found.text,
    previous: tokens.findLast(({ to }) => to <= offset)?.text ?? '',
    bracket: bracket?.text ?? '',
  };
  const keys = ['found', 'previous', 'bracket'] as const;
  const advice = ADVICE.find(([when]) => keys.every((key) => when[key]?.test(place[key]) ?? true));
  const subject = found === end ? 'end of input' : describe(found.text);
  query.fail(found, `unexpected ${subject}; ${advice?.[1] ?? 'expected an operator'}`);
}

function describe(token: string): string {
  const short = token.length > 40 ? `${token.slice(0, 40)}…` : token;
  return /^["'`]/.test(token) ? `string ${short}` : `"${short}"`;
}
