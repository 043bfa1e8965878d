import { formatDuration, type Steps } from './time';

/** Grafana's variables, as Explore and dashboards both find and fill them. */

/** One use of a variable in a text. */
export interface Reference {
  name: string;
  /** What follows the name in `${name:format}`. */
  format?: string;
  from: number;
  to: number;
  /** In a query, the quote character of the string that it is in; else ''. */
  quote: string;
  /** The matcher whose value it is in. */
  matcher?: { label: string; regex: boolean };
}

/** Grafana's default, which `$__rate_interval` is worked out from. */
export const USUAL_SCRAPE_INTERVAL = 15_000;

export const VARIABLE =
  /\$([a-zA-Z_]\w*)|\$\{([a-zA-Z_]\w*)(?::([\w:]+))?\}|\[\[([a-zA-Z_]\w*)(?::(\w+))?\]\]/g;
/** A string or a comment of a query, or what lies between. */
export const QUERY_PIECE = /"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?|`[^`]*`?|#.*|[^"'`#]+/g;
const MATCHER_BEFORE = /(\w+)\s*(=~|!~|!=|=)\s*$/;
const NAMED_GROUP = /\(\?P?<(\w+)>/g;

export const rateInterval = (step: number, scrape: number) => Math.max(step + scrape, 4 * scrape);
const rangeSeconds = ({ start, end }: Steps) => Math.max(1, Math.round((end - start) / 1000));

export const BUILT_IN = new Map<string, (steps: Steps, scrape: number) => string | number>([
  ['__interval', ({ step }) => formatDuration(step)],
  ['__interval_ms', ({ step }) => step],
  ['__rate_interval', ({ step }, scrape) => formatDuration(rateInterval(step, scrape))],
  ['__rate_interval_ms', ({ step }, scrape) => rateInterval(step, scrape)],
  ['__range', (steps) => formatDuration(rangeSeconds(steps) * 1000)],
  ['__range_s', rangeSeconds],
  ['__range_ms', ({ start, end }) => end - start],
  ['__from', ({ start }) => start],
  ['__to', ({ end }) => end],
]);

/** The formats that change each value. The rest say how to join several. */
export const VALUE_FORMATS = new Map<string | undefined, (value: string) => string>([
  ['doublequote', (value) => `"${escapeIn('"', value)}"`],
  ['singlequote', (value) => `'${escapeIn("'", value)}'`],
  ['date:seconds', (value) => String(Math.floor(Number(value) / 1000))],
]);

/** Finds `$name`, `${name}` and `[[name]]` in any text. */
export function findInText(text: string, offset = 0): Reference[] {
  return [...text.matchAll(VARIABLE)].map((match) => ({
    name: match[1] ?? match[2] ?? match[4],
    format: match[3] ?? match[5],
    from: offset + match.index,
    to: offset + match.index + match[0].length,
    quote: '',
  }));
}

/** Finds them in PromQL. Comments, and the capture groups of `label_replace`, are left alone. */
export function findReferences(query: string): Reference[] {
  const groups = new Set([...query.matchAll(NAMED_GROUP)].map(([, name]) => name));
  return [...query.matchAll(QUERY_PIECE)].flatMap(({ 0: piece, index: start }) => {
    const found = piece.startsWith('#') ? [] : findInText(piece, start);
    const quote = /^["'`]?/.exec(piece)?.[0] ?? '';
    if (found.length === 0 || !quote) return found;
    const before = MATCHER_BEFORE.exec(query.slice(Math.max(0, start - 200), start));
    const matcher = before ? { label: before[1], regex: before[2].endsWith('~') } : undefined;
    return found
      .filter(({ name }) => matcher || !groups.has(name))
      .map((reference) => ({ ...reference, quote, matcher }));
  });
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

/** Keeps a value inside its string, if it is in one. Backticks have no escapes, so there one can only be dropped. */
export function escapeIn(quote: string, value: string): string {
  if (quote === '') return value;
  if (quote === '`') return value.replaceAll('`', '');
  return value.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`).replaceAll('\n', '\\n');
}
