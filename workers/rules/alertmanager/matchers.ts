import { FerulaError, isKind } from '../../model/errors';
import { compareText, labelValue, type Labels } from '../../model/labels';
import { quote, quoteName, unquote } from '../../model/quoting';
import { compileRegex } from '../../model/regex';

export interface Matcher {
  name: string;
  op: string;
  value: string;
  holds(labels: Labels): boolean;
}

/** Throws an `input` error for a bad regular expression. */
export function createMatcher(name: string, op: string, value: string): Matcher {
  const filter = op.endsWith('~')
    ? compileRegex(value, { dotAll: false, openQuote: false })
    : { matches: (text: string) => text === value };
  const wanted = !op.startsWith('!');
  return {
    name,
    op,
    value,
    holds: (labels) => filter.matches(labelValue(labels, name)) === wanted,
  };
}

export const matchAll = (matchers: readonly Matcher[], labels: Labels): boolean =>
  matchers.every((matcher) => matcher.holds(labels));

/** Sorted, as in a group's key: `{severity="page",team="db"}`. */
export function formatMatchers(matchers: readonly Matcher[]): string {
  const spelled = matchers.map(({ name, op, value }) => quoteName(name) + op + quote(value));
  return `{${spelled.sort(compareText).join(',')}}`;
}

/** One string of a `matchers` list. Alertmanager has two parsers, and the classic one goes first. */
export function parseMatchers(text: string): Matcher[] {
  try {
    return parseClassic(text);
  } catch (error) {
    if (!isKind(error, 'input')) throw error;
    return parseUtf8(text);
  }
}

function refuse(): never {
  throw new FerulaError(
    'input',
    'expected a name, one of = != =~ !~, and a value in double quotes',
  );
}

function parseClassic(text: string): Matcher[] {
  const body = text.replace(/^\{/, '').replace(/\}$/, '');
  const pieces: string[] = [];
  let start = 0;
  let isQuoted = false;
  for (const { 0: mark, index } of body.matchAll(/\\[^,]|[",]/g)) {
    if (mark === '"') isQuoted = !isQuoted;
    if (mark !== ',' || isQuoted) continue;
    pieces.push(body.slice(start, index));
    start = index + 1;
  }
  if (body.slice(start).trim() !== '') pieces.push(body.slice(start));
  return pieces.map((piece) => {
    const [, name, op, value] =
      /^([a-zA-Z_:][\w:]*)\s*(=~|=|!=|!~)\s*([^]*)$/.exec(piece.trim()) ?? refuse();
    return createMatcher(name, op, classicValue(value));
  });
}

function classicValue(written: string): string {
  let isOpen = written.startsWith('"');
  const body = written.slice(isOpen ? 1 : 0);
  const value = body.replace(/\\[n"\\]|"/g, (mark, at: number) => {
    if (mark !== '"') return mark === '\\n' ? '\n' : mark[1];
    if (!isOpen || at < body.length - 1) refuse();
    isOpen = false;
    return '';
  });
  return isOpen ? refuse() : value;
}

const WORD = /"(?:[^"\\]|\\.)*"|[^\s{}!=~,\\"'`]+/.source;

/** Unlike the classic parser, this takes no space into a value without quotes. */
export function parseUtf8(text: string): Matcher[] {
  const body = (/^\{([^]*)\}$/.exec(text.trim())?.[1] ?? text).trim();
  const next = new RegExp(`(${WORD})\\s*(=~|=|!=|!~)\\s*(${WORD})\\s*(?:,\\s*|$)`, 'y');
  const read = (word: string) => (word.startsWith('"') ? unquote(word, refuse) : word);
  const matchers: Matcher[] = [];
  while (next.lastIndex < body.length) {
    const [, name, op, value] = next.exec(body) ?? refuse();
    matchers.push(createMatcher(read(name), op, read(value)));
  }
  return matchers;
}
