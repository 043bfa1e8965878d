import { quote as inQuotes } from '../../../workers/model/quoting';
import type { Steps } from '../../../workers/model/time';
import {
  BUILT_IN,
  escapeIn,
  findReferences,
  QUERY_PIECE,
  substitute,
  USUAL_SCRAPE_INTERVAL,
  VALUE_FORMATS,
  VARIABLE,
  type Reference,
  type Substituted,
} from '../../../workers/model/variables';
import { smallestChange } from '../../ui/text-change';
import { parseLength } from '../time/step';

/** The field that `$__rate_interval` is worked out from. */
export const SCRAPE_INTERVAL = '__scrape_interval';

/** Older dashboards often have an `$interval` of their own, which the step serves for. */
const builtIn = (name: string) => BUILT_IN.get(name === 'interval' ? '__interval' : name);

/** A field holds several values as typed, so a bar stays a bar. */
const asRegex = (value: string) => value.replace(/[\\^$*+?.()[\]{}]/g, '\\$&');

/**
 * Respells plain PromQL so that nothing in its strings is taken for a variable. Every query that
 * the page writes goes through here on its way into a panel.
 */
export function asLiteral(query: string): string {
  return query.replace(QUERY_PIECE, (piece) => {
    if (!/^["'`]/.test(piece) || piece.search(VARIABLE) < 0) return piece;
    const escapable = piece.startsWith('`') ? inQuotes(piece.slice(1, -1)) : piece;
    return escapable.replace(
      VARIABLE,
      (text) => `\\x${text.charCodeAt(0).toString(16)}${text.slice(1)}`,
    );
  });
}

/** The variables that the queries leave to the user, each with its first use. */
export function fieldsOf(queries: readonly string[]): Reference[] {
  const fields = new Map<string, Reference>();
  for (const reference of queries.flatMap(findReferences)) {
    const name = reference.name.startsWith('__rate_interval') ? SCRAPE_INTERVAL : reference.name;
    if (!builtIn(name) && !fields.has(name)) fields.set(name, { ...reference, name });
  }
  return [...fields.values()];
}

/** Fills in a query's variables. One with no value matches anything in a regex, and is `missing` elsewhere. */
export function fillVariables(
  query: string,
  values: ReadonlyMap<string, string>,
  steps: Steps,
): Substituted & { missing: string[] } {
  const scrape = parseLength(values.get(SCRAPE_INTERVAL) ?? '') ?? USUAL_SCRAPE_INTERVAL;
  const missing = new Set<string>();
  const filled = substitute(query, findReferences(query), ({ name, format, quote, matcher }) => {
    const value = values.get(name) || builtIn(name)?.(steps, scrape).toString();
    if (value !== undefined) {
      const formatted = format === 'regex' ? asRegex(value) : VALUE_FORMATS.get(format)?.(value);
      return escapeIn(quote, formatted ?? value);
    }
    if (!matcher?.regex) missing.add(name);
    return '.*';
  });
  return { ...filled, missing: [...missing] };
}

/** Makes in `query` the edit that turned its filled-in form into `edited`, so that its variables stay if they can. */
export function carryEdit(
  query: string,
  edited: string,
  fill: (query: string) => Substituted,
): string {
  const { text, original } = fill(query);
  const { from, to, insert } = smallestChange(text, edited);
  const carried = query.slice(0, original(from)) + insert + query.slice(original(to));
  return fill(carried).text === edited ? carried : asLiteral(edited);
}
