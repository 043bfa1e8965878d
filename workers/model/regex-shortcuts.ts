import type { TextFilter } from './scan';

/** One alternative: literal text, with `.*` or `.+` perhaps before and after it. */
interface Branch {
  literal: string;
  /** The fewest characters that the wildcard takes; undefined where there is none. */
  before?: number;
  after?: number;
}

/** A wildcard, escaped punctuation, a run of plain characters, or one character of other syntax. */
const TOKEN = /\.[*+]|\\[!-/:-@[-`{-~]|[^\\.+*?()|[\]{}^$]+|[^]/g;
const SYNTAX = /^[\\.+*?()[\]{}^$]$/;
const WHOLE_GROUP = /^\((?:\?:)?([^]*)\)$/;
const LONE_SURROGATE = /\p{Surrogate}/u;

/**
 * The fast path for anchored patterns: alternatives of literals, prefixes, suffixes and substrings
 * need no regex engine. Undefined for any other pattern, valid or not.
 */
export function simpleFilter(pattern: string, dotAll: boolean): TextFilter | undefined {
  const branches = readBranches(WHOLE_GROUP.exec(pattern)?.[1] ?? pattern);
  if (!branches) return undefined;
  const literals = new Set(branches.filter(isLiteral).map((branch) => branch.literal));
  const tests = branches.filter((branch) => !isLiteral(branch)).map(wildcardTest);
  if (tests.length === 0) return { matches: (text) => literals.has(text), literals: [...literals] };
  // Where the dot stops at a newline, one in the text can only be matched by a literal.
  if (!dotAll && pattern.includes('\n')) return undefined;
  return {
    matches: (text) =>
      literals.has(text) || ((dotAll || !text.includes('\n')) && tests.some((test) => test(text))),
  };
}

const isLiteral = ({ before, after }: Branch) => before === undefined && after === undefined;

function readBranches(pattern: string): Branch[] | undefined {
  if (LONE_SURROGATE.test(pattern)) return undefined;
  let branch: Branch = { literal: '' };
  const branches = [branch];
  for (const [token] of pattern.matchAll(TOKEN)) {
    if (token === '|') branches.push((branch = { literal: '' }));
    else if (branch.after !== undefined || SYNTAX.test(token)) return undefined;
    else if (token === '.*' || token === '.+') {
      const fewest = token === '.+' ? 1 : 0;
      if (branch.literal !== '') branch.after = fewest;
      else if (branch.before === undefined) branch.before = fewest;
      else return undefined;
    } else branch.literal += token.startsWith('\\') ? token[1] : token;
  }
  return branches;
}

function wildcardTest({ literal, before, after }: Branch): (text: string) => boolean {
  const shortest = literal.length + (before ?? 0) + (after ?? 0);
  if (before === undefined) return (text) => text.length >= shortest && text.startsWith(literal);
  if (after === undefined) return (text) => text.length >= shortest && text.endsWith(literal);
  return (text) => {
    const at = text.indexOf(literal, before);
    return at >= 0 && at + literal.length + after <= text.length;
  };
}
