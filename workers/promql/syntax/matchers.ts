import { compileRegex } from '../../model/regex';
import type { LabelFilter, TextFilter } from '../../model/scan';
import { DEFAULT_DIALECT, type Dialect } from '../dialect';
import type { Matcher } from './ast';

type Condition = Omit<Matcher, 'span'>;

/** One filter for each matcher, in the same order. */
export function compileMatchers(
  matchers: readonly Condition[],
  dialect: Dialect = DEFAULT_DIALECT,
): LabelFilter[] {
  return matchers.map((matcher) => ({ name: matcher.name, ...filterOf(matcher, dialect) }));
}

function filterOf({ op, value }: Condition, dialect: Dialect): TextFilter {
  const filter: TextFilter = op.endsWith('~')
    ? compileRegex(value, { dotAll: dialect.regexDotAll })
    : { matches: (text) => text === value, literals: [value] };
  return op.startsWith('!') ? { matches: (text) => !filter.matches(text) } : filter;
}
