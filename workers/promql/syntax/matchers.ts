import { compileRegex } from '../../model/regex';
import type { LabelFilter, TextFilter } from '../../model/scan';
import { DEFAULT_DIALECT, type Dialect } from '../dialect';
import type { Matcher } from './ast';

type Condition = Omit<Matcher, 'span'>;

/** The parser compiles each matcher to check it, and the evaluator then finds it here. */
const compiled = new WeakMap<Condition, { version: string; filter: LabelFilter }>();

/** One filter for each matcher, in the same order. */
export function compileMatchers(
  matchers: readonly Condition[],
  dialect: Dialect = DEFAULT_DIALECT,
): LabelFilter[] {
  return matchers.map((matcher) => {
    const known = compiled.get(matcher);
    if (known?.version === dialect.version) return known.filter;
    const filter = { name: matcher.name, ...filterOf(matcher, dialect) };
    compiled.set(matcher, { version: dialect.version, filter });
    return filter;
  });
}

function filterOf({ op, value }: Condition, dialect: Dialect): TextFilter {
  const filter: TextFilter = op.endsWith('~')
    ? compileRegex(value, { dotAll: dialect.regexDotAll, openQuote: dialect.matcherOpenQuote })
    : { matches: (text) => text === value, literals: [value] };
  return op.startsWith('!') ? { matches: (text) => !filter.matches(text) } : filter;
}
