import { quote as inQuotes } from '../../../workers/model/quoting';
import { formatDuration, type Steps } from '../../../workers/model/time';
import { smallestChange } from '../../ui/text-change';
import { parseLength } from '../time/step';

/** One use of a Grafana variable in a query. */
export interface Reference {
  name: string;
  /** What follows the name in `${name:format}`. */
  format?: string;
  from: number;
  to: number;
  /** The quote character of the string that it is in, or ''. */
  quote: string;
  /** The matcher whose value it is in. */
  matcher?: { label: string; regex: boolean };
}

/** The field that `$__rate_interval` is worked out from, and Grafana's default for it. */
export const SCRAPE_INTERVAL = '__scrape_interval';
export const USUAL_SCRAPE_INTERVAL = 15_000;

const VARIABLE =
  /\$([a-zA-Z_]\w*)|\$\{([a-zA-Z_]\w*)(?::([\w:]+))?\}|\[\[([a-zA-Z_]\w*)(?::(\w+))?\]\]/g;
const PIECE = /"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?|`[^`]*`?|#.*|[^"'`#]+/g;
const MATCHER_BEFORE = /(\w+)\s*(=~|!~|!=|=)\s*$/;
const NAMED_GROUP = /\(\?P?<(\w+)>/g;

const rateInterval = ({ step }: Steps, scrape: number) => Math.max(step + scrape, 4 * scrape);
const rangeSeconds = ({ start, end }: Steps) => Math.max(1, Math.round((end - start) / 1000));

const BUILT_IN = new Map<string, (steps: Steps, scrape: number) => string | number>([
  ['interval', ({ step }) => formatDuration(step)],
  ['__interval', ({ step }) => formatDuration(step)],
  ['__interval_ms', ({ step }) => step],
  ['__rate_interval', (steps, scrape) => formatDuration(rateInterval(steps, scrape))],
  ['__rate_interval_ms', rateInterval],
  ['__range', (steps) => formatDuration(rangeSeconds(steps) * 1000)],
  ['__range_s', rangeSeconds],
  ['__range_ms', ({ start, end }) => end - start],
  ['__from', ({ start }) => start],
  ['__to', ({ end }) => end],
]);

/** The formats that change a single value. The rest say how to join several, which a field holds as typed. */
const FORMATS = new Map<string | undefined, (value: string) => string>([
  ['regex', (value) => value.replace(/[\\^$*+?.()[\]{}]/g, '\\$&')],
  ['doublequote', (value) => `"${escapeIn('"', value)}"`],
  ['singlequote', (value) => `'${escapeIn("'", value)}'`],
  ['date:seconds', (value) => String(Math.floor(Number(value) / 1000))],
]);

/** Finds `$name`, `${name}` and `[[name]]`. Comments, and the capture groups of `label_replace`, are left alone. */
export function findReferences(query: string): Reference[] {
  const groups = new Set([...query.matchAll(NAMED_GROUP)].map(([, name]) => name));
  return [...query.matchAll(PIECE)].flatMap(({ 0: piece, index: start }) => {
    if (piece.startsWith('#')) return [];
    const quote = /^["'`]?/.exec(piece)?.[0] ?? '';
    const before = quote ? MATCHER_BEFORE.exec(query.slice(Math.max(0, start - 200), start)) : null;
    const matcher = before ? { label: before[1], regex: before[2].endsWith('~') } : undefined;
    return [...piece.matchAll(VARIABLE)]
      .map(
        ({
          0: text,
          1: bare,
          2: braced,
          3: bracedFormat,
          4: bracketed,
          5: bracketedFormat,
          index,
        }) => {
          const from = start + index;
          const format = bracedFormat ?? bracketedFormat;
          return {
            name: bare ?? braced ?? bracketed,
            format,
            from,
            to: from + text.length,
            quote,
            matcher,
          };
        },
      )
      .filter(({ name }) => !(quote && !matcher && groups.has(name)));
  });
}

/**
 * Respells plain PromQL so that nothing in its strings is taken for a variable. Every query that
 * the page writes goes through here on its way into a panel.
 */
export function asLiteral(query: string): string {
  return query.replace(PIECE, (piece) => {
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
    if (!BUILT_IN.has(name) && !fields.has(name)) fields.set(name, { ...reference, name });
  }
  return [...fields.values()];
}

export interface Substituted {
  text: string;
  /** Where an offset into `text` is in the query as typed. */
  original(offset: number): number;
}

/** Replaces each reference, in one pass, so that a value is never itself searched for variables. */
export function substitute(
  query: string,
  references: readonly Reference[],
  valueOf: (reference: Reference) => string,
): Substituted {
  const edits: { typed: Reference; from: number; to: number }[] = [];
  let text = '';
  for (const typed of references) {
    text += query.slice(edits.at(-1)?.typed.to ?? 0, typed.from);
    const value = valueOf(typed);
    edits.push({ typed, from: text.length, to: text.length + value.length });
    text += value;
  }
  return {
    text: text + query.slice(edits.at(-1)?.typed.to ?? 0),
    original(offset) {
      const edit = edits.findLast(({ from }) => from <= offset);
      if (!edit) return offset;
      return offset < edit.to ? edit.typed.from : edit.typed.to + offset - edit.to;
    },
  };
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
    const value = values.get(name) || BUILT_IN.get(name)?.(steps, scrape).toString();
    if (value !== undefined) {
      const formatted = FORMATS.get(format)?.(value) ?? value;
      return quote ? escapeIn(quote, formatted) : formatted;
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

/** Keeps a value inside its string. Backticks have no escapes, so there one can only be dropped. */
function escapeIn(quote: string, value: string): string {
  if (quote === '`') return value.replaceAll('`', '');
  return value.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`).replaceAll('\n', '\\n');
}
